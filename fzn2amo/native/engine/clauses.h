// Clauses and at-most-ones, stated or learned, with their watches.
#pragma once

#include <array>

#include "engine/domains.h"

class Clauses {
public:
  // The LBD of a clause that is never deleted.
  static constexpr int kStated = 0;

  explicit Clauses(Domains &domains) : domains_(domains) {}

  // At the root. False on a conflict.
  bool add(std::vector<Lit> &clause, int lbd = kStated);
  void add_at_most_one(std::vector<Lit> members);
  // Watches the first two literals, and gives the reason with which the rest imply the first.
  Reason attach(std::span<const Lit> clause, int lbd);

  bool propagate(Lit lit) {
    return size_t(lit) >= watches_.size() || watches_[lit].empty() || visit(lit);
  }

  // The implied literal comes first. Asking counts as a use, which keeps a learned clause.
  std::span<const Lit> use(int clause) {
    arena_[clause + kLastUse] = clock_;
    return literals(clause);
  }
  std::span<const Lit> literals(int clause) const {
    return {&arena_[clause + kHeader], size_t(arena_[clause + kSize])};
  }
  bool is_crowded() const;
  // At the root: drops what is satisfied, and the half of the learned clauses that was least used.
  void reduce();
  int64_t reductions() const { return reductions_; }

  // Visits the clauses that are never deleted. Those of two literals may be learned ones.
  template <class Visit> void for_each_stated(Visit visit) const {
    for (int clause = 0; clause < int(arena_.size()); clause += kHeader + arena_[clause + kSize])
      if (arena_[clause + kLbd] == kStated)
        visit(literals(clause));
    for (Lit lit = 0; lit < Lit(watches_.size()); ++lit)
      for (const Watch &entry : watches_[lit])
        if (entry.target == kPair && (lit ^ 1) < entry.blocker)
          visit(std::array{lit ^ 1, entry.blocker});
  }
  const std::vector<std::vector<Lit>> &at_most_ones() const { return at_most_ones_; }
  const std::vector<std::pair<Lit, Lit>> &learned_pairs() const { return learned_pairs_; }

private:
  enum { kSize, kLbd, kLastUse, kResume, kHeader };
  // A target is a clause, or `kPair` with the other literal as the blocker, or below that an
  // at-most-one with the member's place as the blocker.
  static constexpr int kPair = -1;
  struct Watch {
    Lit blocker;
    int target;
  };

  bool visit(Lit lit);
  bool exclude_others(Lit lit, Watch watch);
  void watch(Lit lit, Watch watch);
  void watch_clause(int clause);
  int eviction_score(int clause) const;

  Domains &domains_;
  std::vector<std::vector<Watch>> watches_; // by the literal that has become true
  std::vector<int> arena_;
  std::vector<std::vector<Lit>> at_most_ones_;
  std::vector<std::pair<Lit, Lit>> learned_pairs_;
  int clock_ = 0, reductions_ = 0;
  int64_t learned_ = 0, learned_literals_ = 0;
};
