// Short learned clauses, shared between engines that were loaded with the same problem.
//
// A clause travels as facts that cannot all hold, since each engine numbers its new literals in its
// own way. The sender's bound on the cost is one of those facts, so the clause holds for everyone.
#pragma once

#include "engine/engine.h"

class Exchange {
public:
  // Each clause is its length, and then a variable and a bound for each fact.
  using Batch = std::vector<int64_t>;

  // Right after loading: only the variables that exist by now mean the same to all. The cost is the
  // variable that the search lowers, or a constant.
  Exchange(Engine &engine, Var cost);
  ~Exchange() { engine_.exchange = nullptr; }

  void offer(std::span<const Lit> clause, int lbd);
  // What was offered since the last call, and the number of clauses in it.
  std::pair<Batch, int64_t> take();
  // Returns to the root, and gives the number of clauses that were added.
  int64_t receive(std::span<const int64_t> batch);

private:
  bool is_common(Var var) const;

  Engine &engine_;
  const Var cost_;
  const int booleans_, integers_;
  Batch outgoing_;
  int64_t outgoing_count_ = 0;
};
