#include "local/tours.h"

#include <numeric>

namespace {

constexpr size_t kNearest = 8;
constexpr int kLongestKick = 30;

} // namespace

Tours::Tours(Engine &engine, std::vector<std::vector<Arc>> arcs, const std::vector<Weights> &costs,
             uint64_t seed)
    : engine_(engine), work_(engine.domains.work), arcs_(std::move(arcs)), random_(uint32_t(seed)),
      order_(arcs_.size()), places_(arcs_.size()) {
  double dearest = 1;
  for (const Weights &row : costs)
    for (int64_t weight : row)
      dearest = std::max(dearest, std::abs(double(weight)));
  costs_.assign(arcs_.size() * arcs_.size(), 2 * dearest * size()); // of an arc that is missing
  for (int tail = 0; tail < size(); ++tail) {
    std::vector<int> &heads = nearest_.emplace_back();
    for (size_t place = 0; place < arcs_[tail].size(); ++place) {
      heads.push_back(arcs_[tail][place].head);
      costs_[size_t(tail) * arcs_.size() + heads.back()] = double(costs[tail][place]);
    }
    std::ranges::stable_sort(heads, {}, [&](int head) { return cost(tail, head); });
    heads.resize(std::min(heads.size(), kNearest));
    for (int head = 0; head < tail; ++head)
      is_symmetric_ = is_symmetric_ && cost(tail, head) == cost(head, tail);
  }
  std::iota(order_.begin(), order_.end(), 0);
  renumber();
  unsettled_ = order_;
  shortest_ = length();
  work_ += 4 * std::ssize(costs_);
}

double Tours::length() const {
  double total = 0;
  for (int node : order_)
    total += cost(node, next(node));
  work_ += size() / 2;
  return total;
}

void Tours::renumber() {
  for (int place = 0; place < size(); ++place)
    places_[order_[place]] = place;
  work_ += size() / 4;
}

void Tours::adopt_best() {
  auto is_taken = [&](const Arc &arc) { return engine_.best.meets(truth(arc.lit)); };
  for (int place = 1; place < size(); ++place)
    order_[place] = std::ranges::find_if(arcs_[order_[place - 1]], is_taken)->head;
  renumber();
  unsettled_ = order_;
  shortest_ = length();
}

void Tours::swap_stretches(int node, int first, int second) {
  std::ranges::rotate(order_, order_.begin() + places_[node]);
  for (int place : {0, first, second})
    unsettled_.insert(unsettled_.end(), {order_[place], order_[(place + 1) % size()]});
  std::rotate(order_.begin() + 1, order_.begin() + first + 1, order_.begin() + second + 1);
  renumber();
}

void Tours::reverse_stretch(int node, int last) {
  std::ranges::rotate(order_, order_.begin() + places_[node]);
  for (int place : {0, last})
    unsettled_.insert(unsettled_.end(), {order_[place], order_[(place + 1) % size()]});
  std::reverse(order_.begin() + 1, order_.begin() + last + 1);
  renumber();
}

// Replaces the arc from `node` by a cheaper one to `near`, and closes the tour again.
bool Tours::improve_from(int node) {
  const int after = next(node);
  for (int near : nearest_[node]) {
    const double gain = cost(node, after) - cost(node, near);
    if (gain <= 0)
      break;
    work_ += 12;
    if (is_symmetric_ && gain + cost(near, next(near)) > cost(after, next(near))) {
      reverse_stretch(node, distance(node, near));
      return true;
    }
    const int before = previous(near);
    for (int rejoined : nearest_[before]) {
      const double more = gain + cost(before, near) - cost(before, rejoined);
      const int last = previous(rejoined);
      if (more > 0 && distance(node, last) >= distance(node, near) &&
          more + cost(last, rejoined) > cost(last, after)) {
        swap_stretches(node, distance(node, before), distance(node, last));
        return true;
      }
    }
  }
  return false;
}

// Costs beyond the precision of a double could make moves go in circles, so their number is capped.
void Tours::descend() {
  for (int64_t moves = 0; !unsettled_.empty() && moves < 100 * size(); ++work_) {
    const int node = unsettled_.back();
    unsettled_.pop_back();
    moves += improve_from(node);
  }
  unsettled_.clear();
}

Facts Tours::propose(int64_t work, int64_t) {
  const int64_t last_work = work_ + work;
  descend();
  double current = length();
  auto draw = [&](int count) { return int(random_() % unsigned(count)); };
  for (std::vector<int> kept; work_ < last_work;) {
    if (is_symmetric_) // moves look only forwards
      std::ranges::reverse(order_);
    renumber();
    kept = order_;
    const int reach = std::min(kLongestKick, (size() - 1) / 2), first = 1 + draw(reach);
    swap_stretches(draw(size()), first, first + 1 + draw(reach));
    descend();
    if (const double tried = length(); tried <= current)
      current = tried;
    else
      order_ = kept;
  }
  renumber();
  Facts facts;
  if (current >= shortest_)
    return facts;
  shortest_ = current;
  for (int node : order_)
    if (const auto arc = std::ranges::find(arcs_[node], next(node), &Arc::head);
        arc != arcs_[node].end())
      facts.push_back(truth(arc->lit));
  return facts;
}
