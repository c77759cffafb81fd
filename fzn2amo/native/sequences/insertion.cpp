#include "sequences/insertion.h"

namespace sequences {

namespace {

// With more stops than the first, only places next to some of the nearest ones are tried at first.
constexpr int kMostScanned = 120;
constexpr size_t kNeighbours = 100, kTriedNeighbours = 16;
// Overlooking a place now and then makes repairs differ.
constexpr double kBlinkChance = 0.01;
// Among equal costs, the arc that takes least of a budget or a capacity goes first.
constexpr double kTieBreak = 1e-4, kBelowPeak = 0.05;

} // namespace

Inserter::Inserter(const Network &network, Tour &tour, Dice &dice, int64_t &work)
    : network_(network), tour_(tour), dice_(dice), work_(work), guides_(network.costs),
      arriving_(guides_.size()) {
  const int size = network.size();
  for (int tail = 0; tail < size; ++tail)
    for (int head = 0; head < size; ++head) {
      const size_t arc = network.arc(tail, head);
      for (const std::vector<double> &budget : network.budgets)
        guides_[arc] += kTieBreak * budget[arc];
      arriving_[network.arc(head, tail)] = guides_[arc];
    }
  for (int stop = 0; stop < size; ++stop) {
    has_ramps_ = has_ramps_ || !network.stops[stop].ramps.empty();
    if (network.stops[stop].is_depot)
      depots_.push_back(stop);
    std::vector<std::pair<double, int>> others;
    for (int other = 0; other < size; ++other)
      if (other != stop && !network.stops[other].is_depot)
        others.emplace_back(distance(stop, other), other);
    const auto end = others.begin() + std::ptrdiff_t(std::min(others.size(), kNeighbours));
    std::ranges::partial_sort(others, end);
    std::ranges::transform(others.begin(), end, std::back_inserter(neighbours.emplace_back()),
                           &std::pair<double, int>::second);
  }
  work_ += 4 * std::ssize(guides_);
}

// Where costs lie on budgets or on times and not on arcs, those tell what is near.
double Inserter::distance(int one, int other) const {
  auto along = [&](int tail, int head) {
    const size_t arc = network_.arc(tail, head);
    if (network_.costs[arc] >= Network::kMissing)
      return Network::kMissing;
    if (!network_.budgets.empty())
      return network_.budgets[0][arc];
    double length = network_.costs[arc];
    for (int index = 0; index < network_.capacities; ++index)
      length += kTieBreak * std::max(network_.steps_on(tail, head)[index].transit, 0.);
    return length;
  };
  return std::min(along(one, other), along(other, one));
}

bool Inserter::may_join(int stop, int after) const {
  const Network::Stop &joining = network_.stops[stop];
  const int depot = tour_.depot_of(after), label = network_.stops[depot].label;
  if (label >= 0 && !joining.is_barred.empty() && joining.is_barred[label])
    return false;
  return std::ranges::all_of(tour_.shares(stop, depot), [&](const Network::Share &share) {
    return share.amount <= tour_.room(share.limit);
  });
}

bool Inserter::keeps_budgets(int tail, int stop, int head) const {
  for (int index = 0; index < std::ssize(network_.budgets); ++index) {
    auto on = [&](int from, int to) { return network_.budgets[index][network_.arc(from, to)]; };
    const double more = on(tail, stop) + on(stop, head) - on(tail, head) - on(stop, stop);
    if (more > std::max(tour_.room(index), 0.))
      return false;
  }
  return true;
}

// On one route, values tell which stop comes first.
bool Inserter::keeps_precedences(int stop, int tail, int head) const {
  for (int index : network_.stops[stop].precedences) {
    const auto [dimension, earlier, later, gap] = network_.precedences[index];
    auto value = [&](int other) { return tour_.earliest(other)[dimension]; };
    const int other = earlier == stop ? later : earlier;
    if (gap < 0 || !tour_.has(other) || tour_.depot_of(other) != tour_.depot_of(tail))
      continue;
    if (earlier == stop ? network_.stops[head].is_depot || value(head) > value(later)
                        : network_.stops[tail].is_depot || value(tail) < value(earlier))
      return false;
  }
  work_ += std::ssize(network_.stops[stop].precedences);
  return true;
}

// Gives the values at the head. False if one overflows at the tail.
bool Inserter::travel(int tail, int head, const double *from, Values &to) const {
  const Step *steps = network_.steps_on(tail, head);
  bool fits = true;
  for (int index = 0; index < network_.dimensions; ++index) {
    fits &= index >= network_.capacities ||
            from[index] <= std::min(steps[index].latest, network_.ceiling(tail, depot_, index));
    to[index] = steps[index].after(from[index]);
  }
  work_ += 1;
  return fits;
}

bool Inserter::fits_before(int tail, int head, const Values &values) const {
  Values arrival;
  return travel(tail, head, values.data(), arrival) &&
         std::equal(arrival.begin(), arrival.begin() + network_.capacities, tour_.latest(head),
                    std::less_equal());
}

double Inserter::ramp_cost(int stop, const double *values) const {
  double total = 0;
  for (const Network::Ramp &ramp : network_.stops[stop].ramps) {
    const double cost = ramp.at(values[ramp.dimension]);
    total += !ramp.is_in_peak ? cost : kBelowPeak * cost + std::max(cost - peak_floor, 0.);
  }
  return total;
}

// Of the stops from the head on. It may stop early once that is above the given cost.
double Inserter::delay_cost(int tail, int head, Values values, double most) const {
  double total = 0;
  for (int steps = 0; has_ramps_ && total < most && steps < network_.size(); ++steps) {
    travel(tail, head, values.data(), values);
    if (std::equal(values.begin(), values.begin() + network_.dimensions, tour_.earliest(head)))
      break;
    total += ramp_cost(head, values.data()) - ramp_cost(head, tour_.earliest(head));
    tail = std::exchange(head, tour_.next(head));
  }
  return total;
}

void Inserter::try_after(int stop, int after, Choice &best) {
  const int before = tour_.next(after);
  double cost = detour(after, stop, before);
  if (cost >= best.cost)
    return;
  depot_ = tour_.depot_of(after);
  if (network_.stops[stop].partner >= 0)
    return try_pair_after(stop, after, best);
  Values values;
  if (!travel(after, stop, tour_.earliest(after), values) || !fits_before(stop, before, values) ||
      !may_join(stop, after) || !keeps_budgets(after, stop, before) ||
      !keeps_precedences(stop, after, before) || dice_.chance(kBlinkChance))
    return;
  cost += ramp_cost(stop, values.data());
  cost += delay_cost(stop, before, values, best.cost - cost);
  if (cost < best.cost)
    best = {cost, after};
}

// Carries the changed values along the route, and tries the partner after each stop.
void Inserter::try_pair_after(int stop, int after, Choice &best) {
  const int partner = network_.stops[stop].partner;
  Values values, at_partner;
  if (!travel(after, stop, tour_.earliest(after), values) || !may_join(stop, after) ||
      !may_join(partner, after))
    return;
  double cost = detour(after, stop, tour_.next(after)) + ramp_cost(stop, values.data());
  for (int tail = stop, head = tour_.next(after);; tail = std::exchange(head, tour_.next(head))) {
    double total = cost + detour(tail, partner, head);
    if (total < best.cost && travel(tail, partner, values.data(), at_partner) &&
        fits_before(partner, head, at_partner) && !dice_.chance(kBlinkChance)) {
      total += ramp_cost(partner, at_partner.data());
      total += delay_cost(partner, head, at_partner, best.cost - total);
      if (total < best.cost)
        best = {total, after, tail};
    }
    if (network_.stops[head].is_depot || !travel(tail, head, values.data(), values))
      return;
    cost += ramp_cost(head, values.data()) - ramp_cost(head, tour_.earliest(head));
  }
}

bool Inserter::insert(int stop) {
  const Network::Stop &joining = network_.stops[stop];
  double loops = guide(stop, stop);
  if (joining.partner >= 0)
    loops += guide(joining.partner, joining.partner);
  // An optional stop may pay only together with its neighbours, so it may lose a little.
  const double loss = dice_.chance(0.2) ? typical_detour_ * dice_.real() : 0;
  Choice best{joining.is_optional ? std::min(loops + loss, Network::kMissing / 2)
                                  : Network::kMissing / 2};
  if (network_.size() > kMostScanned && !has_ramps_ && joining.partner < 0) {
    size_t tried = 0;
    for (int other : neighbours[stop])
      if (tour_.has(other)) {
        try_after(stop, other, best), try_after(stop, tour_.previous(other), best);
        if (++tried >= kTriedNeighbours)
          break;
      }
    for (int depot : depots_)
      try_after(stop, depot, best), try_after(stop, tour_.previous(depot), best);
    work_ += int64_t(tried + depots_.size());
  }
  if (best.after < 0) {
    int after = depots_[0], count = 0;
    do
      try_after(stop, after, best), ++count;
    while ((after = tour_.next(after)) != depots_[0]);
    work_ += count / 2;
  }
  if (best.after < 0)
    return false;
  if (std::abs(best.cost) < Network::kMissing / 4)
    typical_detour_ += (std::max(best.cost, 0.) - typical_detour_) / 64;
  tour_.insert(stop, best.after);
  if (joining.partner >= 0)
    tour_.insert(joining.partner, best.partner_after);
  return true;
}

} // namespace sequences
