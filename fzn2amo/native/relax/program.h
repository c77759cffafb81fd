// An integer program in exact numbers, with a point of its relaxation, and the cuts that it has.
#pragma once

#include "engine/fact.h"
#include "wide.h"

// A cut whose terms could add up to more is dropped.
constexpr double kLargestCut = 1e13;

// The weighted columns add up to at most the limit, or to exactly that.
struct Row {
  struct Entry {
    int column;
    int64_t weight;
    bool operator==(const Entry &) const = default;
  };
  std::vector<Entry> entries;
  int64_t limit;
  bool is_equality = false;
  bool is_cut = false;
};

struct Column {
  Var var;
  int64_t cost;
  int64_t root_low, root_high;
  double value; // at the point
};

// Rows, each with an integer factor.
using Combination = std::vector<std::pair<int, int64_t>>;

// The column of each arc of a circuit through all nodes.
struct Tour {
  struct Arc {
    int tail, head, column;
    bool is_negated; // the arc is taken if the column is 0
  };
  int nodes;
  std::vector<Arc> arcs;
};

struct Program {
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<Tour> tours;

  // The distance by which the point violates a row.
  double efficacy(const Row &row) const;
};

// Each adds cuts that hold within the root's bounds. They need not be violated.
void add_rounding_cut(const Program &program, const Combination &combination,
                      std::vector<Row> &cuts, int64_t &work);
void add_cover_cuts(const Program &program, std::vector<Row> &cuts, int64_t &work);
// Unless `is_thorough`, only for a point that falls into pieces.
void add_subtour_cuts(const Program &program, bool is_thorough, std::vector<Row> &cuts,
                      int64_t &work);
