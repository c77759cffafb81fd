// The linear relaxation inside the search: it bounds the cost, fixes variables by reduced cost,
// refutes nodes, and advises a search to branch on what is fractional.
//
// Floating point only proposes multipliers. They are rounded, the rows are combined in exact
// integers, and that one implied sum is propagated and explained like any other.
#pragma once

#include <unordered_map>

#include "engine/propagators/all.h"
#include "engine/search/search.h"
#include "relax/implications.h"
#include "relax/program.h"
#include "relax/simplex.h"

class Relaxation : public Adviser {
public:
  using Terms = std::vector<Sums::Term>;

  // `objective + offset <= cost` in every solution.
  Relaxation(Engine &engine, const Terms &objective, int64_t offset, Operand cost);

  // Building comes before any search. A row that is too large is left out.
  void add_row(const Terms &terms, int64_t limit, bool is_equality);
  void add_tour(const std::vector<std::vector<Arc>> &arcs);
  // At the root: solves for this much work, and adds cuts while they lift the bound. False if the
  // work ran out first.
  bool strengthen(int64_t work);

  bool is_stale() const override;
  bool propagate() override;
  void explain(int data, Fact fact, int position, Facts &out) override;
  std::optional<Fact> advise(const Solution *best) override;

  // The variables' values at the latest point.
  std::vector<std::pair<Var, double>> point() const;
  bool probes = false; // whether cuts may come from probing

private:
  // What a reason needs of an implied sum: the terms that had risen, and the slack at the root.
  struct Implied {
    Terms raised;
    Weights lows;
    int64_t slack;
  };
  // The mean rise of the objective for a unit step down, and for one up.
  struct PseudoCost {
    double sums[2] = {0, 0}, counts[2] = {0, 0};
  };
  // The rounds of cuts so far, and the bounds that they reached.
  struct Rounds {
    int count = 0, stalls = 0;
    double first = 0, latest = 0;

    bool goes_on(double bound);
  };
  struct Branch {
    int column = -1;
    bool is_up;
    double distance, objective;
  };

  int column_of(Var var);
  bool convert(const Terms &terms, Row &row);
  void load();
  void load_row(int index);
  void park_slack_rows();
  bool recall_parked_rows();
  bool shed();
  bool copy_bounds();
  void solve(int64_t work);
  bool cut_at_root();
  bool cut_subtours(bool is_thorough);
  size_t take_cuts(const std::vector<Row> &cuts, const char *kind, size_t most);
  void add_rounding_cuts(std::vector<Row> &cuts);
  void round_combination(const Packed &factors, std::vector<Row> &cuts);
  bool derive();
  bool propagate_implied(int64_t limit);
  void learn_pseudo_cost();
  int most_promising() const;

  Program program_;
  std::unordered_map<Var, int> columns_by_var_;
  Implications implications_{engine_, program_, columns_by_var_};
  const Operand cost_;
  int64_t offset_;

  // The simplex method sees only the columns that the root leaves open, scaled.
  struct Loaded {
    int column;
    double scale;
    int64_t low, high;
  };
  std::optional<Simplex> simplex_;
  std::vector<Loaded> loaded_;
  std::vector<int> places_; // by column: its place among the loaded, or -1
  std::vector<double> row_scales_, row_magnitudes_;
  double cost_scale_ = 1, cost_magnitude_ = 0;
  Simplex::Status status_ = Simplex::Status::stopped;

  Rounds rounds_;
  std::vector<Row> parked_;

  Terms implied_terms_;
  Weights weights_; // by column
  std::vector<Implied> implied_;
  int implied_count_ = 0; // on the trail

  std::vector<PseudoCost> pseudo_costs_;
  PseudoCost mean_cost_;
  Branch branch_;
  // While the point is whole, columns are fixed to it in turn with no solving in between.
  std::vector<int> unfixed_;
  int64_t seen_backtracks_ = -1, seen_decisions_ = -1;
  int seen_position_ = -1;
};
