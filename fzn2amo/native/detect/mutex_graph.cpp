#include "detect/mutex_graph.h"

#include <algorithm>

namespace {

constexpr size_t kSmallestKeptClique = 16;
constexpr int64_t kWorkPerEdge = 8; // so that the work limit also caps memory
// Probing starts with this part of its allowance, and earns the rest by what it finds.
constexpr int64_t kStartingShare = 8, kRewardPerEdge = 200, kRewardPerFailure = 2000;

} // namespace

MutexGraph::MutexGraph(Engine &engine, const std::vector<Literals> &sums, const Literals &others) {
  const size_t slots = slot_count(engine.variable_count());
  sums_of_.resize(slots / 2);
  cliques_of_.resize(slots);
  neighbours_.resize(slots);
  vertex_of_.assign(slots, -1);
  sum_stamps_.resize(sums.size());

  Literals variables;
  for (size_t sum = 0; sum < sums.size(); ++sum)
    for (Literal literal : sums[sum]) {
      std::vector<int> &own = sums_of_[std::abs(literal)];
      if (own.empty())
        variables.push_back(std::abs(literal));
      own.push_back(int(sum));
    }
  for (const Literals &members : engine.at_most_ones())
    add_clique(members);
  for (const Engine::Integer &integer : engine.integers()) {
    Literals members;
    for (const auto &equality : integer.equalities)
      members.push_back(equality.second);
    add_clique(members);
  }

  variables.insert(variables.end(), others.begin(), others.end());
  const int64_t start = engine.work;
  patience_ = (engine.work_limit - start) / kStartingShare;
  for (Literal variable : variables)
    for (Literal literal : {variable, -variable})
      if (engine.consistent() && !engine.out_of_work() && engine.work - start < patience_ &&
          engine.value(literal) == 0)
        probe(engine, literal);

  int64_t edge_ends = 0;
  for (Literals &neighbours : neighbours_) {
    std::ranges::sort(neighbours);
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
    edge_ends += int64_t(neighbours.size());
  }
  mutexes_ += edge_ends / 2;
}

void MutexGraph::add_clique(const Literals &members) {
  Literals summed;
  for (Literal member : members)
    if (!sums_of_[std::abs(member)].empty())
      summed.push_back(member);
  if (summed.size() < kSmallestKeptClique)
    return;
  for (Literal member : summed)
    cliques_of_[slot(member)].push_back(int(clique_stamps_.size()));
  clique_stamps_.push_back(0);
  mutexes_ += int64_t(summed.size() * (summed.size() - 1) / 2);
}

void MutexGraph::probe(Engine &engine, Literal literal) {
  const Engine::Checkpoint root = engine.checkpoint();
  if (!engine.assign(literal) || !engine.propagate()) {
    engine.backtrack(root);
    engine.add_clause(Literals{-literal});
    engine.settle();
    patience_ += kRewardPerFailure;
    return;
  }
  for (int sum : sums_of_[std::abs(literal)])
    sum_stamps_[sum] = literal;
  for (int clique : cliques_of_[slot(literal)])
    clique_stamps_[clique] = literal;
  auto stamped = [&](const std::vector<int> &indices, const std::vector<Literal> &stamps) {
    engine.work += int64_t(indices.size() / 4);
    return std::ranges::any_of(indices, [&](int index) { return stamps[index] == literal; });
  };
  for (size_t i = root.literals + 1; i < engine.trail().size(); ++i) {
    const Literal excluded = -engine.trail()[i];
    if (stamped(sums_of_[std::abs(excluded)], sum_stamps_) &&
        !stamped(cliques_of_[slot(excluded)], clique_stamps_)) {
      neighbours_[slot(literal)].push_back(excluded);
      neighbours_[slot(excluded)].push_back(literal);
      engine.work += kWorkPerEdge;
      patience_ += kRewardPerEdge;
    }
  }
  engine.backtrack(root);
}
