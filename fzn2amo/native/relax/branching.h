// Decisions from the relaxation's point: by pseudo-costs for a proof, or by rounding for a dive.
#pragma once

#include "engine/engine.h"
#include "relax/lp.h"

class PointBrancher {
public:
  PointBrancher(Domains &domains, const Lp &lp, Operand cost, const Program &whole);

  // After each solve at a new node.
  void observe();
  // With an optimal point, and the solution to follow, if any.
  std::optional<Fact> decide(const Solution *best);
  // While the point is whole, columns are fixed to it in turn with no solving in between.
  // A dive does the same with a batch of the fractional ones.
  bool is_completing() const;
  void forget_point() { unfixed_.clear(); }

  bool dives = false;

private:
  // The mean rise of the objective for a unit step down, and for one up.
  struct PseudoCost {
    double sums[2] = {0, 0}, counts[2] = {0, 0};
  };
  struct Branch {
    int column = -1;
    bool is_up;
    double distance, objective;
  };

  double expected_rise(int column, bool is_up) const;
  double dive_score(int column) const;
  int choose_column() const;
  std::optional<Fact> branch_on(int column, const Solution *best);
  void choose_batch();
  std::optional<Fact> complete();

  Domains &domains_;
  const Lp &lp_;
  const Operand cost_;
  std::vector<PseudoCost> pseudo_costs_;
  PseudoCost mean_cost_;
  std::vector<double> influences_; // by column, about 1
  Branch branch_;
  std::vector<int> unfixed_;
  bool is_batch_ = false;
};
