// Boxes do not overlap. This is for more boxes than can have a literal for each way in which two of
// them can be apart: it enforces a way once it is the only one that a pair has left.
//
// Unless the constraint is strict, a box with a length of 0 is free.
#include <array>
#include <map>

#include "engine/propagators/haste.h"
#include "engine/propagators/registration.h"

namespace {

struct Box {
  Operand x, width, y, height;

  const Operand &start(int axis) const { return axis ? y : x; }
  const Operand &length(int axis) const { return axis ? height : width; }
};

} // namespace

template <> struct Argument<Box> : TupleArgument<Box, Operand, Operand, Operand, Operand> {};

namespace {

class NoOverlap : public Propagator {
public:
  NoOverlap(Engine &engine, std::vector<Box> boxes, bool is_strict)
      : Propagator(engine, kScan), boxes_(std::move(boxes)), is_strict_(is_strict),
        cores_(boxes_.size()), is_dirty_(boxes_.size()), haste_(engine, boxes_.size()) {
    engine.has_free_values = true;
    for (int box = 0; box < size(); ++box) {
      for (int axis : {0, 1}) {
        watch_bounds(boxes_[box].start(axis), box);
        watch_bounds(boxes_[box].length(axis), box);
      }
      notice(box);
    }
  }

  bool notice(int box) override {
    if (!std::exchange(is_dirty_[box], true))
      dirty_.push_back(box);
    return true;
  }

  bool propagate() override {
    const int64_t start = domains_.work;
    catch_up();
    checked_.swap(dirty_);
    dirty_.clear();
    for (int box : checked_) {
      is_dirty_[box] = false;
      measure(box);
    }
    const bool holds = std::ranges::all_of(checked_, [&](int box) { return check(box); });
    haste_.charge(start);
    return holds;
  }

  int64_t next_free(int box, Var var, int64_t value) override {
    const int axis = var == boxes_[box].y.var;
    const Operand &start = boxes_[box].start(axis);
    catch_up();
    if (var != start.var || !cores_[box].counts)
      return value;
    return start.at_least(first_fit(box, axis, start.scale * value + start.shift)).bound;
  }

private:
  // On one axis. A box is sure to lie across `latest_start..earliest_end`, if that is a range.
  struct Reach {
    int64_t latest_start, earliest_end;

    bool meets(const Reach &other) const {
      return latest_start < other.earliest_end && other.latest_start < earliest_end;
    }
  };
  struct Core {
    Reach axes[2];
    bool counts, is_listed;
  };

  int size() const { return int(boxes_.size()); }

  void catch_up() {
    if (std::exchange(dive_, engine_.backtracks) == engine_.backtracks)
      return;
    narrow_.clear();
    full_.clear();
    for (int box = 0; box < size(); ++box) {
      cores_[box].is_listed = false;
      measure(box);
    }
  }

  void measure(int box) {
    Core &core = cores_[box];
    core.counts = true;
    for (int axis : {0, 1}) {
      const Operand &start = boxes_[box].start(axis);
      const int64_t length = domains_.lb(boxes_[box].length(axis));
      core.axes[axis] = {domains_.ub(start), domains_.lb(start) + length};
      core.counts &= is_strict_ || length > 0 || domains_.ub(boxes_[box].length(axis)) < 0;
    }
    const bool is_narrow = core.axes[0].meets(core.axes[0]) || core.axes[1].meets(core.axes[1]);
    if (core.counts && is_narrow && !std::exchange(core.is_listed, true))
      narrow_.push_back(box);
    domains_.work += 6;
  }

  // Two boxes can be sure to meet on an axis only if one of them is narrow.
  bool check(int box) {
    const Core &core = cores_[box];
    const int count = !core.counts ? 0 : core.is_listed ? size() : int(narrow_.size());
    const int needed = haste_.is_on() ? 2 : 1;
    domains_.work += count / 3;
    for (int place = 0; place < count; ++place) {
      const int other = core.is_listed ? place : narrow_[place];
      const Core &rival = cores_[other];
      const bool on_x = core.axes[0].meets(rival.axes[0]), on_y = core.axes[1].meets(rival.axes[1]);
      if (on_x + on_y >= needed && other != box && rival.counts &&
          !separate(boxes_[box], boxes_[other], on_x))
        return false;
    }
    return true;
  }

  bool can_precede(const Box &first, const Box &second, int axis) const {
    return domains_.lb(first.start(axis)) + domains_.lb(first.length(axis)) <=
           domains_.ub(second.start(axis));
  }

  void rule_out(const Box &first, const Box &second, int axis) {
    const int64_t length = domains_.lb(first.length(axis)),
                  latest = domains_.ub(second.start(axis));
    because_.insert(because_.end(),
                    {first.start(axis).at_least(latest - length + 1),
                     first.length(axis).at_least(length), second.start(axis).at_most(latest)});
  }

  // The two meet on the other axis.
  bool separate(const Box &one, const Box &other, int axis) {
    domains_.work += 4;
    const bool one_leads = can_precede(one, other, axis);
    if (one_leads && can_precede(other, one, axis))
      return true;
    const Box &first = one_leads ? one : other, &second = one_leads ? other : one;
    const Operand &start = first.start(axis), &length = first.length(axis);
    const Operand &later = second.start(axis);
    const int64_t earliest = domains_.lb(start), least = domains_.lb(length);
    const int64_t latest = domains_.ub(later);
    if (earliest + least <= domains_.lb(later) && domains_.ub(start) + least <= latest &&
        earliest + domains_.ub(length) <= latest)
      return true;
    because_.clear();
    for (const Operand &side : {one.width, one.height, other.width, other.height})
      if (!is_strict_ && domains_.ub(side) < 0)
        because_.push_back(side.at_most(-1));
    rule_out(one, other, !axis);
    rule_out(other, one, !axis);
    rule_out(second, first, axis);
    because_.insert(because_.end(), {length.at_least(least), start.at_least(earliest)});
    if (!infer(later.at_least(earliest + least)))
      return false;
    because_.back() = later.at_most(latest);
    if (!infer(start.at_most(latest - least)))
      return false;
    because_.push_back(start.at_least(earliest));
    return infer(length.at_most(latest - earliest));
  }

  // The first start from `from` on at which the box finds a place along the other axis.
  int64_t first_fit(int box, int axis, int64_t from) {
    const Box &placed = boxes_[box];
    const int64_t length = domains_.lb(placed.length(axis));
    const Reach &across = cores_[box].axes[!axis];
    if (domains_.is_fixed(placed.start(!axis).var))
      return first_gap(box, axis, across, from).first;
    // What was full for a box of the same size and freedom is still full.
    const bool is_typical = !cores_[box].is_listed;
    const int64_t lowest = domains_.lb(placed.start(!axis));
    auto &[known_from, known_to] =
        full_[{axis, length, lowest, across.earliest_end, across.latest_start}];
    const bool is_known = is_typical && known_from <= from && from < known_to;
    int64_t start = is_known ? known_to : from;
    while (start <= cores_[box].axes[axis].latest_start) {
      const auto [place, next] = first_gap(box, !axis, {start, start + length}, lowest);
      if (place <= across.latest_start)
        break;
      start = next;
    }
    if (is_typical)
      known_from = is_known ? known_from : from, known_to = start;
    return start;
  }

  // The first free start along a strip, and the least end across it of a box that was in the way.
  std::pair<int64_t, int64_t> first_gap(int box, int axis, Reach strip, int64_t start) {
    int64_t next = INT64_MAX;
    in_strip_.clear();
    for (int other : narrow_)
      if (const Core &rival = cores_[other];
          other != box && rival.axes[!axis].meets(strip) && rival.axes[axis].earliest_end > start) {
        in_strip_.push_back(rival.axes[axis]);
        next = std::min(next, rival.axes[!axis].earliest_end);
      }
    std::ranges::sort(in_strip_, {}, &Reach::latest_start);
    domains_.work += int64_t(narrow_.size() / 3 + 3 * in_strip_.size());
    const int64_t length = domains_.lb(boxes_[box].length(axis));
    for (const Reach &reach : in_strip_)
      if (reach.meets({start, start + length}))
        start = reach.earliest_end;
    return {start, next};
  }

  const std::vector<Box> boxes_;
  const bool is_strict_;
  std::vector<Core> cores_; // as they were at some time of this dive
  std::vector<int> narrow_; // the boxes that are sure to lie across some range of an axis
  std::vector<int> dirty_, checked_;
  std::vector<char> is_dirty_;
  std::vector<Reach> in_strip_;
  std::map<std::array<int64_t, 5>, std::pair<int64_t, int64_t>> full_;
  int64_t dive_ = -1;
  Haste haste_;
};

const Registration<NoOverlap, std::vector<Box>, bool> registration("add_no_overlap");

} // namespace
