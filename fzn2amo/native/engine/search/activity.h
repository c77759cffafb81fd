// Which variables took part in recent conflicts.
#pragma once

#include "engine/fact.h"
#include "parameters.h"

inline const double &activity_growth = real_parameter("search.activity_growth");

class Activity {
public:
  explicit Activity(uint64_t seed) : noise_(seed) {}

  void bump(Var var) {
    std::vector<double> &scores = is_integer(var) ? integer_scores_ : scores_;
    const int index = is_integer(var) ? integer_index(var) : var >> 1;
    if (size_t(index) >= scores.size()) {
      scores.resize(size_t(index) + 1);
      places_.resize(scores_.size(), kOutside);
    }
    // The seed decides between variables that took part in the same conflicts.
    noise_ = noise_ * 6364136223846793005 + 1442695040888963407;
    scores[index] += step_ * (1 + double(noise_ >> 40) * kNoise);
    if (!is_integer(var) && places_[index] != kOutside)
      sift_up(places_[index]);
  }

  void age() {
    step_ *= activity_growth;
    if (step_ < kLargest)
      return;
    step_ /= kLargest;
    for (auto *scores : {&scores_, &integer_scores_})
      for (double &score : *scores)
        score /= kLargest;
  }

  // In units of the latest conflict.
  double of(Var var) const {
    const std::vector<double> &scores = is_integer(var) ? integer_scores_ : scores_;
    const size_t index = size_t(is_integer(var) ? integer_index(var) : var >> 1);
    return index < scores.size() ? scores[index] / step_ : 0;
  }

  // A Boolean that was never bumped stays out of the heap.
  void offer(Lit lit) {
    const int index = lit >> 1;
    if (size_t(index) >= scores_.size() || places_[index] != kOutside || scores_[index] == 0)
      return;
    heap_.push_back(index);
    sift_up(int(heap_.size()) - 1);
  }

  // The most active Boolean, or `kNoLit`.
  Lit pop() {
    if (heap_.empty())
      return kNoLit;
    const int top = heap_.front(), last = heap_.back();
    heap_.pop_back();
    places_[top] = kOutside;
    if (!heap_.empty())
      sift_down(last);
    return 2 * top;
  }

private:
  static constexpr int kOutside = -1;
  static constexpr double kLargest = 1e100, kNoise = 1e-13;

  void put(int index, int place) { places_[heap_[place] = index] = place; }

  void sift_up(int place) {
    const int index = heap_[place];
    for (; place > 0 && scores_[heap_[(place - 1) / 2]] < scores_[index]; place = (place - 1) / 2)
      put(heap_[(place - 1) / 2], place);
    put(index, place);
  }

  void sift_down(int index) {
    int place = 0;
    for (int child = 1; child < int(heap_.size()); place = child, child = 2 * child + 1) {
      child += child + 1 < int(heap_.size()) && scores_[heap_[child + 1]] > scores_[heap_[child]];
      if (scores_[heap_[child]] <= scores_[index])
        break;
      put(heap_[child], place);
    }
    put(index, place);
  }

  std::vector<double> scores_, integer_scores_;
  std::vector<int> heap_, places_;
  double step_ = 1;
  uint64_t noise_;
};
