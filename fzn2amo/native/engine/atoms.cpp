// Variables, and the literals that speak of their bounds and values.
#include "engine/domains.h"

namespace {

void insert(Domains::Atoms &atoms, Domains::Atom atom) {
  atoms.insert(first_from(atoms, atom.value), atom);
}

} // namespace

Domains::Domains(int booleans) {
  for (int count = 0; count <= std::max(booleans, 1); ++count)
    new_boolean();
  for (Lit lit : {kNoLit, kTrueLit})
    put(lit, -1);
  commit();
}

Lit Domains::new_boolean() {
  const Lit lit = Lit(values_.size());
  values_.insert(values_.end(), {0, 0});
  meanings_.insert(meanings_.end(), {{1, lit, -1}, {0, lit ^ 1, -1}});
  equality_index_.push_back(-1);
  is_pinned_.push_back(true);
  return lit;
}

Lit Domains::new_guard() {
  INVARIANT(level() == 0);
  if (spare_guards_.empty())
    return new_boolean();
  const Lit guard = spare_guards_.back();
  spare_guards_.pop_back();
  values_[guard] = values_[guard ^ 1] = 0;
  return guard;
}

Var Domains::new_integer(const Weights &starts, const Weights &ends) {
  INVARIANT(!starts.empty() && starts.size() == ends.size());
  INVARIANT(-kMagnitude < starts.front() && ends.back() < kMagnitude);
  const Var var = integer_var(integer_count());
  for (Weights *bounds : {&lows_, &roots_})
    bounds->insert(bounds->end(), {starts.front(), -ends.back()});
  lasts_.insert(lasts_.end(), {-1, -1});
  sides_.resize(sides_.size() + 2);
  for (size_t i = 1, j = starts.size() - 1; i < starts.size(); ++i, --j) {
    sides_[~var].gaps.push_back({ends[i - 1] + 1, starts[i] - 1});
    sides_[~var ^ 1].gaps.push_back({1 - starts[j], -ends[j - 1] - 1});
  }
  return var;
}

void Domains::name_threshold(Lit lit, Fact fact) {
  for (const auto &[signed_lit, side] : {std::pair(lit, fact), std::pair(lit ^ 1, ~fact)}) {
    const int64_t bound = round_up(side.var, side.bound);
    meanings_[signed_lit] = {bound, side.var, -1};
    insert(sides_[~side.var].thresholds, {bound, signed_lit});
  }
  catch_up(lit);
  catch_up(lit ^ 1);
}

// A literal that is made in mid-search takes its value from the event that passed it.
void Domains::catch_up(Lit lit) {
  Meaning &meant = meanings_[lit];
  if (!holds({meant.var, meant.bound}))
    return;
  meant.position = locate({meant.var, meant.bound});
  if (meant.position >= 0 && level() == 0)
    return put(lit, meant.position);
  values_[lit] = 1;
  values_[lit ^ 1] = -1;
  if (meant.position >= 0)
    late_.push_back(lit);
}

Lit Domains::find_threshold(Fact weakest, int64_t strongest) const {
  const Atoms &atoms = sides_[~weakest.var].thresholds;
  const auto atom = first_from(atoms, weakest.bound);
  return atom != atoms.end() && atom->value <= strongest ? atom->lit : kNoLit;
}

Lit Domains::literal_of(Fact fact, bool pinned) {
  if (fact.bound <= root_lb(fact.var))
    return kTrueLit;
  if (fact.bound > -root_lb(fact.var ^ 1))
    return kFalseLit;
  if (fact.var >= 0)
    return fact.var;
  Lit lit = find_threshold(fact, round_up(fact.var, fact.bound));
  if (!lit) {
    if (spare_.empty())
      spare_.push_back(new_boolean());
    lit = spare_.back();
    spare_.pop_back();
    values_[lit] = values_[lit ^ 1] = 0;
    is_pinned_[lit >> 1] = false;
    name_threshold(lit, fact);
    work += 20;
  }
  if (pinned)
    pin(lit);
  return lit;
}

void Domains::recycle(const std::vector<bool> &in_use) {
  INVARIANT(level() == 0 && events.empty());
  spare_guards_.insert(spare_guards_.end(), released_guards_.begin(), released_guards_.end());
  released_guards_.clear();
  for (Side &side : sides_)
    std::erase_if(side.thresholds, [&](const Atom &atom) {
      const Lit lit = atom.lit;
      if (is_pinned_[lit >> 1] || in_use[lit >> 1])
        return false;
      if (!(lit & 1)) { // a spare Boolean is true, so that no search decides it
        spare_.push_back(lit);
        values_[lit] = 1;
        values_[lit ^ 1] = -1;
      }
      return true;
    });
}

void Domains::name_equality(Lit lit, Var var, int64_t value) {
  equality_index_[lit >> 1] = int(equalities_.size());
  equalities_.push_back({var, value});
  insert(sides_[~var].equalities, {value, lit});
  insert(sides_[~var ^ 1].equalities, {-value, lit});
}

Lit Domains::find_equality(Var var, int64_t value) const {
  const Atoms &atoms = equalities(var);
  const auto atom = first_from(atoms, value);
  return atom != atoms.end() && atom->value == value ? atom->lit : kNoLit;
}

Lit Domains::equality(Var var, int64_t value) {
  const int64_t lo = root_lb(var), hi = -root_lb(var ^ 1);
  if (value < lo || value > hi || round_up(var, value) != value)
    return kFalseLit;
  if (const Lit known = var < 0 ? find_equality(var, value) : kNoLit)
    return known;
  if (value == lo || value == hi)
    return literal_of(value == lo ? Fact{var ^ 1, -value} : Fact{var, value}, true);
  INVARIANT(level() == 0 || (lb(var) < value && value < ub(var)));
  const Lit lit = new_boolean();
  name_equality(lit, var, value);
  if (value < lb(var) || value > ub(var))
    assign(lit ^ 1, {Reason::kPassed, value < lb(var) ? var : var ^ 1});
  return lit;
}

bool Domains::channel_equality(Lit lit) {
  const auto [var, value] = equality_of(lit);
  if (!(lit & 1))
    return set({var, value}, {Reason::kImplied, lit}) &&
           set({var ^ 1, -value}, {Reason::kImplied, lit});
  ++sides_[~(var | 1)].excluded;
  return (lb(var) != value || skip_excluded(var)) && (ub(var) != value || skip_excluded(var ^ 1));
}

void Domains::unchannel(Lit lit) {
  if (lit & 1 && equality_index_[lit >> 1] >= 0)
    --sides_[~(equality_of(lit).var | 1)].excluded;
}

bool Domains::skip_excluded(Var var) {
  return set({var, next_value(var, lb(var))}, {Reason::kSkipped, 0});
}

bool Domains::channel(const Event &event) {
  const Var var = event.var;
  const Atoms &atoms = equalities(var);
  if (atoms.empty())
    return true;
  // One value excludes the others directly, which keeps their reasons short.
  const bool is_chosen = event.reason.source == Reason::kImplied && !event.asked;
  const Reason reason = is_chosen ? event.reason : Reason{Reason::kPassed, var};
  auto atom = first_from(atoms, event.old);
  for (; atom != atoms.end() && atom->value < event.bound; ++atom, ++work)
    if (!assign(atom->lit ^ 1, reason))
      return false;
  if (atom == atoms.end() || atom->value != lb(var))
    return true;
  if (values_[atom->lit] < 0)
    return skip_excluded(var);
  return !is_fixed(var) || assign(atom->lit, {Reason::kFixed, 0});
}

void Domains::explain_channel(Reason reason, Fact fact, int position, Facts &out) const {
  if (reason.source == Reason::kSkipped) {
    const int64_t from = lb_at(fact.var, position);
    const Atoms &atoms = equalities(fact.var);
    out.push_back({fact.var, from});
    for (auto atom = first_from(atoms, from); atom != atoms.end() && atom->value < fact.bound;
         ++atom)
      out.push_back(truth(atom->lit ^ 1));
    return;
  }
  const auto [var, value] = equality_of(fact.var);
  if (reason.source == Reason::kFixed)
    out.insert(out.end(), {{var, value}, {var ^ 1, -value}});
  else
    out.push_back({reason.data, (reason.data == var ? value : -value) + 1});
}
