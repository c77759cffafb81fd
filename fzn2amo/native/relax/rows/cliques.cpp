#include "relax/rows/cliques.h"

namespace {

// Growing takes this much work for each edge at most. After that an edge is its own clique.
constexpr int64_t kWorkPerEdge = 300, kLeastWork = 10'000'000;

struct Neighbour {
  Lit lit;
  bool is_covered = false;
};

} // namespace

std::vector<std::vector<Lit>> cover_edges(const std::vector<std::pair<Lit, Lit>> &edges,
                                          int64_t &work) {
  std::vector<std::vector<Neighbour>> graph;
  for (const auto &[one, other] : edges) {
    graph.resize(std::max(graph.size(), size_t(std::max(one, other)) + 1));
    graph[one].push_back({other});
    graph[other].push_back({one});
  }
  for (std::vector<Neighbour> &list : graph) {
    std::ranges::sort(list, {}, &Neighbour::lit);
    list.erase(std::ranges::unique(list, {}, &Neighbour::lit).begin(), list.end());
  }
  auto find = [&](Lit from, Lit to) {
    work += 2;
    const auto found = std::ranges::lower_bound(graph[from], to, {}, &Neighbour::lit);
    return found != graph[from].end() && found->lit == to ? &*found : nullptr;
  };

  const int64_t last_work = work + kLeastWork + kWorkPerEdge * std::ssize(edges);
  std::vector<std::vector<Lit>> cliques;
  std::vector<Neighbour> candidates;
  for (auto [first, second] : edges) {
    if (find(first, second)->is_covered)
      continue;
    if (graph[second].size() < graph[first].size())
      std::swap(first, second);
    std::vector<Lit> clique{first, second};
    candidates.clear();
    if (work < last_work)
      candidates = graph[first];
    while (true) {
      std::erase_if(candidates, [&](Neighbour it) { return !find(clique.back(), it.lit); });
      if (candidates.empty())
        break;
      clique.push_back(std::ranges::min(candidates, {}, &Neighbour::is_covered).lit);
    }
    for (Lit one : clique)
      for (Lit other : clique)
        if (one != other)
          find(one, other)->is_covered = true;
    cliques.push_back(std::move(clique));
  }
  return cliques;
}
