#include "engine/analysis.h"
#include "parameters.h"

static const int64_t &longest_minimised_sum = parameter("search.longest_minimised_sum");

namespace {

constexpr int kDeepestMinimisation = 20;
constexpr int kNowhere = INT32_MAX;

} // namespace

int Analysis::locate(Fact &fact, Lit &lit) const {
  lit = kNoLit;
  if (fact.var < 0)
    return domains_.locate(fact);
  if (fact.bound <= -(fact.var & 1))
    return -1;
  lit = fact.var;
  const Domains::Meaning &meaning = domains_.meaning(lit);
  fact = {meaning.var, meaning.bound};
  return meaning.position;
}

void Analysis::demand(Fact fact) {
  Lit lit;
  const int event = locate(fact, lit);
  if (event < 0)
    return;
  Demand &known = demands_[event];
  if (known.mark != Mark::none) {
    if (fact.bound > known.bound)
      known = {fact.bound, lit, Mark::needed};
    return;
  }
  known = {fact.bound, lit, Mark::needed};
  marked_.push_back(event);
  if (domains_.events[event].level == level_)
    ++open_;
  else
    earlier_.push_back(event);
}

void Analysis::reset() {
  for (int event : marked_)
    demands_[event].mark = Mark::none;
  marked_.clear();
  earlier_.clear();
  if (demands_.size() < domains_.events.size())
    demands_.resize(domains_.events.size());
  open_ = 0;
}

int Analysis::resolve_to_first_uip() {
  for (int event = std::ranges::max(marked_);; --event) {
    if (demands_[event].mark == Mark::none)
      continue;
    if (--open_ == 0)
      return event;
    reason_.clear();
    engine_.explain(event, demanded(event), reason_);
    domains_.work += 6 + 2 * int64_t(reason_.size());
    for (Fact fact : reason_)
      demand(fact);
  }
}

// Whether earlier facts of the clause imply this one. `reason_` serves as a stack.
bool Analysis::is_redundant(int event, Fact fact, int depth) {
  const Reason reason = domains_.events[event].reason;
  const bool is_sum = reason.source == Reason::kSum || reason.source == Reason::kSumGuard;
  if (reason.source == Reason::kDecision || depth > kDeepestMinimisation ||
      event <= earliest_of_level_[domains_.events[event].level] ||
      (is_sum && int64_t(engine_.sums.length(reason.data)) > longest_minimised_sum))
    return false;
  const size_t first = reason_.size();
  engine_.explain(event, fact, reason_);
  domains_.work += 4 + int64_t(reason_.size() - first);
  bool is_implied = true;
  for (size_t place = first; is_implied && place < reason_.size(); ++place) {
    Fact cause = reason_[place];
    Lit lit;
    const int source = locate(cause, lit);
    if (source < 0)
      continue;
    const Demand known = demands_[source];
    if (known.mark != Mark::none) {
      is_implied = known.mark != Mark::essential && known.bound >= cause.bound;
      continue;
    }
    is_implied = is_redundant(source, cause, depth + 1);
    demands_[source] = {cause.bound, lit, is_implied ? Mark::redundant : Mark::essential};
    marked_.push_back(source);
  }
  reason_.resize(first);
  return is_implied;
}

void Analysis::minimise() {
  earliest_of_level_.resize(std::max(earliest_of_level_.size(), size_t(level_) + 1), kNowhere);
  std::vector<int> levels;
  for (int event : earlier_) {
    int &earliest = earliest_of_level_[domains_.events[event].level];
    if (earliest == kNowhere)
      levels.push_back(domains_.events[event].level);
    earliest = std::min(earliest, event);
  }
  reason_.clear();
  std::erase_if(earlier_, [&](int event) { return is_redundant(event, demanded(event), 0); });
  for (int level : levels)
    earliest_of_level_[level] = kNowhere;
}

// `x >= 5` makes `x >= 3` redundant.
void Analysis::drop_weaker_bounds(int uip) {
  strongest_.resize(2 * size_t(domains_.integer_count()), -1);
  earlier_.push_back(uip);
  for (int event : earlier_)
    if (const Var var = domains_.events[event].var; var < 0)
      strongest_[~var] = std::max(strongest_[~var], event);
  std::erase_if(earlier_, [&](int event) {
    const Var var = domains_.events[event].var;
    return var < 0 && strongest_[~var] != event;
  });
  for (int event : earlier_)
    if (const Var var = domains_.events[event].var; var < 0)
      strongest_[~var] = -1;
}

void Analysis::build_clause(int uip, int assumed_levels) {
  drop_weaker_bounds(uip);
  std::ranges::sort(earlier_, std::greater());
  clause.clear();
  lbd = 0;
  int last_level = -1;
  for (int event : earlier_) {
    Lit &lit = demands_[event].lit;
    if (!lit)
      lit = domains_.literal_of(demanded(event), false);
    clause.push_back(lit ^ 1);
    const int level = std::max(domains_.events[event].level, assumed_levels);
    lbd += std::exchange(last_level, level) != level;
  }
  domains_.work += 6 * int64_t(clause.size());
}

void Analysis::note_involved() {
  involved.clear();
  for (int event : marked_) {
    const Demand &known = demands_[event];
    if (known.mark != Mark::needed)
      continue;
    const Domains::Event &cause = domains_.events[event];
    if (cause.var < 0)
      involved.push_back(cause.var);
    if (const Lit lit =
            known.lit ? known.lit : domains_.find_threshold(demanded(event), cause.bound))
      involved.push_back(lit);
  }
}

bool Analysis::learn(const Facts &conflict, int assumed_levels) {
  reset();
  if (engine_.is_audited)
    engine_.claim({Claim::kConflict, 0}, conflict);
  // The conflict may lie below the present level.
  level_ = 0;
  for (Fact fact : conflict) {
    Lit lit;
    if (const int event = locate(fact, lit); event >= 0)
      level_ = std::max(level_, domains_.events[event].level);
  }
  if (level_ == 0)
    return false;
  for (Fact fact : conflict)
    demand(fact);
  INVARIANT(std::ranges::all_of(conflict, [&](Fact fact) { return domains_.holds(fact); }));
  const int uip = resolve_to_first_uip();
  minimise();
  build_clause(uip, assumed_levels);
  note_involved();
  if (engine_.is_audited) {
    Facts facts;
    for (int event : earlier_)
      facts.push_back(demanded(event));
    engine_.claim({Claim::kLearned, 0}, std::move(facts));
  }

  engine_.backtrack(clause.size() > 1 ? domains_.events[earlier_[1]].level : 0);
  const Reason reason =
      clause.size() > 1 ? engine_.clauses.attach(clause, lbd) : Reason{Reason::kDecision, 0};
  INVARIANT(domains_.value(clause[0]) == 0);
  INVARIANT(std::all_of(clause.begin() + 1, clause.end(),
                        [&](Lit lit) { return domains_.value(lit) < 0; }));
  domains_.assign(clause[0], reason);
  return true;
}

std::vector<int> Analysis::blame(Fact fact) {
  reset();
  level_ = -1;
  demand(fact);
  std::vector<int> levels;
  for (int event = marked_.empty() ? -1 : marked_[0]; event >= 0; --event) {
    if (demands_[event].mark == Mark::none)
      continue;
    if (domains_.events[event].reason.source == Reason::kDecision)
      levels.push_back(domains_.events[event].level);
    reason_.clear();
    engine_.explain(event, demanded(event), reason_);
    domains_.work += 6 + 2 * int64_t(reason_.size());
    for (Fact cause : reason_)
      demand(cause);
  }
  return levels;
}
