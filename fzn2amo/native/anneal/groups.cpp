// A matrix of Booleans with a group in each row becomes an array of integers. Every spelling of an
// assignment thus gets the same moves.

#include <set>

#include "anneal/simplify.h"

namespace anneal {
namespace {

// A constraint on how many of some Boolean decisions hold.
struct Count {
  int row;
  std::vector<int> members; // their nodes, ascending
  Range allowed;
};

std::optional<Count> count_of(const Graph &graph, int row) {
  const Node &node = graph.nodes[row];
  if (node.kind != Kind::sum || !node.is_constraint() || node.terms.size() < 2)
    return std::nullopt;
  Expr sum = node.constant;
  for (const Term &term : node.terms) { // two members may share a node with their mutex
    const Node &input = graph.nodes[term.node];
    if (term.shape != Shape::line || (input.kind == Kind::sum && input.terms.size() != 2))
      return std::nullopt;
    Expr part = input.constant;
    part.terms = input.kind == Kind::sum ? input.terms : std::vector<Term>{{term.node}};
    sum.add(term.weight, part);
  }
  combine(sum.terms);
  if (sum.terms.size() < 2)
    return std::nullopt;
  Count count{row, {}, {}};
  const int64_t weight = sum.terms[0].weight;
  for (const Term &term : sum.terms) {
    const Node &input = graph.nodes[term.node];
    if (term.shape != Shape::line || term.weight != weight || input.kind != Kind::decision ||
        input.bounds != Range{0, 1})
      return std::nullopt;
    count.members.push_back(term.node);
  }
  int64_t lo = node.required.lo - sum.constant, hi = node.required.hi - sum.constant;
  if (weight < 0)
    std::swap(lo, hi);
  count.allowed = Range{ceil_div(lo, weight), floor_div(hi, weight)} & Range{0, kOpen};
  return count.allowed.lo <= 1 && count.allowed.hi >= 1 ? std::optional(count) : std::nullopt;
}

// A clause whose members exclude each other in pairs is a group too.
void add_pairwise_limits(std::vector<Count> &counts) {
  std::set<std::pair<int, int>> mutexes;
  for (const Count &count : counts)
    if (count.members.size() == 2 && count.allowed.hi == 1)
      mutexes.emplace(count.members[0], count.members[1]);
  const auto is_clique = [&](const std::vector<int> &members) {
    for (size_t second = 1; second < members.size(); ++second)
      for (size_t first = 0; first < second; ++first)
        if (!mutexes.contains({members[first], members[second]}))
          return false;
    return true;
  };
  for (Count &count : counts)
    if (count.allowed.lo == 1 && is_clique(count.members))
      count.allowed.hi = 1;
}

class Merger {
public:
  explicit Merger(Builder &builder) : builder_(builder), graph_(builder.graph) {}

  void merge(const Count &count) {
    std::vector<Decision> members;
    for (int node : count.members) {
      if (graph_.nodes[node].kind != Kind::decision)
        return;
      members.push_back(graph_.decisions[graph_.nodes[node].decision]);
    }
    if (std::ranges::any_of(members, [](const Decision &x) { return x.domain.hull().lo == 1; }))
      return;
    std::ranges::stable_sort(members, {}, &Decision::offset);
    const unsigned axes = axes_of(members);
    Group group;
    Domain labels(Range{count.allowed.lo ? 0 : Group::kNoMember, Group::kNoMember});
    for (const Decision &member : members) {
      const int64_t label = axes ? projected(member, axes) : std::ssize(group.members);
      group.members.push_back({member.node, label});
      if (member.domain.contains(1))
        labels.append({label, label});
    }
    if (labels.size() < 2)
      return;
    const Expr choice = builder_.decision(labels);
    group.node = choice.terms[0].node;
    for (const auto [node, label] : group.members) {
      const Expr holds = builder_.equals(choice, label);
      graph_.nodes[node] = {Kind::sum, {0, 1}, kAnything, holds.constant, holds.terms};
    }
    graph_.nodes[count.row].required = kAnything;
    graph_.groups.push_back(std::move(group));
    if (axes)
      place(members[0], axes);
  }

private:
  // Those along which the members differ, as bits; none unless they share a grid.
  unsigned axes_of(const std::vector<Decision> &members) const {
    unsigned axes = 0;
    for (const Decision &member : members) {
      if (member.grid < 0 || member.grid != members[0].grid)
        return 0;
      for (unsigned axis = 0; axis < graph_.grids[member.grid].sizes.size(); ++axis)
        axes |= unsigned(projected(member, 1u << axis) != projected(members[0], 1u << axis))
                << axis;
    }
    return axes;
  }

  // The offset in a grid that has only these axes.
  int projected(const Decision &member, unsigned axes) const {
    const Grid &grid = graph_.grids[member.grid];
    int offset = 0;
    for (int axis = 0; axis < std::ssize(grid.sizes); ++axis)
      if (axes >> axis & 1)
        offset = offset * grid.sizes[axis] + member.offset / grid.stride(axis) % grid.sizes[axis];
    return offset;
  }

  // Puts the newest decision in the grid of the axes that its members have in common.
  void place(const Decision &member, unsigned axes) {
    const auto [found, is_new] = grids_.try_emplace({member.grid, axes}, int(graph_.grids.size()));
    if (is_new) {
      Grid grid;
      size_t cells = 1;
      for (int axis = 0; const int size : graph_.grids[member.grid].sizes)
        if (!(axes >> axis++ & 1))
          grid.sizes.push_back(size), cells *= size_t(size);
      grid.cells.assign(cells, -1);
      graph_.grids.push_back(std::move(grid));
    }
    Grid &grid = graph_.grids[found->second];
    const int offset = projected(member, ~axes);
    if (grid.sizes.empty() || grid.cells[offset] >= 0)
      return;
    grid.cells[offset] = int(graph_.decisions.size()) - 1;
    graph_.decisions.back().grid = found->second;
    graph_.decisions.back().offset = offset;
  }

  Builder &builder_;
  Graph &graph_;
  std::map<std::pair<int, unsigned>, int> grids_;
};

} // namespace

void merge_groups(Builder &builder) {
  Graph &graph = builder.graph;
  std::vector<Count> counts;
  for (int row = 0; row < std::ssize(graph.nodes); ++row)
    if (std::optional<Count> count = count_of(graph, row))
      counts.push_back(std::move(*count));
  add_pairwise_limits(counts);
  Merger merger(builder);
  for (const Range allowed : {Range{1, 1}, Range{0, 1}})
    for (const Count &count : counts)
      if (count.allowed == allowed && (allowed.lo || count.members.size() > 2))
        merger.merge(count);

  std::vector<int> group_of(graph.nodes.size(), -1);
  for (const Group &group : graph.groups)
    for (const Group::Member &member : group.members)
      group_of[member.node] = group.node;
  for (const Count &count : counts) {
    const int group = group_of[count.members[0]];
    if (count.allowed.lo == 0 && group >= 0 &&
        std::ranges::all_of(count.members, [&](int node) { return group_of[node] == group; }))
      graph.nodes[count.row].required = kAnything;
  }
}

} // namespace anneal
