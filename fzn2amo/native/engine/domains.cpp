// The trail, and the values that a variable has left.
#include "engine/domains.h"
#include "parameters.h"

static const int64_t &most_small_steps = parameter("engine.most_small_steps");

namespace {

constexpr int64_t kSmallStepsPerDomain = 8;

} // namespace

bool Domains::raise(Fact fact, Reason reason, Lit asked) {
  const Var var = fact.var;
  const int64_t old = lows_[~var], top = ub(var);
  INVARIANT(is_integer(var) && fact.bound > old);
  if (fact.bound > top)
    return fail(fact, reason, asked);
  Side &side = sides_[~var];
  const int count = repeats(var);
  if (count > most_small_steps && (reason.source >= 0 || reason.source == Reason::kSum) && !asked &&
      fact.bound - old < (top - old) / kSmallStepsPerDomain)
    return true;
  side.repeats = count + 1;
  const int64_t bound = side.gaps.empty() ? fact.bound : round_up(var, fact.bound);
  INVARIANT(bound <= top);
  const int index = position();
  events.push_back({var, lasts_[~var], level(), asked, reason, bound, old});
  lows_[~var] = bound;
  lasts_[~var] = index;
  work += 4;
  for (auto atom = first_from(side.thresholds, old + 1);
       atom != side.thresholds.end() && atom->value <= bound; ++atom)
    put(atom->lit, index);
  return true;
}

void Domains::open_level() {
  levels_.push_back({position(), int(literals.size()), int(notes.size()), int(changes_.size())});
}

std::span<const Lit> Domains::literals_above(int level) const {
  return std::span(literals).subspan(levels_[level].literals);
}

std::vector<Lit> Domains::late_literals_above(int level) const {
  std::vector<Lit> found;
  for (Lit lit : late_)
    if (meanings_[lit].position >= levels_[level].events)
      found.push_back(lit);
  return found;
}

void Domains::undo(int level) {
  const Level to = levels_[level];
  for (Lit lit : literals_above(level))
    values_[lit] = values_[lit ^ 1] = 0;
  std::erase_if(late_, [&](Lit lit) {
    if (meanings_[lit].position >= to.events)
      values_[lit] = values_[lit ^ 1] = 0;
    return values_[lit] == 0;
  });
  for (int index = position(); index-- > to.events;)
    if (const Event &event = events[index]; event.var < 0) {
      lows_[~event.var] = event.old;
      lasts_[~event.var] = event.previous;
    }
  for (; int(changes_.size()) > to.changes; changes_.pop_back())
    *changes_.back().place = changes_.back().old;
  events.resize(to.events);
  literals.resize(to.literals);
  notes.resize(to.notes);
  levels_.resize(level);
}

void Domains::commit() {
  INVARIANT(level() == 0);
  for (Lit lit : literals)
    meanings_[lit].position = -1;
  for (const Event &event : events)
    if (event.var < 0) {
      roots_[~event.var] = event.bound;
      lasts_[~event.var] = -1;
    }
  events.clear();
  literals.clear();
  notes.clear();
  changes_.clear();
}

int64_t Domains::round_up(Var var, int64_t value) const {
  if (var >= 0)
    return value;
  const std::vector<Gap> &gaps = sides_[~var].gaps;
  const auto gap = std::ranges::lower_bound(gaps, value, {}, &Gap::last);
  return gap != gaps.end() && gap->first <= value ? gap->last + 1 : value;
}

Fact Domains::weakest(Fact fact) const {
  return {fact.var, 1 - round_up(fact.var ^ 1, 1 - fact.bound)};
}

int64_t Domains::next_value(Var var, int64_t value) const {
  value = round_up(var, value);
  if (var >= 0)
    return value;
  const Atoms &atoms = equalities(var);
  const int64_t top = ub(var);
  for (auto atom = first_from(atoms, value);
       value <= top && atom != atoms.end() && atom->value == value && values_[atom->lit] < 0;
       ++atom, ++work)
    value = round_up(var, value + 1);
  return value;
}

bool Domains::contains(Var var, int64_t value) const {
  if (value < lb(var) || value > ub(var) || round_up(var, value) != value)
    return false;
  const Lit lit = var < 0 ? find_equality(var, value) : kNoLit;
  return !lit || values_[lit] >= 0;
}

int64_t Domains::size(Var var) const {
  if (var >= 0)
    return values_[var] ? 1 : 2;
  var |= 1; // the positive side
  const Side &side = sides_[~var];
  const int64_t lo = lb(var), hi = ub(var);
  int64_t count = hi - lo + 1;
  for (auto gap = std::ranges::lower_bound(side.gaps, lo, {}, &Gap::last);
       gap != side.gaps.end() && gap->first < hi; ++gap, ++work)
    count -= gap->last - gap->first + 1;
  if (side.excluded == 0)
    return count;
  work += 3;
  const int64_t inside = first_from(side.equalities, hi + 1) - first_from(side.equalities, lo);
  return count - (side.excluded - (int64_t(side.equalities.size()) - inside));
}

int64_t Domains::nth_value(Var var, int64_t rank) const {
  int64_t value = lb(var);
  if (var >= 0)
    return value + rank;
  const Side &side = sides_[~var];
  std::vector<Gap> holes(std::ranges::lower_bound(side.gaps, value, {}, &Gap::last),
                         side.gaps.end());
  for (auto atom = first_from(side.equalities, value); atom != side.equalities.end(); ++atom)
    if (values_[atom->lit] < 0)
      holes.push_back({atom->value, atom->value});
  std::ranges::sort(holes, {}, &Gap::first);
  work += int64_t(holes.size());
  value += rank;
  for (const Gap &hole : holes)
    if (hole.first <= value)
      value += hole.last - hole.first + 1;
  return value;
}
