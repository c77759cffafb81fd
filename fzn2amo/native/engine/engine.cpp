// Building, the propagation loop and backtracking.
#include "engine/engine.h"

void Engine::add_clause(std::vector<Lit> &clause, int lbd) {
  rewind();
  is_consistent = is_consistent && clauses.add(clause, lbd);
}

void Engine::add_at_most_one(std::vector<Lit> members) {
  rewind();
  for (size_t place = 0; place < members.size(); ++place)
    if (domains.value(members[place]) > 0) {
      for (size_t other = 0; other < members.size(); ++other)
        if (other != place)
          require(truth(members[other] ^ 1));
      return;
    }
  clauses.add_at_most_one(std::move(members));
}

void Engine::require(Fact fact) {
  rewind();
  is_consistent = is_consistent && domains.set(fact, {Reason::kDecision, 0});
}

void Engine::retire_guard(Lit guard) {
  require(truth(guard ^ 1));
  sums.retire(std::exchange(hooks_of(guard).sums.guarded, {}));
  domains.release_guard(guard);
}

Engine::Hooks &Engine::hooks_of(Var var) {
  auto &table = var < 0 ? integer_hooks_ : literal_hooks_;
  const size_t place = size_t(var < 0 ? ~var : var);
  if (place >= table.size())
    table.resize(place + 1);
  if (!table[place])
    table[place] = std::make_unique<Hooks>();
  return *table[place];
}

int Engine::degree(Var var) const {
  size_t count = 0;
  for (Var side : {var, var ^ 1})
    if (const Hooks *hooks = find_hooks(side))
      count += hooks->watchers.size() + hooks->sums.weights.size() + hooks->sums.edges.size();
  return int(count);
}

void Engine::rewind() {
  backtrack(0);
  searcher = nullptr;
}

bool Engine::settle() {
  rewind();
  return is_consistent = is_consistent && sums.follow_chains() && propagate();
}

bool Engine::refutes(const Facts &facts) {
  if (!settle())
    return true;
  domains.open_level();
  auto take = [&](Fact fact) { return domains.set(fact, {Reason::kDecision, 0}); };
  const bool holds = std::ranges::all_of(facts, take) && propagate();
  backtrack(0);
  return !holds;
}

void Engine::wake(Propagator &propagator) {
  if (!std::exchange(propagator.is_queued, true))
    queues_[propagator.priority].push(&propagator);
}

Propagator *Engine::next_propagator(Propagator::Priority costliest) {
  for (auto &queue : std::span(queues_).first(size_t(costliest) + 1))
    if (!queue.empty()) {
      Propagator *next = queue.pop();
      next->is_queued = false;
      return next;
    }
  return nullptr;
}

bool Engine::propagate(Propagator::Priority costliest) {
  cycle_.clear();
  for (bool holds = true; holds;) {
    if (next_literal_ < domains.literals.size()) {
      holds = propagate_literal(domains.literals[next_literal_++]);
    } else if (next_event_ < domains.events.size()) {
      holds = domains.events[next_event_++].var >= 0 || propagate_bound(int(next_event_) - 1);
    } else if (sums.is_awake()) {
      holds = sums.propagate_next();
    } else if (Propagator *next = next_propagator(costliest)) {
      domains.work += 4;
      holds = next->propagate();
    } else {
      if (domains.level() == 0) {
        if (is_audited) [[unlikely]]
          audit_root();
        domains.commit();
        next_literal_ = next_event_ = 0;
      }
      return true;
    }
  }
  return false;
}

// Slacks and counts change before anything can fail, since `backtrack` takes them back for every
// literal and event that was begun.
bool Engine::propagate_literal(Lit lit) {
  domains.work += 2;
  const Hooks *hooks = find_hooks(lit);
  if (hooks)
    sums.consume(hooks->sums, 1);
  return domains.channel(lit) && clauses.propagate(lit) && (!hooks || notify(*hooks, lit));
}

bool Engine::propagate_bound(int index) {
  const Domains::Event event = domains.events[index];
  const Hooks *hooks = find_hooks(event.var);
  if (hooks)
    sums.consume(hooks->sums, event.bound - event.old);
  if (!domains.channel(event))
    return false;
  const bool is_outdated = domains.last_event(event.var) != index;
  return !hooks || is_outdated || notify(*hooks, event.var);
}

bool Engine::notify(const Hooks &hooks, Var var) {
  domains.work += int64_t(hooks.watchers.size());
  for (const auto [index, tag] : hooks.watchers)
    if (Propagator &propagator = *propagators_[index]; propagator.notice(tag))
      wake(propagator);
  return sums.follow(hooks.sums, var);
}

void Engine::backtrack(int level) {
  if (level >= domains.level())
    return;
  ++backtracks;
  const std::span<const Lit> undone = domains.literals_above(level);
  if (searcher) {
    searcher->unassigning(undone);
    searcher->unassigning(domains.late_literals_above(level));
  }
  while (next_literal_ > domains.literals.size() - undone.size()) {
    const Lit lit = domains.literals[--next_literal_];
    domains.unchannel(lit);
    if (const Hooks *hooks = find_hooks(lit))
      sums.restore(hooks->sums, 1);
  }
  while (next_event_ > size_t(domains.first_event_above(level)))
    if (const Domains::Event &event = domains.events[--next_event_]; event.var < 0)
      if (const Hooks *hooks = find_hooks(event.var))
        sums.restore(hooks->sums, event.bound - event.old);
  domains.undo(level);
  sums.sleep();
  while (next_propagator()) {
  }
}

void Engine::record_solution() {
  best.truths.resize(size_t(domains.boolean_count()));
  best.values.resize(size_t(domains.integer_count()));
  for (int index = 0; index < domains.boolean_count(); ++index)
    best.truths[index] = domains.value(2 * index) > 0;
  for (int index = 0; index < domains.integer_count(); ++index)
    best.values[index] = domains.lb(integer_var(index));
  domains.work += domains.boolean_count() / 2 + domains.integer_count();
}
