#include "anneal/translator.h"

namespace anneal {

Translator::Translator(const FlatModel &flat, Graph &graph, int64_t most_terms)
    : Builder(graph, most_terms), flat_(flat), definers_(flat.variables.size(), -1),
      exprs_(flat.variables.size()), is_printed_(flat.variables.size()) {
  for (const FlatModel::Array &array : flat.outputs)
    for (const Atom &atom : array.atoms)
      if (atom.variable >= 0)
        is_printed_[atom.variable] = true;
}

Translator::Form Translator::form_of(std::string_view name) {
  static const Rules rules = [] {
    Rules all;
    for (auto add :
         {add_builtin_rules, add_set_rules, add_global_rules, add_extensional_rules, add_case_rule})
      add(all);
    return all;
  }();
  if (const auto found = rules.find(name); found != rules.end())
    return {&found->second,
            found->second.condition && found->second.result >= 0 ? Form::reified : Form::plain};
  const auto stem = rules.find(name.substr(0, name.rfind('_')));
  const bool is_implied = name.ends_with("_imp");
  if (stem == rules.end() || !stem->second.condition || !(is_implied || name.ends_with("_reif")))
    throw Unsupported{"it has a constraint that annealing does not know"};
  return {&stem->second, is_implied ? Form::implied : Form::reified};
}

void Translator::translate() {
  for (const Call &call : flat_.calls)
    forms_.push_back(form_of(call.name));
  choose_definers();
  for (int index : definitions_first())
    post(flat_.calls[current_ = index]);
  current_ = -1;
  graph.cost = new_sum(flat_.sign * value(flat_.objective));
  for (const FlatModel::Array &array : flat_.outputs)
    lay_out(array);
}

void Translator::post(const Call &call) {
  spend(8);
  const auto [rule, reification] = forms_[current_];
  if (rule->post && reification == Form::plain)
    return rule->post(*this, call);
  if (const int flag = flag_of(call); flag >= 0 && can_define(call[flag])) {
    const Range values = domain(call[flag]).hull();
    const bool is_high = (call[1 - flag].value == values.hi) == (call.name == "int_eq_reif");
    const Expr holds = value(call[2]);
    return bind(call[flag], values.lo + (values.hi - values.lo) * (is_high ? holds : 1 - holds));
  }
  const auto [expr, range, is_negated] = rule->condition(*this, call);
  const Atom &guard = call[int(call.arguments.size()) - 1];
  const bool is_certain = reification == Form::plain || (guard.variable < 0 && guard.value);
  if (is_certain && !is_negated)
    return require(expr, range);
  const Expr holds = is_negated ? 1 - within(expr, range) : within(expr, range);
  if (is_certain)
    require(holds, {1, 1});
  else if (reification == Form::reified)
    bind(guard, holds);
  else
    require(holds - value(guard), {0, kOpen});
}

Expr Translator::new_unknown(int variable, std::optional<int64_t> member, const Domain &domain) {
  const Expr expr = decision(domain);
  if (!expr.terms.empty())
    unknowns.push_back({variable, member, expr.terms[0].node});
  return expr;
}

Expr Translator::value(const Atom &atom) {
  if (atom.variable < 0)
    return atom.value;
  std::optional<Expr> &expr = exprs_[atom.variable];
  if (!expr) {
    expr = new_unknown(atom.variable, std::nullopt, flat_.variables[atom.variable]);
    definers_[atom.variable] = -1;
  }
  return *expr;
}

std::vector<Expr> Translator::values(Argument array) {
  std::vector<Expr> exprs;
  for (const Atom &atom : array)
    exprs.push_back(value(atom));
  return exprs;
}

Members Translator::members(const Atom &set) {
  const Domain &universe = set.set ? *set.set : flat_.variables[set.variable];
  spend(universe.size());
  if (const auto known = sets_.find(set.variable); known != sets_.end())
    return known->second;
  Members made;
  universe.for_each([&](int64_t member) {
    made[member] = set.set ? 1 : new_unknown(set.variable, member, Domain({0, 1}));
  });
  return set.set ? made : sets_[set.variable] = made;
}

Expr Translator::has_member(const Atom &set, int64_t member) {
  if (!sets_.contains(set.variable))
    members(set);
  const Members &known = sets_.at(set.variable);
  const auto found = known.find(member);
  return found == known.end() ? 0 : found->second;
}

Domain Translator::domain(const Atom &atom) const {
  return atom.variable < 0 ? Domain({atom.value, atom.value}) : flat_.variables[atom.variable];
}

bool Translator::can_define(const Atom &atom) const {
  return atom.variable >= 0 && definers_[atom.variable] == current_ && !exprs_[atom.variable] &&
         !sets_.contains(atom.variable);
}

void Translator::bind(const Atom &atom, Expr expr) {
  if (!can_define(atom))
    return require(std::move(expr) - value(atom), {0, 0});
  exprs_[atom.variable] = compact(std::move(expr));
  require_in(*exprs_[atom.variable], flat_.variables[atom.variable]);
}

void Translator::bind(const Atom &set, Members given) {
  if (!can_define(set)) {
    for (const auto &[member, holds] : members(set))
      given[member].add(-1, holds);
    for (const auto &[member, difference] : given)
      require(difference, {0, 0});
    return;
  }
  Members &kept = sets_[set.variable];
  for (const auto &[member, holds] : given)
    if (flat_.variables[set.variable].contains(member))
      kept[member] = compact(holds);
    else
      require(holds, {0, 0});
}

Range Translator::table_of(Argument constants) {
  const auto [found, is_new] = tables_.try_emplace(constants.data());
  if (is_new) {
    std::vector<int64_t> entries;
    for (const Atom &atom : constants)
      entries.push_back(atom.value);
    found->second = add_table(entries);
  }
  return found->second;
}

const std::vector<int> &Translator::nodes_of(Argument array) {
  const auto [found, is_new] = arrays_.try_emplace(array.data());
  if (is_new)
    for (const Atom &atom : array)
      found->second.push_back(node_of(value(atom)));
  return found->second;
}

// An array of sets has one more axis, for the members.
void Translator::lay_out(const FlatModel::Array &array) {
  Grid grid{array.sizes, {}};
  Range universe{kOpen, -kOpen};
  for (const Atom &atom : array.atoms)
    if (const auto set = sets_.find(atom.variable); set != sets_.end() && !set->second.empty())
      universe = {std::min(universe.lo, set->second.begin()->first),
                  std::max(universe.hi, set->second.rbegin()->first)};
  const int64_t depth = std::max<int64_t>(universe.size(), 1);
  if (double(depth) * double(array.atoms.size()) > double(spent()))
    return;
  grid.sizes.push_back(int(depth));
  std::erase(grid.sizes, 1);
  grid.cells.assign(array.atoms.size() * size_t(depth), -1);
  bool has_decisions = false;
  const auto place = [&](const Expr &expr, int64_t offset) {
    const int index = expr.terms.size() == 1 && expr.terms[0].shape == Shape::line
                          ? graph.nodes[expr.terms[0].node].decision
                          : -1;
    if (index < 0 || graph.decisions[index].grid >= 0)
      return;
    graph.decisions[index].grid = int(graph.grids.size());
    graph.decisions[index].offset = int(offset);
    grid.cells[offset] = index;
    has_decisions = true;
  };
  if (grid.sizes.empty())
    return;
  for (int64_t offset = 0; const Atom &atom : array.atoms) {
    if (const auto set = sets_.find(atom.variable); set != sets_.end())
      for (const auto &[member, holds] : set->second)
        place(holds, offset + member - universe.lo);
    else if (atom.variable >= 0 && exprs_[atom.variable] && definers_[atom.variable] < 0)
      place(*exprs_[atom.variable], offset);
    offset += depth;
  }
  if (has_decisions)
    graph.grids.push_back(std::move(grid));
}

} // namespace anneal
