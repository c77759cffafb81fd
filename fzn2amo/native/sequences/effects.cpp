#include "sequences/effects.h"

namespace sequences {

namespace {

// Beyond these, an arc implies much of the model, a literal is not an arc's alone, and a row is a
// total over many arcs.
constexpr size_t kMostImplied = 24, kBusiest = 40, kLongestRow = 8;
// Doubles must hold the sum of a route's gaps.
constexpr int64_t kLargest = int64_t(1) << 40;

Operand negated_if(bool is_negated, Operand x) { return is_negated ? -x : x; }

} // namespace

Effects::Effects(const Statement &statement, const Graph &graph,
                 const std::vector<Selection> &selections)
    : statement_(statement), domains_(statement.domains), selections_(selections),
      is_selected_(statement.keys()), table_of_(statement.keys(), -1) {
  selected_by_.fill(2 * size_t(domains_.boolean_count()), [&](auto add) {
    for (int index = 0; index < std::ssize(selections); ++index)
      if (selections[index].lit != kTrueLit)
        add(size_t(selections[index].lit), index);
  });
  for (const auto &[_, result, entry] : selections)
    for (Var var : {result.var, entry.var})
      is_selected_[statement.key(unsigned_var(var))] = true;
  find_tables(graph);
  keep_tables(graph);
  for (const std::vector<Arc> &out : graph)
    for (const Arc &arc : out) {
      follow(arc.lit);
      read_arc();
      starts_.push_back(differences_.size());
    }
}

const Effects::Table *Effects::table(Var var) const {
  const int index = table_of_[statement_.key(var)];
  return index < 0 ? nullptr : &tables_[index];
}

// Lists the literals that this one implies, the values that they give, and the aliases.
void Effects::follow(Lit lit) {
  implied_.assign(1, lit), values_.clear(), aliases_.clear();
  auto give = [&](Var var, int64_t value) {
    values_.emplace_back(unsigned_var(var), is_negated(var) ? -value : value);
  };
  for (size_t next = 0; next < implied_.size(); ++next) {
    const Lit known = implied_[next];
    const auto [bound, var, _] = domains_.meaning(known);
    if (const Fact equality = domains_.equality_of(known); equality.var && !is_negated(known))
      give(equality.var, equality.bound);
    else if (is_integer(var) && domains_.round_up(var, bound) == domains_.ub(var))
      give(var, domains_.ub(var));
    for (int index : selected_by_[size_t(known)]) {
      const auto &[_, result, entry] = selections_[index];
      const auto [open, other] =
          domains_.is_fixed(result.var) ? std::pair(entry, result) : std::pair(result, entry);
      if (!is_integer(open.var))
        continue;
      if (domains_.is_fixed(other.var))
        give(open.var, (domains_.lb(other) - open.shift) / open.scale);
      else if (is_integer(other.var) && open.scale == other.scale)
        aliases_.emplace_back(unsigned_var(open.var),
                              negated_if(is_negated(open.var),
                                         {other.var, 1, (other.shift - open.shift) / open.scale}));
    }
    const std::span<const int> clauses = statement_.clauses_with(known ^ 1);
    for (int index : clauses.size() > kBusiest ? std::span<const int>() : clauses)
      if (const std::span<const Lit> clause = statement_.clause(index); clause.size() == 2) {
        const Lit other = clause[0] ^ clause[1] ^ known ^ 1;
        if (implied_.size() < kMostImplied && std::ranges::find(implied_, other) == implied_.end())
          implied_.push_back(other);
      }
    domains_.work += 6 + int64_t(std::min(clauses.size(), kBusiest));
  }
}

void Effects::find_tables(const Graph &graph) {
  auto note = [&](Var var, int64_t base, int arc, int64_t value) {
    int &index = table_of_[statement_.key(var)];
    if (index < 0) {
      index = int(tables_.size());
      tables_.push_back({base, {}});
    }
    if (auto &values = tables_[index].values; values.empty() || values.back().first != arc)
      values.emplace_back(arc, value);
  };
  auto note_literal = [&](Lit lit, int arc) {
    note(unsigned_var(lit), is_negated(lit), arc, !is_negated(lit));
  };
  std::vector<Lit> literals;
  for (int tail = 0; tail < std::ssize(graph); ++tail)
    for (const Arc &arc : graph[tail]) {
      if (!domains_.is_fixed(arc.lit))
        note_literal(arc.lit, int(arcs.size()));
      arcs.push_back({tail, arc.head});
      literals.push_back(arc.lit);
    }
  const int arc_tables = int(tables_.size());
  for (int arc = 0; arc < std::ssize(arcs); ++arc) {
    follow(literals[arc]);
    for (Lit lit : std::span(implied_).subspan(1))
      if (const int index = table_of_[statement_.key(unsigned_var(lit))];
          index < 0 || index >= arc_tables)
        note_literal(lit, arc);
    for (const auto &[var, value] : values_)
      note(var, 0, arc, value);
  }
}

// The arcs of a table share a tail or a head, and those of an integer are all that this node has.
void Effects::keep_tables(const Graph &graph) {
  std::vector<size_t> arrivals(graph.size());
  for (const Ends &arc : arcs)
    ++arrivals[arc.head];
  for (int index = 0; index < std::ssize(table_of_); ++index) {
    if (table_of_[index] < 0)
      continue;
    const auto &values = tables_[table_of_[index]].values;
    const Ends first = arcs[values[0].first];
    auto covers = [&](int Ends::*end, size_t degree) {
      auto is_shared = [&](const auto &entry) { return arcs[entry.first].*end == first.*end; };
      return (index < 2 * domains_.boolean_count() || values.size() == degree) &&
             std::ranges::all_of(values, is_shared);
    };
    if (!covers(&Ends::tail, graph[first.tail].size()) &&
        !covers(&Ends::head, arrivals[first.head]))
      table_of_[index] = -1;
  }
}

void Effects::read_arc() {
  rows_.clear();
  auto add_rows = [&](std::span<const int> rows) {
    for (int index : rows.size() > kBusiest ? std::span<const int>() : rows)
      if (statement_.rows[index].terms.size() <= kLongestRow)
        rows_.push_back(index);
  };
  auto add_rows_with = [&](Var var) {
    add_rows(statement_.rows_with(var)), add_rows(statement_.rows_with(var ^ 1));
  };
  auto add_bound = [&](Var var, int64_t bound) {
    if (!table(unsigned_var(var)) && bound > domains_.lb(var))
      differences_.push_back({Difference::kNoVar, var, bound});
  };
  for (Lit lit : implied_) {
    add_rows(statement_.rows_guarded_by(lit)), add_rows(statement_.rows_with(lit));
    if (const auto [bound, var, _] = domains_.meaning(lit); is_integer(var))
      add_bound(var, bound);
  }
  for (const auto &[var, value] : values_)
    if (table(var))
      add_rows_with(var);
    else
      add_bound(var, value), add_bound(var ^ 1, -value);
  std::erase_if(values_, [&](const auto &entry) { return !table(entry.first); });
  for (const auto &[var, alias] : aliases_)
    if (!is_negated(alias.var)) {
      differences_.push_back({alias.var, var, alias.shift});
      differences_.push_back({var, alias.var, -alias.shift});
    }
  std::ranges::sort(rows_);
  rows_.erase(std::unique(rows_.begin(), rows_.end()), rows_.end());
  for (int index : rows_)
    read_row(statement_.rows[index]);
}

void Effects::read_row(const Statement::Row &row) {
  auto is_implied = [&](Lit lit) { return std::ranges::find(implied_, lit) != implied_.end(); };
  if (row.guard != kTrueLit && !is_implied(row.guard))
    return;
  terms_.clear();
  int64_t limit = row.limit;
  for (const auto [var, weight] : row.terms) {
    const auto given =
        std::ranges::find(values_, unsigned_var(var), &std::pair<Var, int64_t>::first);
    if (!is_integer(var))
      limit -= weight * (is_implied(var) ? domains_.ub(var) : domains_.lb(var));
    else if (given != values_.end() && domains_.contains(given->first, given->second))
      limit -= weight * (is_negated(var) ? -given->second : given->second);
    else
      terms_.push_back({var, weight});
  }
  if (const std::optional<Difference> found = as_difference(terms_, limit)) {
    differences_.push_back(*found);
    read_wait(*found, limit);
  }
  domains_.work += 4 + 3 * std::ssize(row.terms);
}

std::optional<Difference> Effects::difference_of(const Statement::Row &row) const {
  auto is_decided = [&](Var var) { return !domains_.is_fixed(var) && table(unsigned_var(var)); };
  if (row.guard != kTrueLit || row.terms.size() > kLongestRow ||
      std::ranges::any_of(row.terms, [&](const Term &term) {
        return is_decided(term.var) || (!is_integer(term.var) && !domains_.is_fixed(term.var));
      }))
    return std::nullopt;
  const std::optional<Difference> found = as_difference(row.terms, row.limit);
  // What is left of a big-M row whose literal is false says nothing.
  const bool binds = found && found->earlier != Difference::kNoVar &&
                     domains_.ub(found->earlier) + found->gap > domains_.lb(found->later);
  return binds ? found : std::nullopt;
}

// A time and a wait may have a bound on their sum, which then passes on to the later integer.
void Effects::read_wait(const Difference &difference, int64_t limit) {
  const auto wait = std::ranges::find_if(terms_, [&](const Term &term) {
    return term.var != difference.earlier && !is_negated(term.var);
  });
  if (terms_.size() != 3 || wait == terms_.end() || difference.earlier == Difference::kNoVar ||
      std::ranges::any_of(terms_, [](const Term &term) { return term.weight != 1; }))
    return;
  auto is_of_sum = [&](const Term &term) {
    return term.weight == 1 &&
           (term.var == (wait->var ^ 1) || term.var == (difference.earlier ^ 1));
  };
  const std::span<const int> rows = statement_.rows_with(wait->var ^ 1);
  for (int index : rows.first(std::min(rows.size(), kBusiest)))
    if (const Statement::Row &row = statement_.rows[index];
        row.guard == kTrueLit && row.terms.size() == 2 && std::ranges::all_of(row.terms, is_of_sum))
      differences_.push_back({Difference::kNoVar, difference.later, -row.limit - limit});
}

// One term of each sign stays, the one that the model uses most. Others, such as a wait or a
// duration, count with their least values.
std::optional<Difference> Effects::as_difference(std::span<const Term> terms, int64_t limit) const {
  const Term *ends[2] = {nullptr, nullptr};
  auto rank = [&](Var var) {
    return std::pair(is_selected(var), statement_.rows_with(var).size());
  };
  for (const Term &term : terms)
    if (const Term *&end = ends[is_negated(term.var)]; !domains_.is_fixed(term.var) &&
                                                       !table(unsigned_var(term.var)) &&
                                                       (!end || rank(term.var) > rank(end->var)))
      end = &term;
  for (const Term &term : terms)
    if (&term != ends[0] && &term != ends[1])
      limit -= term.weight * domains_.lb(term.var);
  const Term *const any = ends[0] ? ends[0] : ends[1];
  if (!any || std::abs(limit) > kLargest ||
      (ends[0] && ends[1] && ends[0]->weight != ends[1]->weight))
    return std::nullopt;
  const int64_t gap = -floor_div(limit, any->weight);
  if (ends[0] && ends[1])
    return Difference{ends[0]->var, ends[1]->var ^ 1, gap};
  return Difference{Difference::kNoVar, any->var ^ 1, gap};
}

} // namespace sequences
