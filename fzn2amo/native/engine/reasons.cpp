// Turning a `Reason` into facts.
#include <stdexcept>

#include "engine/engine.h"

void Engine::explain(Reason reason, Fact fact, int position, Facts &out) {
  const size_t first = out.size();
  switch (reason.source) {
  case Reason::kDecision:
    return;
  case Reason::kImplied:
    out.push_back(truth(reason.data));
    break;
  case Reason::kClause:
    for (Lit lit : clauses.use(reason.data).subspan(1))
      out.push_back(truth(lit ^ 1));
    break;
  case Reason::kPassed:
  case Reason::kFixed:
  case Reason::kSkipped:
    domains.explain_channel(reason, fact, position, out);
    break;
  case Reason::kSum:
  case Reason::kSumGuard:
    sums.explain(reason, fact, position, out);
    break;
  case Reason::kCycle:
    domains.recall(reason.data, out);
    break;
  default:
    propagators_[reason.source]->explain(reason.data, fact, position, out);
  }
  INVARIANT(std::all_of(out.begin() + std::ptrdiff_t(first), out.end(),
                        [&](Fact cause) { return domains.held_at(cause, position); }));
  if (is_audited) [[unlikely]] {
    Facts facts(out.begin() + std::ptrdiff_t(first), out.end());
    if (!std::ranges::all_of(facts, [&](Fact cause) { return domains.held_at(cause, position); }))
      throw std::logic_error("a reason names a fact that did not hold yet");
    facts.push_back(~fact);
    claim(reason, std::move(facts));
  }
}

void Engine::explain(int index, Fact fact, Facts &out) {
  const Domains::Event &event = domains.events[index];
  explain(event.reason, event.asked ? truth(event.asked) : domains.weakest(fact), index, out);
}

void Engine::audit(Fact fact, Reason reason) {
  if (Facts unused; !domains.holds(fact))
    explain(reason, fact, domains.position(), unused);
}

void Engine::audit_root() {
  Facts facts;
  for (const Domains::Event &event : domains.events)
    facts.push_back({event.var, event.bound});
  if (!facts.empty())
    claim({Claim::kRoot, 0}, std::move(facts));
}

// A literal of a bound is kept as that bound, since the literal may be recycled.
void Engine::claim(Reason reason, Facts facts) {
  for (Fact &fact : facts)
    if (!is_integer(fact.var) && fact.bound == truth(fact.var).bound)
      fact = {domains.meaning(fact.var).var, domains.meaning(fact.var).bound};
  claims.push_back({reason, std::move(facts)});
}

bool Engine::refute(Facts facts) {
  cycle_ = std::move(facts);
  cycle_.push_back(truth(kTrueLit));
  if (is_audited)
    claim({Reason::kCycle, 0}, cycle_);
  return false;
}

void Engine::conflict(Facts &out) {
  out = cycle_;
  if (!out.empty())
    return;
  const auto [fact, reason, asked] = domains.failure;
  // Unless a literal was asked for, it is enough to pass the opposite bound.
  const Fact needed = asked ? truth(asked) : Fact{fact.var, domains.ub(fact.var) + 1};
  out.push_back(~needed);
  explain(reason, needed, domains.position(), out);
}

Propagator::Propagator(Engine &engine, Priority priority)
    : priority(priority), index(engine.propagator_count()), engine_(engine),
      domains_(engine.domains) {}

void Propagator::watch(Var var, int tag) {
  if (!domains_.is_fixed(var))
    engine_.watch(var, index, tag);
}

bool Propagator::infer_lazily(Fact fact, int data) { return engine_.infer(fact, {index, data}); }

bool Propagator::infer(Fact fact) {
  return domains_.holds(fact) || infer_lazily(fact, domains_.keep(because_));
}

void Propagator::explain(int data, Fact, int, Facts &out) { domains_.recall(data, out); }

bool Propagator::check_cycles(Var var, int position_before) {
  return domains_.position() == position_before || !is_integer(var) || engine_.cycles.check(var);
}

void Propagator::add_source(const Operand &result, const Operand &operand,
                            std::vector<Source> &sources, Facts &conditions) const {
  if (is_integer(operand.var) && operand.scale == result.scale)
    return sources.push_back({operand.var, result.at_least(operand.shift).bound});
  conditions.push_back({operand.var, domains_.lb(operand.var)});
  sources.push_back({kTrueLit, result.at_least(domains_.lb(operand)).bound - 1});
}
