#include "engine/search/search.h"

#include <bit>
#include <cmath>

#include "engine/search/exchange.h"
#include "parameters.h"

static const int64_t &restart_conflicts = parameter("search.restart_conflicts");

namespace {

int64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1))
    index -= std::bit_floor(index) - 1;
  return int64_t(index + 1) / 2;
}

} // namespace

Search::Search(Engine &engine, uint64_t seed)
    : engine_(engine), domains_(engine.domains), analysis_(engine), activity_(seed), random_(seed),
      brancher_(engine, activity_, random_), restart_scale_(restart_conflicts) {}

Search::~Search() {
  if (engine_.searcher == this)
    engine_.rewind();
}

void Search::assume(Facts assumptions, Facts held, int slips) {
  engine_.rewind();
  hard_count_ = assumptions.size();
  assumptions_ = std::move(assumptions);
  assumptions_.insert(assumptions_.end(), held.begin(), held.end());
  most_slips_ = slips;
}

void Search::add_branching(Branching branching) {
  engine_.rewind();
  brancher_.branchings.push_back(std::move(branching));
}

void Search::set_restarts(Restarts kind, int64_t scale, double base) {
  restarts_ = kind;
  restart_scale_ = std::max<int64_t>(scale, 1);
  restart_base_ = std::max(base, 1.);
}

void Search::prefer(const std::vector<Lit> &literals) {
  phases_.resize(size_t(domains_.boolean_count()));
  for (Lit lit : literals)
    phases_[lit >> 1] = !(lit & 1);
}

void Search::keep_low(const std::vector<Var> &variables) {
  engine_.rewind();
  lows_ = variables;
}

void Search::unassigning(std::span<const Lit> literals) {
  phases_.resize(size_t(domains_.boolean_count()));
  for (Lit lit : literals) {
    phases_[lit >> 1] = !(lit & 1);
    activity_.offer(lit);
  }
  domains_.work += int64_t(literals.size());
}

void Search::backtrack(int level) {
  engine_.backtrack(level);
  if (size_t(level) < cursors_.size()) {
    cursor_ = cursors_[level];
    cursors_.resize(size_t(level));
  }
}

int Search::assumed_levels() const {
  auto is_assumed = [&](const Cursor &cursor) { return cursor.assumption < assumptions_.size(); };
  return int(std::ranges::partition_point(cursors_, is_assumed) - cursors_.begin());
}

bool Search::resolve_conflict() {
  ++engine_.conflicts;
  ++conflicts_since_restart_;
  if (engine_.best.truths.empty() && domains_.level() > 0)
    longest_trail_.offer(domains_);
  engine_.conflict(conflict_);
  if (!analysis_.learn(conflict_, assumed_levels()))
    return engine_.is_consistent = false;
  backtrack(domains_.level());
  if (engine_.exchange)
    engine_.exchange->offer(analysis_.clause, analysis_.lbd);
  for (Var var : analysis_.involved) {
    activity_.bump(var);
    if (is_integer(var))
      continue;
    activity_.offer(var);
    if (const Var owner = domains_.equality_of(var).var)
      activity_.bump(owner);
  }
  domains_.work += 40 + 4 * int64_t(analysis_.involved.size());
  activity_.age();
  return true;
}

bool Search::is_restart_due() const {
  const double conflicts = double(conflicts_since_restart_) / double(restart_scale_);
  switch (restarts_) {
  case Restarts::none:
    return false;
  case Restarts::luby:
    return conflicts >= double(luby(uint64_t(restart_count_) + 1));
  case Restarts::geometric:
    return conflicts >= std::pow(restart_base_, double(restart_count_));
  case Restarts::linear:
    return conflicts >= double(restart_count_ + 1);
  default:
    return conflicts >= 1;
  }
}

void Search::restart() {
  backtrack(assumed_levels());
  ++restart_count_;
  conflicts_since_restart_ = 0;
}

void Search::decide(Fact fact) {
  cursors_.push_back(cursor_);
  engine_.decide(fact);
  domains_.work += 15;
}

// False if the assumptions are refuted.
bool Search::take_assumption() {
  const Fact fact = assumptions_[cursor_.assumption];
  ++domains_.work;
  if (domains_.holds(~fact)) {
    core.clear();
    if (cursor_.assumption < hard_count_) {
      core.push_back(int(cursor_.assumption));
      for (int level : analysis_.blame(~fact))
        core.push_back(int(cursors_[level - 1].assumption));
      return false;
    }
    if (++cursor_.slips > most_slips_)
      return false;
  } else if (!domains_.holds(fact)) {
    decide(fact);
  }
  ++cursor_.assumption;
  return true;
}

Lit Search::phase(Lit lit) const {
  const Solution &best = engine_.best;
  const size_t index = size_t(lit >> 1);
  if (const auto [bound, var, _] = domains_.meaning(lit); is_guided() && is_integer(var)) {
    if (const size_t integer = size_t(integer_index(var)); integer < best.values.size())
      return lit ^ ((var & 1 ? best.values[integer] : -best.values[integer]) < bound);
  } else if (is_guided() && index < best.truths.size()) {
    return lit ^ !best.truths[index];
  }
  if (const int sign = engine_.best.truths.empty() ? longest_trail_.sign(index) : 0)
    return lit ^ (sign < 0);
  return lit ^ !(index < phases_.size() && phases_[index]);
}

std::optional<Fact> Search::next_decision() {
  if (adviser)
    if (const std::optional<Fact> advice = adviser->advise(is_guided() ? &engine_.best : nullptr))
      return advice;
  while (const Lit lit = uses_activity ? activity_.pop() : kNoLit) {
    domains_.work += 4;
    if (domains_.value(lit) == 0)
      return truth(phase(lit));
  }
  if (!(uses_activity && is_guided()))
    if (const std::optional<Fact> decision = brancher_.decide(cursor_.branching))
      return decision;
  const std::optional<Fact> open = next_open();
  return open ? brancher_.steering.steer(*open) : open;
}

// Under the best solution, Booleans come first, so that the integers that they leave some room
// can fall to their least values.
std::optional<Fact> Search::next_open() {
  auto next_boolean = [&]() -> std::optional<Fact> {
    for (; cursor_.boolean < domains_.boolean_count(); ++cursor_.boolean, ++domains_.work)
      if (const Lit lit = 2 * cursor_.boolean; domains_.value(lit) == 0 &&
                                               !is_integer(domains_.meaning(lit).var) &&
                                               !domains_.equality_of(lit).var)
        return truth(phase(lit));
    return std::nullopt;
  };
  if (const auto decision = is_guided() ? next_boolean() : std::nullopt)
    return decision;
  for (; cursor_.low < lows_.size(); ++cursor_.low, ++domains_.work)
    if (const Var var = lows_[cursor_.low]; !domains_.is_fixed(var))
      return Fact{var ^ 1, -domains_.lb(var)};
  const Weights &values = engine_.best.values;
  for (; cursor_.integer < domains_.integer_count(); ++cursor_.integer, ++domains_.work) {
    const Var var = integer_var(cursor_.integer);
    const int64_t lo = domains_.lb(var), hi = domains_.ub(var);
    if (lo == hi)
      continue;
    const bool has_target = is_guided() && size_t(cursor_.integer) < values.size();
    const int64_t target = has_target ? std::clamp(values[cursor_.integer], lo, hi) : lo;
    return target > lo ? Fact{var, target} : Fact{var ^ 1, -lo};
  }
  return next_boolean();
}

Search::Outcome Search::run(int64_t work, int64_t conflicts) {
  const int64_t last_work = domains_.work + work, last_conflict = engine_.conflicts + conflicts;
  if (engine_.searcher != this) {
    if (!engine_.settle())
      return Outcome::exhausted;
    engine_.searcher = this;
    cursor_ = {};
    cursors_.clear();
  }
  while (engine_.is_consistent) {
    if (!engine_.propagate()) {
      resolve_conflict();
    } else if (engine_.clauses.is_crowded()) {
      if (domains_.level() == 0)
        engine_.clauses.reduce();
      backtrack(0);
    } else if (domains_.work > last_work || engine_.conflicts > last_conflict) {
      return Outcome::paused;
    } else if (is_restart_due()) {
      restart();
    } else if (cursor_.assumption < assumptions_.size()) {
      if (!take_assumption())
        return Outcome::refuted;
    } else if (adviser && adviser->is_stale()) {
      engine_.wake(*adviser);
    } else if (const std::optional<Fact> decision = next_decision()) {
      decide(*decision);
    } else {
      engine_.record_solution();
      return Outcome::solved;
    }
  }
  return Outcome::exhausted;
}
