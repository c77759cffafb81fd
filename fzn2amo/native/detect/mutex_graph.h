// The mutexes between literals that share a sum, found by probing.
//
// The values of an integer, and the members of a stated at-most-one, are kept as one clique and
// not as edges. Probing stops after some work, which loses edges and nothing else.
#pragma once

#include "detect/cliques.h"
#include "engine/engine.h"

class MutexGraph {
public:
  // Probes both values of each literal of `sums`, then of `others`, and fixes those that fail.
  MutexGraph(Engine &engine, const std::vector<Literals> &sums, const Literals &others,
             int64_t work);

  // Covers a sum's variables with cliques, each variable in one polarity or the other.
  std::vector<Literals> cover(const Literals &literals, const Weights &weights);
  // Maximal cliques of these literals, which hold the mutexes that probing found among them.
  std::vector<Literals> cliques(const Literals &literals, int64_t work);
  // Each of these literals with those of lower variables that are equivalent to it.
  std::vector<std::pair<Literal, Literal>> equivalences(const Literals &literals) const;

  int64_t mutex_count() const { return mutexes_; }

private:
  void add_clique(const std::vector<Lit> &members);
  void add_edges(const Domains &domains, Literal literal);
  Graph among(const Literals &literals);

  std::vector<std::vector<int>> sums_of_;    // by variable
  std::vector<std::vector<int>> cliques_of_; // by slot
  std::vector<Literals> neighbours_;         // by slot
  std::vector<int> vertex_of_;               // by slot, within `among`
  std::vector<Literal> sum_stamps_, clique_stamps_;
  int64_t mutexes_ = 0, patience_ = 0;
};
