// The one clique finder. Cliques are grown greedily, and each caller says how to choose.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

using Vertices = std::vector<int>;

// Takes `first`, and then what `choose` picks from the candidates that are adjacent to all that
// were taken. `keep_adjacent(vertex, candidates)` removes the others, and the vertex itself.
template <class Vertex, class KeepAdjacent, class Choose>
std::vector<Vertex> grow_clique(Vertex first, std::vector<Vertex> candidates,
                                KeepAdjacent keep_adjacent, Choose choose) {
  std::vector<Vertex> clique{first};
  for (keep_adjacent(first, candidates); !candidates.empty();
       keep_adjacent(clique.back(), candidates))
    clique.push_back(choose(clique, candidates));
  return clique;
}

// An undirected graph. Large cliques that are known from the start are kept whole, not as edges.
struct Graph {
  explicit Graph(int size) : edges(size), cliques_of(size), stamps_(size) {}

  template <class Visit> void for_each_neighbour(int vertex, Visit visit) const {
    for (int other : edges[vertex])
      visit(other);
    for (int clique : cliques_of[vertex])
      for (int other : cliques[clique])
        if (other != vertex)
          visit(other);
  }
  int64_t degree(int vertex) const;
  void keep_adjacent(int vertex, Vertices &candidates);

  // Maximal cliques that hold every edge. The edges that about `most_work` does not reach are left
  // out, or are cliques of their own.
  std::vector<Vertices> cover_edges(int64_t most_work, bool keeps_all);

  std::vector<Vertices> edges; // each in both directions, ascending
  std::vector<std::vector<int>> cliques_of;
  std::vector<Vertices> cliques;
  int64_t work = 0;

private:
  std::vector<int64_t> stamps_;
  int64_t stamp_ = 0;
};

// The cliques with each vertex replaced by its name.
std::vector<Vertices> named(std::vector<Vertices> cliques, const std::vector<int> &names);

// Cliques that hold every edge, between vertices of any names. It adds to `work`.
std::vector<Vertices> cover_edges(const std::vector<std::pair<int, int>> &edges, int64_t &work);
