#include "sequences/tour.h"

#include <numeric>

namespace sequences {

Tour::Tour(const Network &network, int64_t &work)
    : network_(network), work_(work), next_(network.stops.size()), previous_(next_.size()),
      depot_of_(next_.size()), earliest_(next_.size() * size_t(network.dimensions)),
      latest_(earliest_.size()), overflows_(next_.size()), ramp_costs_(next_.size()),
      used_(network.limits.size()) {
  for (int stop = 0; stop < network.size(); ++stop)
    if (std::ranges::any_of(network.stops[stop].ramps, &Network::Ramp::is_in_peak))
      in_peak_.push_back(stop);
  assign(chain_depots());
}

// From each depot to the cheapest next one, unless another depot has no other way out.
std::vector<int> Tour::chain_depots() const {
  std::vector<int> successors(next_.size()), open;
  std::iota(successors.begin(), successors.end(), 0);
  std::vector<uint8_t> is_claimed(next_.size());
  for (int stop = 0; stop < network_.size(); ++stop)
    if (network_.stops[stop].is_depot) {
      open.push_back(stop);
      const std::span<const Lit> out(&network_.literals[network_.arc(stop, 0)], next_.size());
      auto exists = [](Lit lit) { return lit != kFalseLit; };
      if (std::ranges::count_if(out, exists) == 1)
        is_claimed[size_t(std::ranges::find_if(out, exists) - out.begin())] = 1;
    }
  const int origin = open[0];
  int last = origin;
  for (open.erase(open.begin()); !open.empty(); work_ += std::ssize(open)) {
    const auto nearest = std::ranges::min_element(open, {}, [&](int head) {
      return std::pair(network_.literals[network_.arc(last, head)] == kFalseLit, is_claimed[head]);
    });
    last = successors[last] = *nearest;
    open.erase(nearest);
  }
  successors[last] = origin;
  return successors;
}

template <class Value> void Tour::set(Value &place, Value value) {
  if constexpr (std::is_same_v<Value, int>)
    changed_numbers_.emplace_back(&place, place);
  else
    changed_values_.emplace_back(&place, place);
  place = value;
}

void Tour::keep() {
  changed_numbers_.clear(), changed_values_.clear();
  kept_totals_ = totals_;
}

void Tour::undo() {
  work_ += (std::ssize(changed_numbers_) + std::ssize(changed_values_)) / 4;
  for (; !changed_numbers_.empty(); changed_numbers_.pop_back())
    *changed_numbers_.back().first = changed_numbers_.back().second;
  for (; !changed_values_.empty(); changed_values_.pop_back())
    *changed_values_.back().first = changed_values_.back().second;
  totals_ = kept_totals_;
}

std::span<const Network::Share> Tour::shares(int stop, int depot) const {
  const int label = network_.stops[depot].label;
  if (label < 0 || network_.stops[stop].shares.empty())
    return {};
  return network_.stops[stop].shares[label];
}

void Tour::count_arc(int tail, int head, int sign) {
  const size_t arc = network_.arc(tail, head);
  if (network_.costs[arc] < Network::kMissing)
    totals_.arcs += sign * network_.costs[arc];
  else
    (tail == head ? totals_.missing_stops : totals_.missing_arcs) += sign;
  for (size_t index = 0; index < network_.budgets.size(); ++index)
    set(used_[index], used_[index] + sign * network_.budgets[index][arc]);
}

void Tour::count_stop(int stop, int sign) {
  for (const auto [limit, amount] : shares(stop, depot_of_[stop]))
    set(used_[limit], used_[limit] + sign * amount);
}

void Tour::link(int tail, int head) {
  set(next_[tail], head), set(previous_[head], tail);
  count_arc(tail, head, 1);
}

void Tour::assign(const std::vector<int> &successors) {
  totals_ = {};
  for (auto *values : {&used_, &overflows_, &ramp_costs_, &earliest_})
    std::ranges::fill(*values, 0);
  std::ranges::fill(latest_, kInfinity);
  for (int stop = 0; stop < network_.size(); ++stop)
    link(stop, successors[stop]);
  const int origin =
      int(std::ranges::find_if(network_.stops, &Network::Stop::is_depot) - network_.stops.begin());
  int stop = origin, length = 0;
  do {
    depot_of_[stop] = network_.stops[stop].is_depot ? stop : depot_of_[previous_[stop]];
    count_stop(stop, 1);
    ++length;
  } while ((stop = next_[stop]) != origin);
  push_forwards(next_[origin], length);
  pull_backwards(origin, length + 1);
  keep();
  work_ += 3 * network_.size();
}

void Tour::insert(int stop, int after) {
  const int before = next_[after];
  count_arc(after, before, -1), count_arc(stop, stop, -1);
  link(after, stop), link(stop, before);
  set(depot_of_[stop], depot_of_[after]);
  count_stop(stop, 1);
  push_forwards(stop, 2);
  pull_backwards(stop, 2);
  work_ += 4;
}

void Tour::remove(int first, int count) {
  const int after = previous_[first];
  count_arc(after, first, -1);
  int stop = first;
  for (; count > 0; --count, work_ += 3) {
    const int following = next_[stop];
    count_arc(stop, following, -1), count_stop(stop, -1);
    link(stop, stop);
    totals_.overflow -= overflows_[stop], totals_.ramps -= ramp_costs_[stop];
    set(overflows_[stop], 0.), set(ramp_costs_[stop], 0.);
    stop = following;
  }
  link(after, stop);
  push_forwards(stop, 1);
  pull_backwards(after, 1);
}

// After the forced stops, it ends where nothing changes. A value that overflows is cut back, so
// that the stops after it are not blamed again.
void Tour::push_forwards(int from, int forced) {
  const int dimensions = network_.dimensions;
  bool has_changed = dimensions > 0;
  for (int stop = from; dimensions > 0 && (forced-- > 0 || has_changed); stop = next_[stop]) {
    const Step *steps = network_.steps_on(previous_[stop], stop);
    const double *before = earliest(previous_[stop]);
    double *values = &earliest_[size_t(stop * dimensions)], overflow = 0, cost = 0;
    has_changed = false;
    for (int index = 0; index < dimensions; ++index) {
      const double allowed =
          std::min({before[index], steps[index].latest,
                    network_.ceiling(previous_[stop], depot_of_[previous_[stop]], index)});
      overflow += before[index] - allowed;
      if (const double value = steps[index].after(allowed); value != values[index])
        set(values[index], value), has_changed = true;
    }
    for (const Network::Ramp &ramp : network_.stops[stop].ramps)
      cost += ramp.is_in_peak ? 0 : ramp.at(values[ramp.dimension]);
    totals_.overflow += overflow - overflows_[stop], totals_.ramps += cost - ramp_costs_[stop];
    if (overflow != overflows_[stop])
      set(overflows_[stop], overflow);
    if (cost != ramp_costs_[stop])
      set(ramp_costs_[stop], cost);
    work_ += 1 + dimensions / 2;
  }
}

void Tour::pull_backwards(int from, int forced) {
  const int capacities = network_.capacities;
  bool has_changed = capacities > 0;
  for (int stop = from; capacities > 0 && (forced-- > 0 || has_changed); stop = previous_[stop]) {
    const Step *steps = network_.steps_on(stop, next_[stop]);
    const double *after = latest(next_[stop]);
    double *values = &latest_[size_t(stop * network_.dimensions)];
    has_changed = false;
    for (int index = 0; index < capacities; ++index) {
      const Step &step = steps[index];
      const double value = std::min({step.latest, network_.ceiling(stop, depot_of_[stop], index),
                                     step.carries() ? after[index] - step.transit : kInfinity});
      if (value != values[index])
        set(values[index], value), has_changed = true;
    }
    work_ += 1 + capacities / 2;
  }
}

double Tour::peak() const {
  double peak = in_peak_.empty() ? 0 : -kInfinity;
  for (int stop : in_peak_)
    for (const Network::Ramp &ramp : network_.stops[stop].ramps)
      if (ramp.is_in_peak)
        peak = std::max(peak, has(stop) ? ramp.at(earliest(stop)[ramp.dimension]) : ramp.floor);
  work_ += std::ssize(in_peak_) / 2;
  return peak;
}

Score Tour::score() const {
  double excess = totals_.overflow + totals_.missing_arcs + totals_.missing_stops;
  for (int limit = 0; limit < std::ssize(used_); ++limit)
    excess += std::max(-room(limit), 0.);
  for (const auto [dimension, earlier, later, gap] : network_.precedences)
    if (has(earlier) && has(later))
      excess += earliest(earlier)[dimension] + gap > earliest(later)[dimension];
  work_ += 2 + (std::ssize(used_) + std::ssize(network_.precedences)) / 3;
  return {network_.base_cost + totals_.arcs + totals_.ramps + peak(), excess};
}

} // namespace sequences
