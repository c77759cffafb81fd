// A circuit has fewer arcs within a proper subset of its nodes than that subset has nodes.
#include <numeric>

#include "relax/cuts/cuts.h"

namespace {

using Nodes = std::vector<int>;

double flow_of(const Program &program, const Tour::Arc &arc) {
  const double value = program.columns[arc.column].value;
  return arc.is_negated ? 1 - value : value;
}

std::vector<Nodes> pieces(const Program &program, const Tour &tour) {
  Nodes leaders(size_t(tour.nodes));
  std::iota(leaders.begin(), leaders.end(), 0);
  auto leader = [&](int node) {
    while (leaders[node] != node)
      node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  for (const Tour::Arc &arc : tour.arcs)
    if (flow_of(program, arc) > 1e-6)
      leaders[leader(arc.tail)] = leader(arc.head);
  std::vector<Nodes> found(leaders.size());
  for (int node = 0; node < tour.nodes; ++node)
    found[leader(node)].push_back(node);
  std::erase_if(found, [](const Nodes &nodes) { return nodes.empty(); });
  return found;
}

// The cuts of the phases of Stoer and Wagner's minimum cut that too little flow crosses.
std::vector<Nodes> weak_cuts(const Program &program, const Tour &tour) {
  const size_t size = size_t(tour.nodes);
  std::vector<std::vector<double>> flow(size, std::vector<double>(size));
  for (const Tour::Arc &arc : tour.arcs)
    flow[arc.tail][arc.head] = flow[arc.head][arc.tail] += flow_of(program, arc);
  std::vector<Nodes> merged(size), found;
  Nodes alive(size);
  for (int node = 0; node < tour.nodes; ++node)
    merged[node] = {alive[node] = node};
  for (; alive.size() > 1; alive.pop_back()) {
    std::vector<double> pull(size);
    for (auto next = alive.begin(); next != alive.end(); ++next) {
      std::iter_swap(
          next, std::ranges::max_element(next, alive.end(), {}, [&](int v) { return pull[v]; }));
      for (auto other = next + 1; other != alive.end(); ++other)
        pull[*other] += flow[*next][*other];
    }
    const int last = alive.back(), kept = alive[alive.size() - 2];
    if (pull[last] < 1.95)
      found.push_back(merged[last]);
    merged[kept].insert(merged[kept].end(), merged[last].begin(), merged[last].end());
    for (int node : alive)
      flow[node][kept] = flow[kept][node] += flow[last][node];
  }
  return found;
}

Row cut_of(const Tour &tour, const Nodes &nodes) {
  const bool is_small = 2 * int(nodes.size()) <= tour.nodes; // the other side says the same
  std::vector<bool> is_inside(size_t(tour.nodes), !is_small);
  for (int node : nodes)
    is_inside[node] = is_small;
  Row cut{{}, std::count(is_inside.begin(), is_inside.end(), true) - 1, false, true};
  for (const Tour::Arc &arc : tour.arcs)
    if (is_inside[arc.tail] && is_inside[arc.head]) {
      cut.entries.push_back({arc.column, arc.is_negated ? -1 : 1});
      cut.limit -= arc.is_negated;
    }
  return cut;
}

} // namespace

void add_subtour_cuts(const Program &program, bool is_thorough, std::vector<Row> &cuts,
                      int64_t &work) {
  for (const Tour &tour : program.tours) {
    std::vector<Nodes> subsets = pieces(program, tour);
    if (subsets.size() == 1) {
      subsets = is_thorough ? weak_cuts(program, tour) : std::vector<Nodes>();
      work += is_thorough * int64_t(tour.nodes) * tour.nodes * tour.nodes / 8;
    }
    for (const Nodes &nodes : subsets)
      cuts.push_back(cut_of(tour, nodes));
    work += int64_t(tour.arcs.size() * (1 + subsets.size()) / 2);
  }
}
