// Neighbourhoods of a solution in the integer program: which decisions to free, and which to fix.
//
// Only switches are fixed: Booleans and narrow integers. Amounts such as flows and stocks, and all
// that the decisions define, stay free.
#pragma once

#include <optional>
#include <random>

#include "engine/engine.h"
#include "relax/program.h"

class Regions {
public:
  enum class Kind {
    fractional,   // where the relaxation's point is not whole; it needs no solution
    disagreement, // where that point and the best solution differ
    nearby,       // outward from one switch, through the rows
    run_of_rows,  // the switches of neighbouring rows of one shape, such as a few weeks
    some_rows,    // those of such rows at random
  };

  Regions(Engine &engine, const Program &program, const std::vector<double> &root_point,
          const std::vector<Var> &decisions, uint64_t seed);

  int unit_count() const { return int(units_.size()); }
  // Frees about this share of the switches, and fixes the rest.
  void choose(Kind kind, double share);
  // What fixes them, with the true literals first.
  Facts fixings() const;

private:
  void find_units(const std::vector<Var> &decisions);
  void index_rows();
  int64_t best_value(const Column &column) const;
  void reach(int column);
  void reach_row(int row);
  void free_by_point(bool has_solution);
  void free_nearby();
  void free_rows(bool is_run);
  bool is_enough() const { return freed_ >= wanted_; }
  size_t draw(size_t count) { return size_t(random_() % count); }
  void add_facts(int column, int64_t value, Facts &out) const;

  Engine &engine_;
  const Program &program_;
  const std::vector<double> &root_point_;
  std::mt19937_64 random_;

  // A unit is freed as a whole: one switch, or a group of which exactly one holds.
  std::vector<std::vector<int>> units_;
  std::vector<int> unit_of_;                     // by column, or -1
  std::vector<std::vector<int>> rows_, rows_of_; // the stated rows' columns, and the reverse

  std::vector<bool> is_reached_; // by column
  std::vector<int> reached_;
  size_t freed_ = 0, wanted_ = 0;
  std::vector<std::optional<int64_t>> fixed_; // by column
};
