// Greedy clique covers of one sum. The paper's cover takes vertices by descending degree, and
// breaks ties by the weight that is most common in the clique. A second cover takes them by
// descending weight, which narrows the range of the sum. The one that promises the smaller decision
// diagram wins.
#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "detect/mutex_graph.h"

namespace {

// Vertices with a greater key come first.
std::vector<Vertices> greedy_cover(Graph &graph, const Weights &weights, const Weights &keys) {
  auto before = [&](int a, int b) { return std::pair(-keys[a], a) < std::pair(-keys[b], b); };
  Vertices order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, before);

  std::vector<bool> covered(keys.size() / 2);
  std::unordered_map<int64_t, int> popularity;
  auto take = [&](int vertex, Vertices &candidates) {
    covered[vertex / 2] = true;
    ++popularity[weights[vertex]];
    graph.keep_adjacent(vertex, candidates);
    std::erase(candidates, vertex ^ 1);
  };
  auto choose = [&](const Vertices &, const Vertices &candidates) {
    int best = -1, chosen = -1;
    for (int candidate : candidates) {
      if (keys[candidate] != keys[candidates.front()])
        break;
      const auto found = popularity.find(weights[candidate]);
      if (const int count = found == popularity.end() ? 0 : found->second; count > best)
        best = count, chosen = candidate;
    }
    return chosen;
  };
  std::vector<Vertices> cover;
  for (int vertex : order) {
    if (covered[vertex / 2])
      continue;
    Vertices candidates;
    graph.for_each_neighbour(vertex, [&](int other) {
      if (!covered[other / 2])
        candidates.push_back(other);
    });
    std::ranges::sort(candidates, before);
    popularity = {};
    cover.push_back(grow_clique(vertex, std::move(candidates), take, choose));
  }
  return cover;
}

// Layers times width.
double promised_size(const Weights &weights, const std::vector<Vertices> &cover) {
  double range = 0;
  for (const Vertices &clique : cover) {
    int64_t least = 0, most = 0;
    for (int vertex : clique) {
      least = std::min(least, weights[vertex]);
      most = std::max(most, weights[vertex]);
    }
    range += double(most) - double(least);
  }
  return range * double(cover.size());
}

} // namespace

std::vector<Literals> MutexGraph::cover(const Literals &literals, const Weights &weights) {
  const int size = 2 * int(literals.size());
  Literals vertices;
  Weights signed_weights;
  for (size_t place = 0; place < literals.size(); ++place)
    for (int sign : {1, -1}) {
      vertices.push_back(sign * literals[place]);
      signed_weights.push_back(sign * weights[place]);
    }
  Graph graph = among(vertices);

  Weights by_degree(size), by_weight(size);
  for (int vertex = 0; vertex < size; ++vertex)
    by_degree[vertex] = graph.degree(vertex);
  for (int vertex = 0; vertex < size; ++vertex)
    by_weight[vertex] =
        by_degree[vertex] < by_degree[vertex ^ 1] ? 0 : std::abs(weights[vertex / 2]);
  std::vector<Vertices> best = greedy_cover(graph, signed_weights, by_degree);
  if (best.size() < literals.size())
    if (auto other = greedy_cover(graph, signed_weights, by_weight);
        promised_size(signed_weights, other) < promised_size(signed_weights, best))
      best = std::move(other);

  // The model's own order tends to keep related literals close.
  std::ranges::sort(best, {}, [](const Vertices &clique) { return std::ranges::min(clique); });
  return named(best, vertices);
}
