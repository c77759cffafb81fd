#include "detect/symmetry/swaps.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace {

constexpr int kMostFailuresInACell = 4;

// The left partition is mapped to the right one, cell by cell.
class SwapFinder {
public:
  SwapFinder(const Adjacency &edges, const std::vector<int> &colours, int64_t most_work)
      : edges_(edges), colours_(colours), left_(edges, colours), right_(left_),
        images_(edges.size()), most_work_(most_work) {
    right_.work = 0;
    std::iota(images_.begin(), images_.end(), 0);
    orbits_ = images_;
  }

  int64_t work() const { return left_.work + right_.work; }

  std::vector<Permutation> find_all() {
    std::vector<Permutation> swaps;
    for (const std::vector<int> &cell : cells()) {
      int failures = 0;
      for (size_t next = 1; next < cell.size() && failures < kMostFailuresInACell; ++next) {
        if (orbit(cell[next - 1]) == orbit(cell[next]) || work() > most_work_)
          continue;
        Permutation swap = find(cell[next - 1], cell[next]);
        left_.undo_splits();
        right_.undo_splits();
        failures = swap.empty() ? failures + 1 : 0;
        for (const auto &[vertex, image] : swap)
          orbits_[orbit(vertex)] = orbit(image);
        std::ranges::sort(swap);
        swaps.push_back(std::move(swap));
      }
    }
    return swaps;
  }

private:
  // The smallest come first: a vertex for a whole row tells more than one for an entry.
  std::vector<std::vector<int>> cells() const {
    std::vector<std::vector<int>> cells;
    for (int cell = 0; cell < std::ssize(edges_); cell += int(left_.members(cell).size()))
      if (const auto members = left_.members(cell); members.size() > 1)
        std::ranges::sort(cells.emplace_back(members.begin(), members.end()));
    std::ranges::sort(cells, {}, [](const auto &cell) { return std::pair(cell.size(), cell[0]); });
    return cells;
  }

  int orbit(int vertex) {
    while (orbits_[vertex] != vertex)
      vertex = orbits_[vertex] = orbits_[orbits_[vertex]];
    return vertex;
  }

  bool map(int vertex, int image) {
    if (left_.cell_of(vertex) != right_.cell_of(image))
      return false;
    left_.individualise(vertex);
    right_.individualise(image);
    return left_.splits() == right_.splits();
  }

  Permutation find(int first, int second) {
    while (work() <= most_work_ && map(first, second) && map(second, first)) {
      const Permutation guess = match_in_order();
      if (is_automorphism(guess))
        return guess;
      auto is_open = [&](const auto &pair) {
        return left_.members(left_.cell_of(pair.first)).size() > 1;
      };
      std::pair<int, int> next{INT32_MAX, 0};
      for (const auto &pair : guess)
        if (is_open(pair))
          next = std::min(next, pair);
      if (next.first == INT32_MAX)
        break;
      std::tie(first, second) = next;
    }
    return {};
  }

  // A vertex stays if it can. The others of a cell keep their order, as a model's arrays do.
  Permutation match_in_order() {
    std::vector<int> sources;
    for (int cell : left_.splits()) {
      left_.work += std::ssize(left_.members(cell));
      for (int vertex : left_.members(cell))
        if (right_.cell_of(vertex) != cell)
          sources.push_back(vertex);
      for (int vertex : right_.members(cell))
        if (left_.cell_of(vertex) != cell)
          sources.push_back(vertex);
    }
    std::ranges::sort(sources);
    sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
    std::vector<int> targets = sources;
    std::ranges::stable_sort(sources, {}, [&](int vertex) { return left_.cell_of(vertex); });
    std::ranges::stable_sort(targets, {}, [&](int vertex) { return right_.cell_of(vertex); });
    left_.work += 20 * std::ssize(sources);
    Permutation guess;
    for (size_t place = 0; place < sources.size(); ++place)
      guess.emplace_back(sources[place], targets[place]);
    return guess;
  }

  bool is_automorphism(const Permutation &permutation) {
    for (const auto &[vertex, image] : permutation)
      images_[vertex] = image;
    std::vector<LabelledEdge> mapped;
    const bool holds = std::ranges::all_of(permutation, [&](const auto &pair) {
      mapped = edges_[pair.first];
      for (LabelledEdge &edge : mapped)
        edge.head = images_[edge.head];
      std::ranges::sort(mapped);
      left_.work += 4 + 3 * std::ssize(mapped);
      return colours_[pair.first] == colours_[pair.second] && mapped == edges_[pair.second];
    });
    for (const auto &pair : permutation)
      images_[pair.first] = pair.first;
    return holds;
  }

  const Adjacency &edges_;
  const std::vector<int> &colours_;
  Partition left_, right_;
  std::vector<int> images_, orbits_;
  const int64_t most_work_;
};

} // namespace

std::vector<Permutation> find_swaps(Adjacency edges, const std::vector<int> &colours, int shown,
                                    int64_t &work) {
  for (std::vector<LabelledEdge> &list : edges)
    std::ranges::sort(list);
  SwapFinder finder(edges, colours, work);
  std::vector<Permutation> swaps = finder.find_all();
  work = finder.work();
  for (Permutation &swap : swaps)
    std::erase_if(swap, [&](const auto &pair) { return pair.first >= shown; });
  std::erase(swaps, Permutation());
  return swaps;
}
