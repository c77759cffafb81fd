// The dual simplex method for bounded columns, with steepest edges, made for many warm starts.
//
// Nothing here is trusted: results only propose multipliers, which the relaxation checks in exact
// integers.
#pragma once

#include "relax/simplex/factors.h"

class Simplex {
public:
  // Only `infeasible` has no duals. `paused` is out of work, and `stopped` has passed the cutoff or
  // met numerical trouble.
  enum class Status { optimal, infeasible, paused, stopped };

  Simplex(std::vector<double> costs, std::vector<double> lows, std::vector<double> highs,
          int64_t &work);

  // entries <= limit, or with `is_equality` equal to it.
  void add_row(Packed entries, double limit, bool is_equality);
  // None of them may be tight. The later rows move up.
  void remove_rows(const std::vector<bool> &is_removed);
  void set_bounds(int column, double low, double high);
  Status solve(double cutoff, int64_t work);

  double objective() const { return objective_; }
  double value(int column) const { return variables_[column].value; }
  bool is_tight(int row) const { return variables_[slack_of(row)].place == kAtBound; }
  std::vector<int> basic_columns() const;
  int64_t pivots() const { return pivots_; }
  // Multipliers of rows. Added to the objective they bound it, or if infeasible they clash alone.
  Packed multipliers(Status status) const;
  // Multipliers that leave this one basic column. No row may have changed since `solve`.
  Packed tableau_row(int column);

private:
  static constexpr int kAtBound = -1;
  static constexpr double kFeasible = 1e-7, kNoise = 1e-11;

  // A column, or after the columns the slack of a row, which is minus its activity.
  struct Variable {
    double low, high, value, reduced_cost;
    double weight; // of a basic one: the squared length of its row of the inverse
    int place;     // in the basis
    bool is_suspect;

    bool is_low() const { return 2 * value < low + high; }
    double excess() const;
  };
  struct Candidate {
    double ratio, slope;
    int variable;
  };

  int slack_of(int row) const { return int(costs_.size()) + row; }
  // basis.cpp: values and duals from the basis.
  void refactor();
  void recompute();
  void move_to(int variable, double value);
  void move_basics(const Scattered &image, double factor);
  void settle_basics();
  void suspect(int variable);
  // simplex.cpp: the choice of pivots.
  int find_leaving();
  void express(int leaving);
  bool find_entering(double direction, double excess, Candidate &entering);
  void update_weights(int leaving, int entering);
  void pivot(int leaving, double target, Candidate entering);

  std::vector<double> costs_;
  std::vector<Variable> variables_;
  std::vector<Packed> columns_, rows_; // each slack has a column too
  std::vector<int> basis_;             // by place
  Factors factors_;
  bool is_factorised_ = false;
  std::vector<int> suspects_; // all basic variables that are out of bounds, and some others

  Scattered moved_;       // by row: what the basic variables have yet to make up for
  Scattered inverse_row_; // by row: of the leaving variable
  Scattered slopes_;      // by variable: the leaving one as a function of the others
  Scattered image_;       // by place: of the entering variable
  std::vector<Candidate> candidates_;
  std::vector<int> flipped_;
  Packed ray_;
  double objective_ = 0;
  int64_t pivots_ = 0, next_recompute_ = 0;
  int64_t &work_;
};
