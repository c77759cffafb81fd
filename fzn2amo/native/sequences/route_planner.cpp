#include "sequences/route_planner.h"

#include <numeric>

#include "parameters.h"

namespace sequences {

namespace {

const int64_t &first_round = parameter("sequences.first_round");
const int64_t &mean_removed = parameter("sequences.mean_removed");
const double &first_share = real_parameter("sequences.first_route_acceptance");
const double &last_share = real_parameter("sequences.last_route_acceptance");

constexpr int kLongestString = 10, kMovesPerStep = 20;
// How many stops that are out of the tour are tried again in one move.
constexpr size_t kMostRetried = 12;

} // namespace

RoutePlanner::RoutePlanner(Engine &engine, Network network, uint64_t seed)
    : engine_(engine), work_(engine.domains.work), network_(std::move(network)), dice_(seed),
      tour_(network_, work_), inserter_(network_, tour_, dice_, work_),
      cooling_(first_share, last_share, first_round * network_.size()),
      absences_(network_.stops.size(), 1), keys_(network_.stops.size()) {
  auto degree = [&](int stop) {
    const std::span<const Lit> out(&network_.literals[network_.arc(stop, 0)], keys_.size());
    return std::ssize(out) - std::ranges::count(out, kFalseLit);
  };
  int origin = -1;
  for (int stop = 0; stop < network_.size(); ++stop)
    if (!is_depot(stop))
      movable_.push_back(stop);
    else if (origin < 0 || degree(stop) > degree(origin))
      origin = stop;
  for (int stop : movable_) {
    const double far = network_.costs[network_.arc(origin, stop)];
    const int near = inserter_.neighbours[stop].empty() ? stop : inserter_.neighbours[stop][0];
    const Step *steps = network_.steps_on(stop, near);
    keys_[stop] = {-far, far, network_.capacities ? steps[0].latest : 0};
  }
  waiting_ = movable_;
  inserter_.peak_floor = tour_.peak();
  recreate();
  resume(std::vector(tour_.successors()));
}

void RoutePlanner::resume(const std::vector<int> &successors) {
  tour_.assign(successors);
  score_ = tour_.score();
  keep_if_best(score_);
  left_out_.clear();
  routes_ = 0;
  for (int stop : movable_)
    if (tour_.has(stop))
      routes_ += is_depot(tour_.previous(stop));
    else if (!network_.stops[stop].is_optional)
      left_out_.push_back(stop);
}

void RoutePlanner::keep_if_best(Score score) {
  if (score < best) {
    best = score;
    best_successors_ = tour_.successors();
    work_ += network_.size() / 16;
  }
}

// Visits of one depot share their literals, so each is taken once, in turn.
void RoutePlanner::adopt_best() {
  std::vector<int> successors(network_.stops.size());
  std::iota(successors.begin(), successors.end(), 0);
  std::vector<uint8_t> is_reached(successors.size());
  const int origin =
      int(std::ranges::find_if(network_.stops, &Network::Stop::is_depot) - network_.stops.begin());
  is_reached[origin] = 1;
  for (int stop = origin, head = 0; head >= 0; stop = head, work_ += network_.size()) {
    head = -1;
    for (int other = 0; other < network_.size(); ++other)
      if (const Lit lit = network_.literals[network_.arc(stop, other)];
          !is_reached[other] && engine_.best.meets(truth(lit)) &&
          (head < 0 || network_.literals[network_.arc(stop, head)] == kTrueLit))
        head = other;
    successors[stop] = head < 0 ? origin : head;
    if (head >= 0)
      is_reached[head] = 1;
  }
  for (int stop = 0; stop < network_.size(); ++stop)
    if (is_depot(stop) && !is_reached[stop])
      return;
  const std::vector<int> present = tour_.successors();
  resume(successors);
  resume(present);
}

// With the least values too, which propagation may not find if waits are variables.
Facts RoutePlanner::facts() const {
  Facts facts;
  for (int stop = 0; stop < network_.size(); ++stop)
    facts.push_back(truth(network_.literals[network_.arc(stop, best_successors_[stop])]));
  Tour tour(network_, work_);
  tour.assign(best_successors_);
  for (int stop : movable_)
    for (int index = 0; index < network_.capacities && tour.has(stop); ++index)
      if (const Var var = network_.stops[stop].variables[index]; var != Difference::kNoVar)
        if (const double least = tour.earliest(stop)[index]; std::abs(least) < Network::kMissing)
          facts.push_back({var, int64_t(least)});
  return facts;
}

void RoutePlanner::improve(int64_t work) {
  for (const int64_t last_work = work_ + work; work_ < last_work;) {
    const int64_t start = work_;
    for (int count = 0; count < kMovesPerStep; ++count)
      try_move();
    if (cooling_.advance(work_ - start))
      resume(std::vector(best_successors_));
  }
}

void RoutePlanner::try_move() {
  inserter_.peak_floor = tour_.peak() - 1;
  waiting_.clear();
  ruin(!left_out_.empty() && dice_.chance(0.5) ? dice_.among(left_out_) : dice_.among(movable_));
  dice_.shuffle(left_out_);
  const size_t retried = std::min(left_out_.size(), kMostRetried);
  waiting_.insert(waiting_.end(), left_out_.begin(), left_out_.begin() + std::ptrdiff_t(retried));
  recreate();
  waiting_.insert(waiting_.end(), left_out_.begin() + std::ptrdiff_t(retried), left_out_.end());
  std::erase_if(waiting_,
                [&](int stop) { return tour_.has(stop) || network_.stops[stop].is_optional; });
  std::ranges::sort(waiting_);
  waiting_.erase(std::unique(waiting_.begin(), waiting_.end()), waiting_.end());
  const Score score = tour_.score();
  if (accepts(score)) {
    tour_.keep();
    score_ = score;
    left_out_ = waiting_;
    keep_if_best(score);
  } else {
    tour_.undo();
  }
  for (int stop : left_out_)
    ++absences_[stop];
  work_ += 20 + 2 * std::ssize(left_out_);
}

// It is progress to leave out stops that have more often had room.
bool RoutePlanner::accepts(Score score) {
  auto weigh = [&](const std::vector<int> &stops) {
    double total = 0;
    for (int stop : stops)
      total += absences_[stop];
    return total;
  };
  if (!left_out_.empty() && weigh(waiting_) != weigh(left_out_) &&
      score.excess - double(waiting_.size()) <= score_.excess - double(left_out_.size()))
    return score.excess < score_.excess || weigh(waiting_) < weigh(left_out_);
  if (score.excess != score_.excess)
    return score.excess < score_.excess;
  const double rise = score.cost - score_.cost;
  const bool is_accepted = rise <= 0 || rise <= cooling_.slack(dice_);
  if (rise > 0)
    cooling_.note(rise, is_accepted);
  return is_accepted;
}

// One string leaves each of a few routes. If there are few routes, one may lose several.
void RoutePlanner::ruin(int seed) {
  const double longest =
      std::min<double>(kLongestString, double(movable_.size()) / std::max(routes_, 1));
  int strings = 1 + int(dice_.real() * std::max(4 * double(mean_removed) / (1 + longest) - 1, 1.));
  const bool may_repeat = routes_ < 4 || dice_.chance(0.1), is_scattered = dice_.chance(0.1);
  const std::vector<int> &neighbours = inserter_.neighbours[seed];
  ruined_depots_.clear();
  size_t retried = 0;
  for (size_t place = 0; place <= neighbours.size() && strings > 0; ++place, ++work_) {
    const int stop = place == 0     ? seed
                     : is_scattered ? dice_.among(movable_)
                                    : neighbours[place - 1];
    if (!tour_.has(stop)) {
      if (network_.stops[stop].is_optional && retried++ < kMostRetried)
        waiting_.push_back(stop);
    } else if (may_repeat || std::ranges::count(ruined_depots_, tour_.depot_of(stop)) == 0) {
      ruined_depots_.push_back(tour_.depot_of(stop));
      remove_string(stop, 1 + int(dice_.real() * longest));
      --strings;
    }
  }
  for (int count = 0; count < 4; ++count)
    if (const int stop = dice_.among(movable_);
        network_.stops[stop].is_optional && !tour_.has(stop))
      waiting_.push_back(stop);
  for (size_t place = 0; place < waiting_.size(); ++place)
    if (const int partner = network_.stops[waiting_[place]].partner;
        partner >= 0 && tour_.has(partner))
      remove(partner, 1);
}

// Half of the strings keep a few stops in their middle.
void RoutePlanner::remove_string(int stop, int length) {
  int kept = length > 1 && dice_.chance(0.5);
  while (kept > 0 && dice_.chance(0.7))
    ++kept;
  int first = stop, last = stop, span = 1;
  auto extend = [&](int &end, int beyond) { return !is_depot(beyond) && (end = beyond, ++span); };
  for (int before = dice_.below(length + kept); before > 0; --before)
    extend(first, tour_.previous(first));
  while (span < length + kept &&
         (extend(last, tour_.next(last)) || extend(first, tour_.previous(first))))
    ++work_;
  if (span <= length)
    return remove(first, span);
  const int front = 1 + dice_.below(length - 1);
  for (int count = length - front; count > 1; --count)
    last = tour_.previous(last);
  remove(last, length - front);
  remove(first, front);
}

void RoutePlanner::remove(int first, int count) {
  for (int stop = first, left = count; left > 0; --left, stop = tour_.next(stop))
    waiting_.push_back(stop);
  tour_.remove(first, count);
}

void RoutePlanner::recreate() {
  dice_.shuffle(waiting_);
  if (const int order = dice_.below(8); order < 3)
    std::ranges::stable_sort(waiting_, {}, [&](int stop) { return keys_[stop][size_t(order)]; });
  else if (order == 3)
    std::ranges::stable_sort(waiting_, {}, [&](int stop) { return -absences_[stop]; });
  for (int stop : waiting_)
    if (const int first = network_.stops[stop].is_second ? network_.stops[stop].partner : stop;
        !tour_.has(first))
      inserter_.insert(first);
  work_ += 3 * std::ssize(waiting_);
}

} // namespace sequences
