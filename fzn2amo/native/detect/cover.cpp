// Greedy clique covers of one sum. The paper's cover takes vertices by descending degree, and
// breaks ties by the weight that is most common in the clique. A second cover takes them by
// descending weight, which narrows the range of the sum. The one that promises the smaller decision
// diagram wins.
#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "detect/mutex_graph.h"

namespace {

using Vertices = std::vector<int>;

// Vertex 2i is the sum's literal i, and vertex 2i + 1 its negation.
struct Subgraph {
  std::vector<Vertices> edges;
  std::vector<std::vector<int>> cliques_of;
  std::vector<Vertices> cliques;
  Weights weights;

  template <class Visit> void for_each_neighbour(int vertex, Visit visit) const {
    for (int other : edges[vertex])
      visit(other);
    for (int clique : cliques_of[vertex])
      for (int other : cliques[clique])
        visit(other);
  }

  int64_t degree(int vertex) const {
    size_t count = edges[vertex].size();
    for (int clique : cliques_of[vertex])
      count += cliques[clique].size() - 1;
    return int64_t(count);
  }
};

// Vertices with a greater key come first.
std::vector<Vertices> greedy_cover(const Subgraph &graph, const Weights &keys) {
  auto before = [&](int a, int b) { return std::pair(-keys[a], a) < std::pair(-keys[b], b); };
  Vertices order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, before);

  std::vector<bool> covered(keys.size() / 2);
  std::vector<int> adjacent_to(keys.size(), -1);
  std::vector<Vertices> cover;
  for (int vertex : order) {
    if (covered[vertex / 2])
      continue;
    Vertices clique, candidates;
    std::unordered_map<int64_t, int> popularity;
    graph.for_each_neighbour(vertex, [&](int other) {
      if (!covered[other / 2])
        candidates.push_back(other);
    });
    std::ranges::sort(candidates, before);
    while (true) {
      clique.push_back(vertex);
      covered[vertex / 2] = true;
      ++popularity[graph.weights[vertex]];
      graph.for_each_neighbour(vertex, [&](int other) { adjacent_to[other] = vertex; });
      std::erase_if(candidates, [&](int v) { return covered[v / 2] || adjacent_to[v] != vertex; });
      if (candidates.empty())
        break;
      int best = -1;
      for (int candidate : candidates) {
        if (keys[candidate] != keys[candidates.front()])
          break;
        const auto found = popularity.find(graph.weights[candidate]);
        if (const int count = found == popularity.end() ? 0 : found->second; count > best)
          best = count, vertex = candidate;
      }
    }
    cover.push_back(std::move(clique));
  }
  return cover;
}

// Layers times width.
double promised_size(const Subgraph &graph, const std::vector<Vertices> &cover) {
  double range = 0;
  for (const Vertices &clique : cover) {
    int64_t least = 0, most = 0;
    for (int vertex : clique) {
      least = std::min(least, graph.weights[vertex]);
      most = std::max(most, graph.weights[vertex]);
    }
    range += double(most) - double(least);
  }
  return range * double(cover.size());
}

} // namespace

std::vector<Literals> MutexGraph::cover(const Literals &literals, const Weights &weights) {
  const int size = 2 * int(literals.size());
  auto literal_of = [&](int vertex) {
    return vertex % 2 ? -literals[vertex / 2] : literals[vertex / 2];
  };
  for (int vertex = 0; vertex < size; ++vertex)
    vertex_of_[slot(literal_of(vertex))] = vertex;

  Subgraph graph{
      std::vector<Vertices>(size), std::vector<std::vector<int>>(size), {}, Weights(size)};
  std::unordered_map<int, int> local_clique;
  for (int vertex = 0; vertex < size; ++vertex) {
    const size_t place = slot(literal_of(vertex));
    graph.weights[vertex] = vertex % 2 ? -weights[vertex / 2] : weights[vertex / 2];
    for (Literal neighbour : neighbours_[place])
      if (const int other = vertex_of_[slot(neighbour)]; other >= 0)
        graph.edges[vertex].push_back(other);
    for (int clique : cliques_of_[place]) {
      const auto [entry, is_new] = local_clique.try_emplace(clique, int(graph.cliques.size()));
      if (is_new)
        graph.cliques.emplace_back();
      graph.cliques[entry->second].push_back(vertex);
      graph.cliques_of[vertex].push_back(entry->second);
    }
  }
  for (int vertex = 0; vertex < size; ++vertex)
    vertex_of_[slot(literal_of(vertex))] = -1;

  Weights by_degree(size), by_weight(size);
  for (int vertex = 0; vertex < size; ++vertex)
    by_degree[vertex] = graph.degree(vertex);
  for (int vertex = 0; vertex < size; ++vertex)
    by_weight[vertex] =
        by_degree[vertex] < by_degree[vertex ^ 1] ? 0 : std::abs(weights[vertex / 2]);
  std::vector<Vertices> best = greedy_cover(graph, by_degree);
  if (best.size() < literals.size())
    if (auto other = greedy_cover(graph, by_weight);
        promised_size(graph, other) < promised_size(graph, best))
      best = std::move(other);

  // The model's own order tends to keep related literals close.
  std::ranges::sort(best, {}, [](const Vertices &clique) { return std::ranges::min(clique); });
  std::vector<Literals> cliques(best.size());
  for (size_t i = 0; i < best.size(); ++i)
    for (int vertex : best[i])
      cliques[i].push_back(literal_of(vertex));
  return cliques;
}
