// Cover cuts, lifted over groups.
//
// If one member from each of some groups is too heavy together, then not all of those groups can
// reach such a weight. The other groups then join the cut in turn, each member with the greatest
// coefficient that the groups before it allow. Members of one group never add up, so each gets the
// coefficient that it would get alone.
#include <map>

#include "relax/cuts/cuts.h"

namespace {

// Lifting takes quadratic time, and a cut from a larger cover cuts little.
constexpr size_t kLargestCover = 200;

struct Member {
  int column;
  bool is_negated;
  int64_t weight;
  double value;
};
using Group = std::vector<Member>; // heaviest first

bool is_binary(const Column &column) { return column.root_low >= 0 && column.root_high <= 1; }

bool is_group(const Program &program, const Row &row) {
  return row.limit == 1 && std::ranges::all_of(row.entries, [&](Row::Entry entry) {
           return entry.weight == 1 && is_binary(program.columns[entry.column]);
         });
}

// The row as groups of positive weights, and the room that they have.
std::vector<Group> split(const Program &program, const Row &row, const std::vector<int> &group_of,
                         int64_t &room) {
  std::map<int, Group> groups;
  room = row.limit;
  for (const auto [index, weight] : row.entries) {
    const Column &column = program.columns[index];
    if (!is_binary(column)) {
      room -= weight * (weight > 0 ? column.root_low : column.root_high);
    } else if (weight < 0) {
      room -= weight;
      groups[~index].push_back({index, true, -weight, 1 - column.value});
    } else {
      groups[group_of[index] < 0 ? ~index : group_of[index]].push_back(
          {index, false, weight, column.value});
    }
  }
  std::vector<Group> result;
  for (auto &[_, group] : groups) {
    std::ranges::stable_sort(group, std::greater(), &Member::weight);
    result.push_back(std::move(group));
  }
  return result;
}

// A group that the point nearly takes to this weight.
struct Level {
  const Group *group;
  int64_t weight;
  double missing; // the share of the group that is lighter
};

// A cut, and the least weight at which its groups reach each value.
class Lifting {
public:
  int64_t most_within(int64_t room) const {
    return std::ranges::upper_bound(lightest_, room) - lightest_.begin() - 1;
  }

  template <class Coefficient> void add(const Group &group, Coefficient coefficient_of) {
    Weights next = lightest_;
    for (const Member &member : group) {
      const int64_t coefficient = std::min(coefficient_of(member), kLargestCoefficient);
      if (coefficient <= 0)
        continue;
      cut_.entries.push_back({member.column, member.is_negated ? -coefficient : coefficient});
      cut_.limit -= member.is_negated * coefficient;
      next.resize(std::max(next.size(), lightest_.size() + size_t(coefficient)), INT64_MAX);
      for (int64_t value = 1; value < std::ssize(lightest_) + coefficient; ++value)
        next[value] = std::min(next[value], lightest_[std::max<int64_t>(value - coefficient, 0)] +
                                                member.weight);
      work += std::ssize(next) / 4;
    }
    lightest_ = std::move(next);
  }

  void lift(const Group &group, int64_t room) {
    const int64_t limit = most_within(room);
    add(group, [&](const Member &member) {
      return limit - std::max<int64_t>(most_within(room - member.weight), 0);
    });
  }

  // What no room that is still to come can reach needs no weight.
  void forget_beyond(int64_t room) { lightest_.resize(size_t(most_within(room)) + 1); }

  Row finish(int64_t room) {
    cut_.limit += most_within(room);
    return std::move(cut_);
  }

  int64_t work = 0;

private:
  static constexpr int64_t kLargestCoefficient = 50;
  Weights lightest_{0}; // ascending
  Row cut_{{}, 0, false, true};
};

// The groups that the point takes whole are held at first, and let go once the rest of the cover
// and the other fractional groups are in the cut.
void add_lifted_cut(const std::vector<Group> &groups, std::span<const Level> levels, size_t size,
                    const int64_t room, std::vector<Row> &cuts, int64_t &work) {
  size_t held = 0;
  int64_t left = room;
  for (; held + 1 < size && levels[held].missing < 1e-6; ++held)
    left -= levels[held].weight;
  Lifting lifting;
  std::vector<bool> is_in(groups.size());
  for (size_t place = held; place < levels.size(); ++place) {
    const Level &level = levels[place];
    if (place < size)
      lifting.add(*level.group,
                  [&](const Member &it) { return int64_t(it.weight >= level.weight); });
    else if (level.weight <= left)
      lifting.lift(*level.group, left);
    else
      continue;
    is_in[level.group - groups.data()] = true;
  }
  for (const Level &level : levels.first(held)) {
    lifting.lift(*level.group, left += level.weight);
    lifting.forget_beyond(room);
    is_in[level.group - groups.data()] = true;
  }
  auto lift_once = [&](const Group &group) {
    if (is_in[&group - groups.data()])
      return;
    is_in[&group - groups.data()] = true;
    lifting.lift(group, room);
    lifting.forget_beyond(room);
  };
  for (const Level &level : levels)
    lift_once(*level.group);
  std::ranges::for_each(groups, lift_once);
  cuts.push_back(lifting.finish(room));
  work += lifting.work;
}

// Two covers: by the share that is missing for each unit of weight, and by that share alone.
void add_cuts_of_row(const std::vector<Group> &groups, int64_t room, std::vector<Row> &cuts,
                     int64_t &work) {
  std::vector<Level> levels;
  for (const Group &group : groups) {
    Level level{&group, 0, 1};
    for (const Member &member : group)
      if (member.value > 1e-6 && level.missing > 0.1)
        level = {&group, member.weight, level.missing - member.value};
    if (level.weight)
      levels.push_back(level);
  }
  if (room < 0 || levels.size() > kLargestCover)
    return;
  for (const bool is_by_weight : {true, false}) {
    std::ranges::stable_sort(levels, {}, [&](const Level &level) {
      const double missing = level.missing < 1e-6 ? 0 : level.missing;
      return is_by_weight ? std::pair(missing / double(level.weight), -level.weight)
                          : std::pair(missing, level.weight);
    });
    size_t size = 0;
    int64_t left = room;
    for (; size < levels.size() && left >= 0; ++size)
      left -= levels[size].weight;
    if (left < 0)
      add_lifted_cut(groups, levels, size, room, cuts, work);
  }
}

} // namespace

void add_cover_cuts(const Program &program, std::vector<Row> &cuts, int64_t &work) {
  std::vector<int> group_of(program.columns.size(), -1), knapsacks;
  for (int index = 0; index < int(program.rows.size()); ++index) {
    const Row &row = program.rows[index];
    work += int64_t(row.entries.size());
    if (!is_group(program, row)) {
      if (!row.is_cut && row.entries.size() > 2 && program.efficacy(row) > -1e-6)
        knapsacks.push_back(index);
      continue;
    }
    for (const Row::Entry entry : row.entries)
      if (group_of[entry.column] < 0)
        group_of[entry.column] = index;
  }
  for (int index : knapsacks) {
    int64_t room;
    const std::vector<Group> groups = split(program, program.rows[index], group_of, room);
    add_cuts_of_row(groups, room, cuts, work);
    work += 30 * int64_t(program.rows[index].entries.size());
  }
}
