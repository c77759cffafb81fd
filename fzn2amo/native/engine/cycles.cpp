#include "engine/cycles.h"

#include "engine/engine.h"
#include "wide.h"

namespace {

// Most repeats are harmless, so long sums and older moves are looked into only after this many.
constexpr unsigned kManyRepeats = 8;
constexpr size_t kShortSum = 3;
// Plain propagation makes a shorter leap by itself, with better reasons.
constexpr int64_t kShortestLeap = 4;

} // namespace

Cycles::Cycles(Engine &engine) : engine_(engine), domains_(engine.domains) {}

// Dijkstra's method. A step costs what its source would add to the variable's present bound.
bool Cycles::search(Var start, unsigned repeats) {
  const bool is_thorough = repeats >= kManyRepeats;
  const int earliest = is_thorough ? -1 : domains_.events[domains_.last_event(start)].previous;
  const int64_t beyond = domains_.ub(start) - domains_.lb(start) + 1;
  nodes_.resize(2 * size_t(domains_.integer_count()));
  node(start) = {++searches_, 0, false};
  heap_ = {{0, start}};
  reached_ = {start};
  conditions_.clear();
  bool has_cycle = false;
  while (!heap_.empty()) {
    std::ranges::pop_heap(heap_, std::greater());
    const auto [distance, var] = heap_.back();
    heap_.pop_back();
    if (node(var).is_expanded)
      continue;
    if (!is_integer(var) || domains_.last_event(var) <= earliest ||
        !expand(var, is_thorough ? SIZE_MAX : kShortSum))
      return !(is_thorough && has_cycle && distance >= kShortestLeap) || leap(start, distance);
    node(var).is_expanded = true;
    for (const auto [source, offset] : sources_) {
      const Wide cost = Wide(domains_.lb(source)) + offset - domains_.lb(var);
      const int64_t further = saturated(distance + cost, beyond);
      Node &next = node(source);
      if (next.search != searches_) {
        next = {searches_, INT64_MAX, false};
        reached_.push_back(source);
      }
      has_cycle |= next.is_expanded;
      if (further < next.distance) {
        next.distance = further;
        heap_.emplace_back(further, source);
        std::ranges::push_heap(heap_, std::greater());
      }
    }
  }
  return engine_.refute(conditions_);
}

// No step may cost less than 0, and one that costs 0 must lead to an earlier event. Then every
// cycle costs more than 0, and that cost is the sum of its offsets.
bool Cycles::expand(Var var, size_t longest_sum) {
  const int position = domains_.last_event(var);
  const Reason reason = domains_.events[position].reason;
  const size_t known = conditions_.size();
  sources_.clear();
  if (reason.source >= 0)
    engine_.propagator(reason.source).name_sources(var, sources_, conditions_);
  else if (reason.source == Reason::kSum && engine_.sums.length(reason.data) <= longest_sum)
    engine_.sums.name_source(reason.data, var, sources_, conditions_);
  const int64_t work = 4 + int64_t(2 * sources_.size() + conditions_.size() - known);
  domains_.work += work;
  credit_ -= work;
  const bool is_usable = !sources_.empty() && std::ranges::all_of(sources_, [&](Source source) {
    const Wide cost = Wide(domains_.lb(source.var)) + source.offset - domains_.lb(var);
    return cost > 0 || (cost == 0 && domains_.last_event(source.var) < position);
  });
  if (!is_usable)
    conditions_.resize(known);
  return is_usable;
}

bool Cycles::leap(Var start, int64_t distance) {
  for (Var var : reached_)
    if (const Node &end = node(var); is_integer(var) && !end.is_expanded)
      conditions_.push_back(
          {var, std::max(domains_.lb(var) - (end.distance - distance), domains_.root_lb(var))});
  return engine_.infer({start, domains_.lb(start) + distance},
                       {Reason::kCycle, domains_.keep(conditions_)});
}
