#include "bindings.h"

#include <algorithm>
#include <set>

#include "detect/symmetry/swaps.h"

namespace {

// Python's colours and labels are never negative.
enum { kNegation = -1, kPair = -2, kMember = -3 };

// A literal's vertex is its slot. Python numbers the vertices after those, except for the clauses.
std::pair<std::vector<Permutation>, int64_t> model_swaps(int booleans, const ClauseArray &clauses,
                                                         std::vector<int> colours,
                                                         const std::vector<int> &triples, int shown,
                                                         int64_t work) {
  Adjacency edges(colours.size());
  auto join = [&](size_t first, size_t second, int label) {
    edges[first].push_back({int(second), label});
    edges[second].push_back({int(first), label});
  };
  for (Literal literal = 1; literal <= booleans; ++literal)
    join(slot(literal), slot(-literal), kNegation);
  for (size_t place = 0; place < triples.size(); place += 3)
    join(size_t(triples[place]), size_t(triples[place + 1]), triples[place + 2]);

  const int clause_colour = std::ranges::max(colours) + 1;
  std::set<Literals> seen; // a model that repeats some clauses is no less symmetric
  for_each_clause(as_span(clauses), [&](std::span<const Literal> literals) {
    Literals clause(literals.begin(), literals.end());
    std::erase(clause, -1);
    std::ranges::sort(clause);
    clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
    if (!seen.insert(clause).second)
      return;
    if (clause.size() == 2)
      return join(slot(clause[0]), slot(clause[1]), kPair);
    colours.push_back(clause_colour);
    edges.emplace_back();
    for (Literal literal : clause)
      join(edges.size() - 1, slot(literal), kMember);
  });
  std::vector<Permutation> swaps = find_swaps(std::move(edges), colours, shown, work);
  return {std::move(swaps), work};
}

} // namespace

void bind_symmetry(nb::module_ &module) { module.def("find_swaps", &model_swaps); }
