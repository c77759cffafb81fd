// The dual simplex method for bounded columns, made for many warm starts on small bases.
//
// Only the kernel is inverted: the tight rows against the basic columns, as a dense matrix. A slack
// row costs only the upkeep of its activity, so cuts are cheap. Nothing here is trusted: results
// only propose multipliers, which the relaxation checks in exact integers.
#pragma once

#include <cstdint>
#include <vector>

class Simplex {
public:
  struct Entry {
    int index;
    double value;
  };
  using Vector = std::vector<Entry>;
  // `stopped` has valid duals too: the work ran out, or the objective passed the cutoff.
  enum class Status { optimal, infeasible, stopped };

  Simplex(std::vector<double> costs, std::vector<double> lows, std::vector<double> highs,
          int64_t &work);

  // entries <= limit, or with `is_equality` equal to it.
  void add_row(Vector entries, double limit, bool is_equality);
  void set_bounds(int column, double low, double high);
  Status solve(double cutoff, int64_t work);

  double objective() const { return objective_; }
  double value(int column) const { return columns_[column].value; }
  bool is_tight(int row) const { return rows_[row].place >= 0; }
  const std::vector<int> &basic_columns() const { return basics_; }
  int64_t pivots() const { return pivots_; }
  // A dense kernel that is larger would take too long for each pivot.
  bool is_full() const { return basics_.size() >= 1200; }
  // Multipliers of rows. Added to the objective they bound it, or if infeasible they clash alone.
  Vector multipliers(Status status) const;
  // Multipliers that leave this one basic column.
  Vector tableau_row(int column) const;

private:
  // A column, or the activity of a row. `place` is in the kernel: basic columns and tight rows
  // have one.
  struct Line {
    double low, high, value, reduced_cost;
    int place;
    Vector entries;
  };
  // A column's index, or the complement of a row's.
  using Name = int;
  struct Candidate {
    double ratio, slope;
    Name name;
  };

  Line &line(Name name) { return name < 0 ? rows_[~name] : columns_[name]; }
  bool find_leaving(Name &leaving);
  void express(Name leaving);
  bool find_entering(double direction, double excess, Candidate &entering);
  void shift(int column, double step);
  void settle_basics();
  void update_duals(Name leaving, Name entering, double slope);
  void exchange(Name leaving, Name entering, double slope);
  std::vector<double> image_of(int column);
  void subtract(std::vector<double> &from, const std::vector<double> &vector, double factor);
  void refactor();
  bool invert();

  std::vector<double> costs_;
  std::vector<Line> columns_, rows_;
  std::vector<int> basics_, tights_;
  std::vector<std::vector<double>> inverse_; // by tight row, then by basic column
  // The leaving line as a function of the tight rows, and of the other columns.
  std::vector<double> row_slopes_, slopes_;
  std::vector<int> sloped_;
  std::vector<Candidate> candidates_;
  std::vector<double> steps_;
  Vector ray_;
  double objective_ = 0;
  int64_t pivots_ = 0, next_refactor_;
  int64_t &work_;
};
