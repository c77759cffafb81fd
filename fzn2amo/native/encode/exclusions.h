// At-most-one constraints. It remembers what the formula says already, so that a detected group
// costs only the clauses that are missing.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "encode/cnf.h"

class Exclusions {
public:
  explicit Exclusions(Cnf &cnf) : cnf_(cnf) {}

  // Notes the binary clauses so far that exclude two of these literals.
  void learn_pairs(const Literals &literals);
  // Notes literals that exclude each other by clauses made elsewhere.
  void learn_clique(const Literals &members);
  // A stated constraint: a literal listed twice counts twice.
  void post(const Literals &members);
  // A detected group of distinct variables.
  void enforce(const Literals &members);

private:
  bool excluded(Literal a, Literal b) const;
  void encode(const Literals &members);

  Cnf &cnf_;
  std::unordered_set<uint64_t> pairs_;
  std::unordered_map<Literal, std::vector<int>> cliques_of_; // ascending
  int clique_count_ = 0;
};
