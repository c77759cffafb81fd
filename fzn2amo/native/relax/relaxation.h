// The linear relaxation inside the search. It decides when to solve and to cut, at the root and at
// the nodes of the searches that it advises, and leaves the rest to its parts.
#pragma once

#include "engine/search/search.h"
#include "relax/branching.h"
#include "relax/cuts/separator.h"
#include "relax/inference.h"

class Relaxation : public Adviser {
public:
  // The program's objective is at most `cost` in every solution. Cuts may come from probing if
  // `probes` is set.
  Relaxation(Engine &engine, Program program, Operand cost, bool probes);
  // A local relaxation, for neighbourhoods. It loads only what the search's assumptions leave open
  // of the whole one's program, so that a node costs by the size of the neighbourhood.
  Relaxation(Engine &engine, Relaxation &whole);

  // For a local one: the next node that it sees is the root of a new neighbourhood.
  void refocus() { is_focused_ = false, seen_backtracks_ = -1; }

  // At the root: solves for this much work, and adds cuts while they lift the bound. False if the
  // work ran out first.
  bool strengthen(int64_t work);

  bool is_stale() const override;
  bool propagate() override;
  void explain(int data, Fact fact, int, Facts &out) override {
    inference_.explain(data, fact, out);
  }
  std::optional<Fact> advise(const Solution *best) override;

  Engine &engine() { return engine_; }
  const Lp &lp() const { return lp_; }
  PointBrancher &brancher() { return brancher_; }
  // How often the root has had an optimal point that meets all rows.
  int64_t root_solves() const { return root_solves_; }
  // By column: the latest point at the root, once `strengthen` has run.
  const std::vector<double> &root_point() const { return root_point_; }

private:
  // The rounds of cuts so far, and the bounds that they reached.
  struct Rounds {
    int count = 0, stalls = 0;
    double first = 0, latest = 0;

    bool goes_on(double bound);
  };

  bool is_optimal() const { return lp_.status == Lp::Status::optimal; }
  void solve(int64_t work) { lp_.solve(domains_.ub(cost_), work); }
  void solve_root(int64_t work);
  void solve_node();
  void cut_node(int64_t work);
  void enter_neighbourhood();

  const Operand cost_;
  Lp lp_;
  const Relaxation *const whole_ = nullptr;
  std::shared_ptr<Audit> audit_;
  Separator separator_;
  Inference inference_;
  PointBrancher brancher_;

  Rounds rounds_;
  std::vector<double> root_point_;
  int64_t root_solves_ = 0, nodes_ = 0;
  bool is_focused_ = true;
  int resumptions_ = 0; // of the present node's solve
  // Solving at nodes earns the work that looking for violated rows and for cuts may take.
  int64_t recall_credit_ = 0;
  double cut_credit_ = 0, cut_success_ = 1;
  int64_t seen_backtracks_ = -1, seen_decisions_ = -1;
  int seen_position_ = -1;
};
