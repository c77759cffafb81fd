#include "detect/mutex_graph.h"

#include <unordered_map>

#include "detect/probing.h"

namespace {

constexpr size_t kSmallestKeptClique = 16;
constexpr int64_t kWorkPerEdge = 8; // so that the work limit also caps memory
// Probing starts with this part of its allowance, and earns the rest by what it finds.
constexpr int64_t kStartingShare = 8, kRewardPerEdge = 200, kRewardPerFailure = 2000;

} // namespace

MutexGraph::MutexGraph(Engine &engine, const std::vector<Literals> &sums, const Literals &others,
                       int64_t work) {
  engine.settle();
  const Domains &domains = engine.domains;
  const size_t slots = slot_count(domains.boolean_count());
  sums_of_.resize(slots / 2);
  cliques_of_.resize(slots);
  neighbours_.resize(slots);
  vertex_of_.assign(slots, -1);
  sum_stamps_.resize(sums.size());

  Literals variables;
  for (size_t sum = 0; sum < sums.size(); ++sum)
    for (Literal literal : sums[sum]) {
      std::vector<int> &containing = sums_of_[std::abs(literal)];
      if (containing.empty())
        variables.push_back(std::abs(literal));
      containing.push_back(int(sum));
    }
  for (const std::vector<Lit> &members : engine.clauses.at_most_ones())
    add_clique(members);
  for (int index = 0; index < domains.integer_count(); ++index) {
    std::vector<Lit> members;
    for (const Domains::Atom &equality : domains.equalities(integer_var(index)))
      members.push_back(equality.lit);
    add_clique(members);
  }

  variables.insert(variables.end(), others.begin(), others.end());
  const int64_t start = domains.work;
  patience_ = work / kStartingShare;
  for (Literal variable : variables)
    for (Literal literal : {variable, -variable})
      if (engine.is_consistent && domains.work - start < std::min(work, patience_) &&
          domains.value(as_lit(literal)) == 0 &&
          !probe(engine, truth(as_lit(literal)), [&] { add_edges(domains, literal); }))
        patience_ += kRewardPerFailure;

  int64_t edge_ends = 0;
  for (Literals &neighbours : neighbours_) {
    std::ranges::sort(neighbours);
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
    edge_ends += int64_t(neighbours.size());
  }
  mutexes_ += edge_ends / 2;
}

void MutexGraph::add_clique(const std::vector<Lit> &members) {
  Literals summed;
  for (Lit member : members)
    if (!sums_of_[member >> 1].empty())
      summed.push_back(as_literal(member));
  if (summed.size() < kSmallestKeptClique)
    return;
  for (Literal member : summed)
    cliques_of_[slot(member)].push_back(int(clique_stamps_.size()));
  clique_stamps_.push_back(0);
  mutexes_ += int64_t(summed.size() * (summed.size() - 1) / 2);
}

void MutexGraph::add_edges(const Domains &domains, Literal literal) {
  for (int sum : sums_of_[std::abs(literal)])
    sum_stamps_[sum] = literal;
  for (int clique : cliques_of_[slot(literal)])
    clique_stamps_[clique] = literal;
  auto stamped = [&](const std::vector<int> &indices, const std::vector<Literal> &stamps) {
    domains.work += int64_t(indices.size() / 4);
    return std::ranges::any_of(indices, [&](int index) { return stamps[index] == literal; });
  };
  for (Lit implied : domains.literals) {
    const Literal excluded = -as_literal(implied);
    if (excluded != -literal && stamped(sums_of_[std::abs(excluded)], sum_stamps_) &&
        !stamped(cliques_of_[slot(excluded)], clique_stamps_)) {
      neighbours_[slot(literal)].push_back(excluded);
      neighbours_[slot(excluded)].push_back(literal);
      domains.work += kWorkPerEdge;
      patience_ += kRewardPerEdge;
    }
  }
}

Graph MutexGraph::among(const Literals &literals) {
  const int size = int(literals.size());
  for (int vertex = 0; vertex < size; ++vertex)
    vertex_of_[slot(literals[vertex])] = vertex;
  Graph graph(size);
  std::unordered_map<int, int> local_clique;
  for (int vertex = 0; vertex < size; ++vertex) {
    const size_t place = slot(literals[vertex]);
    for (Literal neighbour : neighbours_[place])
      if (const int other = vertex_of_[slot(neighbour)]; other >= 0)
        graph.edges[vertex].push_back(other);
    std::ranges::sort(graph.edges[vertex]);
    for (int clique : cliques_of_[place]) {
      const auto [entry, is_new] = local_clique.try_emplace(clique, int(graph.cliques.size()));
      if (is_new)
        graph.cliques.emplace_back();
      graph.cliques[entry->second].push_back(vertex);
      graph.cliques_of[vertex].push_back(entry->second);
    }
  }
  for (Literal literal : literals)
    vertex_of_[slot(literal)] = -1;
  return graph;
}

std::vector<Literals> MutexGraph::cliques(const Literals &literals, int64_t work) {
  return named(among(literals).cover_edges(work, false), literals);
}

std::vector<std::pair<Literal, Literal>> MutexGraph::equivalences(const Literals &literals) const {
  std::vector<std::pair<Literal, Literal>> pairs;
  for (Literal literal : literals)
    for (Literal rival : neighbours_[slot(literal)])
      if (std::abs(rival) < std::abs(literal) &&
          std::ranges::binary_search(neighbours_[slot(-literal)], -rival)) {
        pairs.emplace_back(literal, -rival);
      }
  return pairs;
}
