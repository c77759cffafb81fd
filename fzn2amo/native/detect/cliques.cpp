#include "detect/cliques.h"

int64_t Graph::degree(int vertex) const {
  size_t count = edges[vertex].size();
  for (int clique : cliques_of[vertex])
    count += cliques[clique].size() - 1;
  return int64_t(count);
}

void Graph::keep_adjacent(int vertex, Vertices &candidates) {
  ++stamp_;
  for_each_neighbour(vertex, [&](int other) { stamps_[other] = stamp_; });
  std::erase_if(candidates, [&](int other) { return stamps_[other] != stamp_; });
  work += 4 + degree(vertex) / 4;
}

std::vector<Vertices> Graph::cover_edges(int64_t most_work) {
  std::vector<Vertices> cover, uncovered = edges;
  std::vector<bool> is_member(edges.size());
  for (int first = 0; first < std::ssize(edges); ++first)
    while (!uncovered[first].empty() && work < most_work) {
      // Edges that no clique holds yet come first.
      auto choose = [&](const Vertices &, const Vertices &candidates) {
        const auto fresh = std::ranges::find_if(candidates, [&](int candidate) {
          return std::ranges::binary_search(uncovered[first], candidate);
        });
        return fresh == candidates.end() ? candidates.front() : *fresh;
      };
      auto keep = [&](int vertex, Vertices &candidates) { keep_adjacent(vertex, candidates); };
      const Vertices &clique = cover.emplace_back(grow_clique(first, edges[first], keep, choose));
      for (int member : clique)
        is_member[member] = true;
      for (int member : clique)
        std::erase_if(uncovered[member], [&](int other) { return is_member[other]; });
      for (int member : clique)
        is_member[member] = false;
    }
  return cover;
}
