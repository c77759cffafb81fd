#include "sequences/formula.h"

#include <cmath>
#include <limits>

namespace sequences {

namespace {

// A cost lies a few definitions above the decisions. Further down, rows only restate constraints.
constexpr size_t kDeepest = 8;
constexpr Var kNoVar = kNoLit;
constexpr double kUnlimited = std::numeric_limits<double>::infinity();
// Fractions such as 1/3 may add up to a little more than a whole number.
constexpr double kRoundingError = 1e-7;

} // namespace

Formula::Builder::Builder(Formula &formula, const Statement &statement,
                          std::function<bool(Var)> is_input)
    : formula_(formula), statement_(statement), is_input_(std::move(is_input)) {}

int Formula::Builder::least(Var var) {
  if (const auto known = nodes_.find(var); known != nodes_.end())
    return known->second;
  const Domains &domains = statement_.domains;
  Node node{var, false, double(domains.lb(var)), kUnlimited, {}};
  node.is_input = !domains.is_fixed(var) && is_input_(var);
  if (!node.is_input && !domains.is_fixed(var) && pending_.size() < kDeepest) {
    pending_.push_back(unsigned_var(var));
    add_row_cases(node);
    if (!is_integer(var))
      add_boolean_cases(node);
    pending_.pop_back();
  }
  return nodes_[var] = add(std::move(node));
}

int Formula::Builder::excess(const Statement::Row &row) {
  Case broken = sum_without(row, kNoVar);
  if (row.guard != kTrueLit) {
    broken.guard = least(row.guard);
    broken.guard_from = double(truth(row.guard).bound);
  }
  return add({kNoVar, false, 0, kUnlimited, {std::move(broken)}});
}

int Formula::Builder::excess(std::span<const Lit> clause) {
  return add({kNoVar, false, 0, kUnlimited, {falsity_without(clause, kNoLit)}});
}

bool Formula::Builder::is_pending(Var var) const {
  return std::ranges::find(pending_, unsigned_var(var)) != pending_.end();
}

// Such a row is the other direction of a definition that led here.
bool Formula::Builder::is_circular(const Statement::Row &row, Var var) const {
  auto leads_back = [&](Var other) { return other != var && is_pending(other); };
  statement_.domains.work += 2;
  return leads_back(row.guard) || std::ranges::any_of(row.terms, leads_back, &Sums::Term::var);
}

// The other terms less the limit.
Formula::Case Formula::Builder::sum_without(const Statement::Row &row, Var var) {
  Case sum{{}, -double(row.limit)};
  for (const auto [other, weight] : row.terms)
    if (other != var)
      sum.terms.push_back({least(other), double(weight)});
  return sum;
}

// 1 if all the other literals are false, and otherwise at most 0.
Formula::Case Formula::Builder::falsity_without(std::span<const Lit> clause, Lit lit) {
  Case sum{{}, 1};
  for (Lit other : clause)
    if (other != lit) {
      sum.terms.push_back({least(other ^ 1), 1});
      sum.constant -= double(truth(other ^ 1).bound);
    }
  return sum;
}

void Formula::Builder::add_row_cases(Node &node) {
  const Var opposite = node.var ^ 1;
  for (int index : statement_.rows_with(opposite)) {
    const Statement::Row &row = statement_.rows[index];
    if (is_circular(row, opposite))
      continue;
    Case pushed = sum_without(row, opposite);
    const double weight = double(std::ranges::find(row.terms, opposite, &Sums::Term::var)->weight);
    for (Term &term : pushed.terms)
      term.weight /= weight;
    pushed.constant /= weight;
    if (row.guard != kTrueLit) {
      pushed.guard = least(row.guard);
      pushed.guard_from = double(truth(row.guard).bound);
    }
    node.cases.push_back(std::move(pushed));
  }
}

// A literal is also made true by its bound, by a clause, and by a row that its opposite guards.
void Formula::Builder::add_boolean_cases(Node &node) {
  const Lit lit = node.var;
  node.ceiling = node.floor + 1;
  auto add_if_positive = [&](Case sum) {
    sum.constant += node.floor;
    node.cases.push_back(std::move(sum));
  };
  if (const auto [bound, var, _] = statement_.domains.meaning(lit); is_integer(var))
    if (!is_pending(var))
      return add_if_positive({{{least(var), 1}}, double(1 - bound)});
  for (int index : statement_.rows_guarded_by(lit ^ 1))
    if (!is_circular(statement_.rows[index], lit ^ 1))
      add_if_positive(sum_without(statement_.rows[index], kNoVar));
  for (int index : statement_.clauses_with(lit)) {
    const std::span<const Lit> clause = statement_.clause(index);
    if (std::ranges::none_of(clause, [&](Lit other) { return other != lit && is_pending(other); }))
      add_if_positive(falsity_without(clause, lit));
  }
}

int Formula::Builder::add(Node node) {
  const int index = int(formula_.nodes.size());
  int64_t size = 1;
  for (const Case &each : node.cases)
    size += 1 + std::ssize(each.terms);
  formula_.size_ += size;
  statement_.domains.work += 10 * size;
  if (!node.cases.empty())
    formula_.derived_.push_back(index);
  formula_.values.push_back(node.floor);
  formula_.nodes.push_back(std::move(node));
  return index;
}

double Formula::value_of(const Case &each) const {
  if (each.guard >= 0 && values[each.guard] < each.guard_from)
    return -kUnlimited;
  double sum = each.constant;
  for (const auto [operand, weight] : each.terms)
    sum += weight * values[operand];
  return sum;
}

void Formula::evaluate() {
  for (int index : derived_) {
    const Node &node = nodes[index];
    double value = node.floor;
    for (const Case &each : node.cases)
      value = std::max(value, value_of(each));
    const bool is_whole = std::abs(value) > 1e15 || value == double(int64_t(value));
    values[index] = std::min(is_whole ? value : std::ceil(value - kRoundingError), node.ceiling);
  }
}

void Formula::mark_binding(std::vector<uint8_t> &marks) const {
  for (auto index = derived_.rbegin(); index != derived_.rend(); ++index) {
    if (!marks[*index] || values[*index] <= nodes[*index].floor)
      continue;
    for (const Case &each : nodes[*index].cases)
      if (value_of(each) > values[*index] - 1) {
        for (const Term &term : each.terms)
          marks[term.node] = 1;
        if (each.guard >= 0)
          marks[each.guard] = 1;
      }
  }
}

} // namespace sequences
