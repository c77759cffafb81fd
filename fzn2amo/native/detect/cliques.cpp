#include "detect/cliques.h"

#include <numeric>

namespace {

constexpr int64_t kLeastWork = 10'000'000, kWorkPerEdge = 300;

void sort_without_repeats(std::vector<int> &items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

size_t place_of(int item, const std::vector<int> &items) {
  return size_t(std::ranges::lower_bound(items, item) - items.begin());
}

} // namespace

int64_t Graph::degree(int vertex) const {
  size_t count = edges[vertex].size();
  for (int clique : cliques_of[vertex])
    count += cliques[clique].size() - 1;
  return int64_t(count);
}

void Graph::keep_adjacent(int vertex, Vertices &candidates) {
  if (cliques_of[vertex].empty() && 8 * candidates.size() < edges[vertex].size()) {
    work += 4 + 2 * std::ssize(candidates);
    std::erase_if(candidates,
                  [&](int other) { return !std::ranges::binary_search(edges[vertex], other); });
    return;
  }
  ++stamp_;
  for_each_neighbour(vertex, [&](int other) { stamps_[other] = stamp_; });
  std::erase_if(candidates, [&](int other) { return stamps_[other] != stamp_; });
  work += 4 + degree(vertex) / 4;
}

std::vector<Vertices> Graph::cover_edges(int64_t most_work, bool keeps_all) {
  std::vector<Vertices> cover;
  std::vector<std::vector<bool>> is_covered;
  for (const Vertices &neighbours : edges)
    is_covered.emplace_back(neighbours.size());
  auto take = [&](Vertices clique) {
    for (int one : clique)
      for (int other : clique)
        if (const size_t place = place_of(other, edges[one]);
            place < edges[one].size() && edges[one][place] == other)
          is_covered[one][place] = true;
    work += std::ssize(clique) * std::ssize(clique);
    cover.push_back(std::move(clique));
  };
  auto keep = [&](int vertex, Vertices &candidates) { keep_adjacent(vertex, candidates); };

  // An edge is grown from its end with fewer neighbours, which has fewer candidates.
  Vertices order(edges.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int vertex) { return edges[vertex].size(); });
  for (int first : order) {
    auto prefer_uncovered = [&](const Vertices &, const Vertices &candidates) {
      const auto fresh = std::ranges::find_if(candidates, [&](int candidate) {
        ++work;
        return !is_covered[first][place_of(candidate, edges[first])];
      });
      return fresh == candidates.end() ? candidates.front() : *fresh;
    };
    for (size_t place = 0; place < edges[first].size(); ++place)
      if (!is_covered[first][place] && work < most_work)
        take(grow_clique(first, edges[first], keep, prefer_uncovered));
      else if (!is_covered[first][place] && keeps_all)
        take({first, edges[first][place]});
  }
  return cover;
}

std::vector<Vertices> named(std::vector<Vertices> cliques, const std::vector<int> &names) {
  for (Vertices &clique : cliques)
    for (int &vertex : clique)
      vertex = names[vertex];
  return cliques;
}

std::vector<Vertices> cover_edges(const std::vector<std::pair<int, int>> &edges, int64_t &work) {
  std::vector<int> names;
  for (const auto &[one, other] : edges)
    names.insert(names.end(), {one, other});
  sort_without_repeats(names);
  Graph graph(int(names.size()));
  for (const auto &[one, other] : edges)
    if (one != other) {
      graph.edges[place_of(one, names)].push_back(int(place_of(other, names)));
      graph.edges[place_of(other, names)].push_back(int(place_of(one, names)));
    }
  std::ranges::for_each(graph.edges, sort_without_repeats);
  auto cover = graph.cover_edges(kLeastWork + kWorkPerEdge * std::ssize(edges), true);
  work += graph.work;
  return named(std::move(cover), names);
}
