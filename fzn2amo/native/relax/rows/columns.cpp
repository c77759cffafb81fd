#include "relax/rows/columns.h"

#include "parameters.h"

namespace {

const int64_t &values_per_step = parameter("lp.values_per_step");

constexpr double kLargestRow = double(kMagnitude) / 4;

// The integer of a threshold or an equality, or 0.
Var subject_of(const Domains &domains, Lit lit) {
  const Var bounded = domains.meaning(lit).var, equated = domains.equality_of(lit).var;
  return is_integer(bounded) ? positive(bounded) : equated ? positive(equated) : 0;
}

int64_t equated_value(const Domains &domains, Lit lit) {
  const auto [var, value] = domains.equality_of(lit);
  return var == positive(var) ? value : -value;
}

// The side of a threshold's Boolean that says `integer >= bound`.
Lit upward(const Domains &domains, Lit lit) {
  const Var var = domains.meaning(lit).var;
  return lit ^ (var != positive(var));
}

} // namespace

void Columns::note(const Terms &terms) {
  for (const auto [var, _] : terms) {
    if (domains_.is_fixed(var))
      continue;
    if (is_integer(var)) {
      ++integers_[positive(var)].uses;
    } else if (const Var subject = subject_of(domains_, var)) {
      Weights &steps = integers_[subject].steps;
      if (domains_.equality_of(var).var) {
        const int64_t value = equated_value(domains_, var);
        steps.insert(steps.end(), {value, domains_.round_up(subject, value + 1)});
      } else {
        steps.push_back(domains_.meaning(upward(domains_, var)).bound);
      }
    }
  }
}

void Columns::link_integers() {
  for (auto &[var, integer] : integers_) {
    Weights &steps = integer.steps;
    std::erase_if(steps,
                  [&](int64_t it) { return it <= domains_.lb(var) || it > domains_.ub(var); });
    std::ranges::sort(steps);
    steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
    if (domains_.size(var) - 1 <= values_per_step * std::ssize(steps))
      link_values(var, integer);
    else if (!steps.empty())
      link_steps(var, steps);
  }
}

void Columns::link_values(Var var, Integer &integer) {
  Row one{{}, 1, true}, total{{}, 0, true};
  for (int64_t value = domains_.lb(var); value <= domains_.ub(var);
       value = domains_.round_up(var, value + 1)) {
    integer.values.push_back({value, domains_.equality(var, value)});
    add_literal(one, integer.values.back().lit, 1);
  }
  keep(std::move(one));
  const int64_t size = std::ssize(integer.values);
  integer.is_replaced = size * integer.uses <= 3 * (size + integer.uses);
  if (integer.is_replaced)
    return;
  add_term(total, var, -1);
  total.limit -= domains_.lb(var);
  for (const auto [value, lit] : integer.values)
    add_literal(total, lit, value - domains_.lb(var));
  keep(std::move(total));
}

void Columns::link_steps(Var var, const Weights &steps) {
  auto last_before = [&](int64_t step) { return -domains_.round_up(var ^ 1, 1 - step); };
  Row floor{{}, -domains_.lb(var)}, ceiling{{}, last_before(steps[0])};
  add_term(floor, var, -1);
  add_term(ceiling, var, 1);
  for (size_t place = 0; place < steps.size(); ++place) {
    const int64_t step = steps[place], previous = place ? steps[place - 1] : domains_.lb(var);
    const int64_t top = place + 1 < steps.size() ? last_before(steps[place + 1]) : domains_.ub(var);
    const Lit lit = domains_.literal_of({var, step}, true);
    add_literal(floor, lit, step - previous);
    add_literal(ceiling, lit, last_before(step) - top);
    if (place) {
      Row order;
      add_literal(order, lit, 1);
      add_literal(order, domains_.literal_of({var, previous}, true), -1);
      keep(std::move(order));
    }
  }
  keep(std::move(floor));
  keep(std::move(ceiling));
}

int Columns::column_of(Var var) {
  const auto [entry, is_new] = program_.columns_by_var.try_emplace(var, program_.columns.size());
  if (is_new) {
    const Var subject = is_integer(var) ? 0 : subject_of(domains_, var);
    program_.columns.push_back({var, 0, domains_.lb(var), domains_.ub(var),
                                double(domains_.lb(var)), subject ? subject : var});
  }
  return entry->second;
}

void Columns::add_term(Row &row, Var var, int64_t weight) {
  if (domains_.is_fixed(var))
    row.limit -= weight * domains_.lb(var);
  else
    row.entries.push_back({column_of(positive(var)), var == positive(var) ? weight : -weight});
}

void Columns::add_literal(Row &row, Lit lit, int64_t weight) {
  add_term(row, lit, weight);
  row.limit -= lit & 1 ? weight : 0;
}

// For the positive side of a variable.
void Columns::add_expanded(Row &row, Var var, int64_t weight) {
  const Var subject = is_integer(var) ? var : subject_of(domains_, var);
  if (!subject || domains_.is_fixed(var))
    return add_term(row, var, weight);
  const Integer &integer = integers_.at(subject);
  const Domains::Atoms &values = integer.values;
  if (is_integer(var)) {
    if (!integer.is_replaced)
      return add_term(row, var, weight);
    row.limit -= weight * domains_.lb(var);
    for (const auto [value, lit] : values)
      add_literal(row, lit, weight * (value - domains_.lb(var)));
  } else if (values.empty() && domains_.equality_of(var).var) {
    const int64_t value = equated_value(domains_, var);
    add_literal(row, domains_.literal_of({subject, value}, true), weight);
    add_literal(row, domains_.literal_of({subject, value + 1}, true), -weight);
  } else if (values.empty() || domains_.equality_of(var).var) {
    add_term(row, var, weight);
  } else { // a threshold, by the values on its shorter side
    const Lit up = upward(domains_, var);
    const auto split = first_from(values, domains_.meaning(up).bound);
    const bool is_by_upper = values.end() - split < split - values.begin();
    if (is_by_upper != (up == var))
      row.limit -= std::exchange(weight, -weight);
    for (const auto &atom :
         is_by_upper ? std::span(split, values.end()) : std::span(values.begin(), split))
      add_literal(row, atom.lit, weight);
  }
}

Row Columns::converted(const Statement &statement) {
  Row row{{}, statement.limit, statement.is_equality};
  for (const auto [var, weight] : statement.terms)
    add_expanded(row, positive(var), var == positive(var) ? weight : -weight);
  return row;
}

void Columns::keep(Row row) {
  row.tidy();
  if (!row.entries.empty() && program_.magnitude(row) < kLargestRow)
    program_.rows.push_back(std::move(row));
}

void Columns::add_row(const Statement &statement) { keep(converted(statement)); }

void Columns::set_objective(const Statement &objective, int64_t fallback) {
  Row row = converted(objective);
  row.tidy();
  if (program_.magnitude(row) >= kLargestRow)
    row = {{}, -fallback};
  program_.offset = -row.limit;
  for (const auto [column, weight] : row.entries)
    program_.columns[column].cost = weight;
}

void Columns::add_tour(const std::vector<std::vector<Arc>> &arcs) {
  Tour tour{int(arcs.size()), {}};
  for (int tail = 0; tail < tour.nodes; ++tail)
    for (const auto [head, lit] : arcs[tail])
      if (domains_.value(lit) >= 0)
        tour.arcs.push_back({tail, head, column_of(lit & ~1), bool(lit & 1)});
  program_.tours.push_back(std::move(tour));
}
