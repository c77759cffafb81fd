// A program in the simplex method: its scaling, its bounds at a node, and which rows it has loaded.
//
// Most short rows are slack at any point, and only slow each pivot, so they wait outside until a
// point violates them. Cuts that stay slack go for good, so a long proof does not slow down.
#pragma once

#include <optional>

#include "engine/domains.h"
#include "relax/program.h"
#include "relax/simplex/simplex.h"

class Lp {
public:
  using Status = Simplex::Status;
  // The simplex method sees only the columns that the root leaves open, scaled.
  struct Loaded {
    int column;
    double scale;
    int64_t low, high;
  };

  Lp(const Domains &domains, Program program);

  bool is_loaded() const { return bool(simplex_); }
  // At the root: takes its bounds, and starts afresh once fixed columns are much of the program.
  void refresh();
  // At a node: starts afresh on what that node leaves open of another's program. The rows keep the
  // other columns, so what follows from them holds at every node.
  void focus(const Lp &whole);
  // False if no bound has changed.
  bool copy_bounds();
  // It may stop once the objective has passed `ceiling`.
  void solve(int64_t ceiling, int64_t work);

  // parking.cpp
  void add_row(Row row);
  // Loads the parked rows that the point violates. False if there is none.
  bool recall_rows();
  int64_t recall_work() const { return parked_entries_ / 3; }
  // With an optimal point: parks the rows that this has found slack more than `patience` times.
  bool park_rows(int patience);

  double objective() const { return simplex_->objective() / cost_scale_ + fixed_cost_; }
  bool is_tight(int row) const { return simplex_->is_tight(row); }
  int64_t pivots() const { return simplex_ ? simplex_->pivots() : 0; }
  const std::vector<Loaded> &loaded() const { return loaded_; }
  // The columns that the rows and the objective may name.
  const std::vector<int> &live_columns() const { return live_columns_; }
  std::vector<int> basic_columns() const;
  double magnitude(int row) const { return row_magnitudes_[row]; }
  // By row. Added to the objective they bound it, or if infeasible they clash alone.
  Packed multipliers() const;
  // By row: multipliers that leave this one basic column.
  Packed tableau_row(int column);

  Program program;
  Status status = Status::stopped;

private:
  void load();
  void load_row(const Row &row);
  bool is_parkable(const Row &row) const;
  void park(Row row);
  void forget_cuts();

  const Domains &domains_;
  std::optional<Simplex> simplex_;
  std::vector<Loaded> loaded_;
  std::vector<int> places_; // by column: its place among the loaded, or -1
  std::vector<double> row_scales_, row_magnitudes_;
  std::vector<int> live_columns_;
  double cost_scale_ = 1, fixed_cost_ = 0;
  int64_t parked_entries_ = 0, parked_cut_entries_ = 0;
};
