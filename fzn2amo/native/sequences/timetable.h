// How much of a cumulative resource is left over time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace sequences {

class Timetable {
public:
  explicit Timetable(int64_t capacity)
      : steps_{{-kEnd, capacity, -1}, {kEnd, std::numeric_limits<int64_t>::max(), -1}} {}

  // The first start from this one on that has room. The amount is at most the capacity.
  // If that is later, `blocker` becomes a task that ends then.
  int64_t fit(int64_t start, int64_t duration, int64_t amount, int &blocker, int64_t &work) const {
    const Step *const first = &steps_[step_at(start)], *step = first;
    for (; step->time < start + duration; ++step)
      if (step->room < amount) {
        start = step[1].time;
        blocker = step[1].ended;
      }
    work += 2 + (step - first) / 4;
    return start;
  }

  void take(int64_t start, int64_t duration, int64_t amount, int task, int64_t &work) {
    size_t place = split(step_at(start), start);
    for (; steps_[place].time < start + duration; ++place) {
      split(place, std::min(steps_[place + 1].time, start + duration));
      steps_[place].room -= amount;
    }
    steps_[place].ended = task;
    work += 5 + int64_t(steps_.size() - place) / 32;
  }

private:
  static constexpr int64_t kEnd = int64_t(1) << 62;
  struct Step {
    int64_t time, room;
    int ended; // a task that ends at this time, or -1
  };

  // Most tasks go near the end, so the search gallops from there.
  size_t step_at(int64_t time) const {
    size_t above = steps_.size() - 1, stride = 2;
    for (; above > stride && steps_[above - stride].time > time; stride *= 2)
      above -= stride;
    const auto from = steps_.begin() + std::ptrdiff_t(above > stride ? above - stride : 0);
    const auto to = steps_.begin() + std::ptrdiff_t(above);
    return size_t(std::ranges::upper_bound(from, to, time, {}, &Step::time) - steps_.begin()) - 1;
  }

  // Gives the step that begins at this time, which lies in the given one or at its end.
  size_t split(size_t place, int64_t time) {
    if (steps_[place].time == time)
      return place;
    if (steps_[place + 1].time != time)
      steps_.insert(steps_.begin() + std::ptrdiff_t(place) + 1, {time, steps_[place].room, -1});
    return place + 1;
  }

  std::vector<Step> steps_;
};

} // namespace sequences
