// Cover cuts, lifted over groups.
//
// If one member from each of some groups is too heavy together, then not all of those groups can
// reach such a weight: each counts with every member that is at least as heavy.
#include <map>

#include "relax/program.h"

namespace {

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

void add_cover_cut(const std::vector<Group> &groups, int64_t room, std::vector<Row> &cuts) {
  struct Level {
    const Group *group;
    int64_t weight;
    double missing; // the share of the group that is lighter
  };
  std::vector<Level> levels;
  for (const Group &group : groups) {
    Level level{&group, 0, 1};
    for (const Member &member : group)
      if (member.value > 1e-6 && level.missing > 0.1)
        level = {&group, member.weight, level.missing - member.value};
    if (level.weight)
      levels.push_back(level);
  }
  std::ranges::stable_sort(levels, {},
                           [](const Level &own) { return own.missing / double(own.weight); });
  size_t size = 0;
  for (; size < levels.size() && room >= 0; ++size)
    room -= levels[size].weight;
  if (room >= 0 || size == 0)
    return;
  levels.resize(size);

  const int64_t heaviest = std::ranges::max(levels, {}, &Level::weight).weight;
  Row cut{{}, int64_t(size) - 1, false, true};
  for (const Group &group : groups) {
    const auto own = std::ranges::find(levels, &group, &Level::group);
    for (const Member &member : group)
      if (member.weight >= (own == levels.end() ? heaviest : own->weight)) {
        cut.entries.push_back({member.column, member.is_negated ? -1 : 1});
        cut.limit -= member.is_negated;
      }
  }
  cuts.push_back(std::move(cut));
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
    add_cover_cut(groups, room, cuts);
    work += 30 * int64_t(program.rows[index].entries.size());
  }
}
