// MiniZinc states `y = if c then a else b endif` as the clauses `c -> y = a` and `not c -> y = b`,
// and modellers write `x = j -> y = cost[j]`. Where the conditions cover every case, they define y.

#include <set>

#include "anneal/translator.h"

namespace anneal {
namespace {

constexpr std::string_view kCases = "cases";
// A call of `kCases` has its result, and then these arguments for each case.
enum Part { kWeights, kAtoms, kConstant, kPositive, kNegative, kParts };
constexpr int kPropagationRounds = 3;

// The equation holds unless one of the other literals of its clause does.
struct Case {
  int clause;
  const Call *equation;
  std::vector<Atom> positive, negative;
};

bool is_pair(const Call &call) { return call.name == "int_eq_reif" || call.name == "bool_eq_reif"; }

class Finder {
public:
  explicit Finder(FlatModel &flat) : flat_(flat), definitions_(flat.variables.size()) {
    for (const Call &call : flat.calls)
      if (call.defines >= 0)
        definitions_[call.defines] = &call;
  }

  std::vector<Call> find() {
    for (int index = 0; index < std::ssize(flat_.calls); ++index)
      if (const Call &call = flat_.calls[index]; call.name == "bool_clause")
        add_cases(index, call.array(0), call.array(1));
      else if (call.name == "array_bool_or" && call[1].variable < 0 && call[1].value)
        add_cases(index, call.array(0), {});
    std::vector<Call> found;
    std::set<int> used;
    // Of two variables that the same clauses could define, the result is declared later.
    for (auto entry = cases_.rbegin(); entry != cases_.rend(); ++entry) {
      auto &[variable, cases] = *entry;
      std::erase_if(cases, [&](const Case &each) { return used.contains(each.clause); });
      if (cases.size() < 2 || !are_exhaustive(cases))
        continue;
      for (const Case &each : cases)
        used.insert(each.clause);
      found.push_back(call_of(variable, cases));
    }
    return found;
  }

private:
  const Call *definition(const Atom &atom) const {
    return atom.variable < 0 ? nullptr : definitions_[atom.variable];
  }

  void add_cases(int clause, std::span<const Atom> positive, std::span<const Atom> negative) {
    constexpr size_t kLongestClause = 24, kLongestEquation = 64;
    if (positive.size() + negative.size() > kLongestClause)
      return;
    for (size_t place = 0; place < positive.size(); ++place) {
      const Call *equation = definition(positive[place]);
      if (!equation || equation->arguments.back()[0].variable != positive[place].variable)
        continue;
      Case made{
          clause, equation, {positive.begin(), positive.end()}, {negative.begin(), negative.end()}};
      made.positive.erase(made.positive.begin() + ptrdiff_t(place));
      const auto offer = [&](const Atom &atom) {
        if (atom.variable >= 0 && !definition(atom))
          cases_[atom.variable].push_back(made);
      };
      if (is_pair(*equation))
        offer((*equation)[0]), offer((*equation)[1]);
      else if (equation->name == "int_lin_eq_reif" && equation->array(0).size() <= kLongestEquation)
        for (size_t term = 0; term < equation->array(0).size(); ++term)
          if (std::abs(equation->array(0)[term].value) == 1)
            offer(equation->array(1)[term]);
    }
  }

  // Whether unit propagation refutes that every clause holds without its equation.
  bool are_exhaustive(const std::vector<Case> &cases) {
    truths_.clear(), excluded_.clear();
    for (int round = 0; round < kPropagationRounds; ++round)
      for (const Case &each : cases) {
        std::vector<std::pair<Atom, bool>> open;
        for (const bool truth : {true, false})
          for (const Atom &atom : truth ? each.positive : each.negative)
            if (const auto known = truths_.find(atom.variable);
                known == truths_.end() || known->second == truth)
              open.emplace_back(atom, truth);
        if (open.empty() || (open.size() == 1 && !assume(open[0].first, open[0].second)))
          return true;
      }
    return false;
  }

  // False if that leaves some integer no value.
  bool assume(const Atom &atom, bool truth) {
    if (atom.variable >= 0)
      truths_[atom.variable] = truth;
    const Call *call = definition(atom);
    if (!call || call->arguments.back()[0].variable != atom.variable)
      return true;
    if (call->name == (truth ? "array_bool_and" : "array_bool_or"))
      for (const Atom &operand : call->array(0))
        if (operand.variable >= 0)
          truths_.try_emplace(operand.variable, truth);
    if (call->name != (truth ? "int_ne_reif" : "int_eq_reif") || (*call)[0].variable < 0 ||
        (*call)[1].variable >= 0)
      return true;
    const Domain &domain = flat_.variables[(*call)[0].variable];
    std::set<int64_t> &values = excluded_[(*call)[0].variable];
    if (domain.contains((*call)[1].value))
      values.insert((*call)[1].value);
    return std::ssize(values) < domain.size();
  }

  Call call_of(int variable, const std::vector<Case> &cases) {
    const auto number = [](int64_t value) { return Atom{-1, nullptr, value}; };
    Call call{kCases, {flat_.store({{variable}})}, variable};
    for (const Case &each : cases) {
      const Call &equation = *each.equation;
      std::vector<Atom> weights{number(1), number(-1)}, atoms, constant{number(0)};
      if (is_pair(equation)) {
        atoms = {equation[0], equation[1]};
      } else {
        weights.assign(equation.array(0).begin(), equation.array(0).end());
        atoms.assign(equation.array(1).begin(), equation.array(1).end());
        constant = {equation[2]};
      }
      for (const auto &part : {weights, atoms, constant, each.positive, each.negative})
        call.arguments.push_back(flat_.store(part));
    }
    return call;
  }

  FlatModel &flat_;
  std::vector<const Call *> definitions_;
  std::map<int, std::vector<Case>> cases_;
  std::map<int, bool> truths_;
  std::map<int, std::set<int64_t>> excluded_;
};

// The clauses are still posted, so this has nothing to add unless it defines its result.
void define_by_cases(Translator &t, const Call &c) {
  if (!t.can_define(c[0]))
    return;
  std::vector<Expr> numbers, values;
  for (int first = 1; first < std::ssize(c.arguments); first += kParts) {
    Expr value = c[first + kConstant].value, excuses = std::ssize(c.array(first + kNegative));
    int64_t sign = 0;
    for (size_t place = 0; place < c.array(first + kAtoms).size(); ++place)
      if (const Atom &atom = c.array(first + kAtoms)[place]; atom.variable == c[0].variable)
        sign += c.array(first + kWeights)[place].value;
      else
        value.add(-c.array(first + kWeights)[place].value, t.value(atom));
    for (const Part part : {kPositive, kNegative})
      for (const Atom &atom : c.array(first + part)) {
        if (atom.variable == c[0].variable)
          return;
        excuses.add(part == kPositive ? 1 : -1, t.value(atom));
      }
    if (std::abs(sign) != 1)
      return;
    numbers.push_back(std::ssize(values) * t.equals(excuses, 0));
    values.push_back(t.compact(sign * value));
  }
  const Expr number = t.extreme(Kind::maximum, numbers);
  std::vector<int64_t> constants;
  std::vector<int> nodes;
  for (const Expr &value : values)
    if (nodes.push_back(t.node_of(value)); value.terms.empty())
      constants.push_back(value.constant);
  t.bind(c[0], constants.size() == values.size() ? t.lookup(number, t.add_table(constants))
                                                 : t.element(number + 1, nodes));
}

} // namespace

void add_definitions_by_cases(FlatModel &flat) {
  for (Call &call : Finder(flat).find())
    flat.calls.push_back(std::move(call));
}

void add_case_rule(Rules &rules) { rules[kCases] = {nullptr, define_by_cases, 0}; }

} // namespace anneal
