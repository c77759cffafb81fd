#include "engine/dive.h"

#include <algorithm>

void Dive::add_phase(const std::vector<Item> &items, Pick pick, Try value) {
  items_.insert(items_.end(), items.begin(), items.end());
  failures_.resize(items_.size());
  phases_.push_back({items_.size(), pick, value});
}

// Positions run through the phases, then all integers, then all Boolean variables.
Dive::Item Dive::item_at(size_t position) const {
  if (position < items_.size())
    return items_[position];
  const int index = int(position - items_.size());
  const int integers = int(engine_.integers().size());
  return index < integers ? Item{index, 0, false, 0} : Item{-1, index - integers + 1, false, 0};
}

std::pair<int64_t, int64_t> Dive::bounds(const Item &item) const {
  if (item.integer < 0)
    return {engine_.value(item.literal) > 0, engine_.value(item.literal) >= 0};
  const Engine::Integer &integer = engine_.integers()[item.integer];
  return {integer.lo, integer.hi};
}

double Dive::rank(size_t position, Pick pick) const {
  const Item &item = items_[position];
  const auto [lo, hi] = bounds(item);
  if (pick == Pick::smallest)
    return double(item.mirrored ? -hi : lo);
  if (pick == Pick::largest)
    return double(item.mirrored ? lo : -hi);
  double size = double(hi - lo + 1);
  if (item.integer >= 0) {
    const Engine::Atoms &equalities = engine_.integers()[item.integer].equalities;
    engine_.work += int64_t(equalities.size() / 4);
    for (const auto &[value, literal] : equalities)
      size -= lo < value && value < hi && engine_.value(literal) < 0;
  }
  if (pick == Pick::most_failed)
    return size / double(1 + failures_[position]);
  return pick == Pick::first_fail ? size : -size;
}

std::optional<Dive::Decision> Dive::decide(size_t open) {
  auto is_open = [&](size_t position) {
    ++engine_.work;
    const auto [lo, hi] = bounds(item_at(position));
    return lo < hi;
  };
  const size_t end = items_.size() + engine_.integers().size() + size_t(engine_.variable_count());
  while (open < end && !is_open(open))
    ++open;
  if (open == end)
    return std::nullopt;

  const auto found = std::ranges::upper_bound(phases_, open, {}, &Phase::end);
  const Phase phase = found == phases_.end() ? Phase{end, Pick::input_order, Try::lowest} : *found;
  size_t position = open;
  if (phase.pick != Pick::input_order) {
    double best = rank(open, phase.pick);
    for (size_t other = open + 1; other < phase.end; ++other)
      if (is_open(other))
        if (const double score = rank(other, phase.pick); score < best)
          best = score, position = other;
  }

  const Item item = item_at(position);
  const auto [lo, hi] = bounds(item);
  const int64_t middle = lo + (hi - lo) / 2;
  Decision decision{item, position, open, middle, true, engine_.checkpoint()};
  if (phase.value == Try::lower_half || phase.value == Try::upper_half) {
    decision.below = (phase.value == Try::lower_half) != item.mirrored;
    return decision;
  }
  int64_t wanted = (phase.value == Try::lowest) != item.mirrored ? lo : hi;
  if (phase.value == Try::middle || phase.value == Try::target)
    wanted = phase.value == Try::middle ? middle : std::clamp(item.target, lo, hi);
  // A value in the middle takes two decisions: at least that, and then at most.
  if (phase.value == Try::middle && !untried_.empty() && untried_.back().position == position &&
      untried_.back().split + 1 == lo)
    wanted = lo;
  decision.below = wanted < hi;
  decision.split = std::min(wanted, hi - 1);
  if (phase.value == Try::middle && wanted > lo)
    decision.split = wanted - 1, decision.below = false;
  return decision;
}

bool Dive::take(const Decision &decision) {
  const Item &item = decision.item;
  const bool holds = item.integer < 0
                         ? engine_.assign(decision.below ? -item.literal : item.literal)
                     : decision.below ? engine_.reduce(item.integer, decision.split)
                                      : engine_.raise(item.integer, decision.split + 1);
  if (holds && engine_.propagate())
    return true;
  ++conflicts_;
  if (decision.position < failures_.size())
    ++failures_[decision.position];
  return false;
}

void Dive::record() {
  truths.assign(size_t(engine_.variable_count()) + 1, 0);
  for (Literal literal : engine_.trail())
    truths[std::abs(literal)] = literal > 0;
  engine_.work += engine_.variable_count();
  values.clear();
  for (const Engine::Integer &integer : engine_.integers())
    values.push_back(integer.lo);
}

// Takes the other branch of the latest decision that has one.
bool Dive::retreat() {
  while (!untried_.empty()) {
    Decision decision = untried_.back();
    untried_.pop_back();
    engine_.backtrack(decision.before);
    engine_.wake_tightened();
    decision.below = !decision.below;
    open_ = decision.open;
    if (take(decision))
      return true;
  }
  return false;
}

Dive::Outcome Dive::run(int64_t conflict_limit) {
  const int64_t last_conflict = conflicts_ + conflict_limit;
  bool alive = is_dead_ ? retreat() : root_ || engine_.settle();
  is_dead_ = false;
  if (!root_)
    root_ = engine_.checkpoint();
  while (alive && !engine_.out_of_work() && conflicts_ <= last_conflict) {
    const std::optional<Decision> decision = decide(open_);
    if (!decision) {
      record();
      is_dead_ = true;
      return Outcome::solved;
    }
    open_ = decision->open;
    untried_.push_back(*decision);
    alive = take(*decision) || retreat();
  }
  return alive ? Outcome::gave_up : Outcome::exhausted;
}

void Dive::hold(const std::vector<Item> &items) {
  root_ = engine_.checkpoint();
  is_dead_ = !engine_.propagate();
  if (is_dead_)
    return;
  for (const auto &[integer, literal, mirrored, target] : items) {
    const Engine::Checkpoint before = engine_.checkpoint();
    const bool holds = integer < 0
                           ? engine_.assign(target ? literal : -literal)
                           : engine_.raise(integer, target) && engine_.reduce(integer, target);
    if (!holds || !engine_.propagate())
      engine_.backtrack(before);
  }
}

void Dive::rewind() {
  if (root_)
    engine_.backtrack(*root_);
  engine_.wake_tightened();
  root_.reset();
  untried_.clear();
  open_ = 0;
  is_dead_ = false;
}
