// An integer program in exact numbers, with a point of its relaxation.
#pragma once

#include <cmath>
#include <unordered_map>

#include "engine/fact.h"

// The weighted columns add up to at most the limit, or to exactly that.
struct Row {
  struct Entry {
    int column;
    int64_t weight;
    bool operator==(const Entry &) const = default;
  };
  std::vector<Entry> entries;
  int64_t limit = 0;
  bool is_equality = false;
  bool is_cut = false;
  int idle = 0;    // how often in a row it was found slack
  int serial = -1; // in the order in which the rows were made

  // Sorts the entries, with one for each column and none of zero.
  void tidy();
};

// Rows, each with an integer factor of either sign.
using Combination = std::vector<std::pair<const Row *, int64_t>>;

struct Column {
  Var var;
  int64_t cost;
  int64_t root_low, root_high;
  double value;            // at the point
  Var subject;             // the integer that a literal speaks of, or else the variable itself
  bool is_defined = false; // propagation finds its value from the others

  bool is_fixed() const { return root_low == root_high; }
  bool is_binary() const { return root_high - root_low == 1; }
  double reach() const { return std::max({1., -double(root_low), double(root_high)}); }
  double fractionality() const { return std::abs(value - std::round(value)); }
};

// The column of each arc of a circuit through all nodes.
struct Tour {
  struct Arc {
    int tail, head, column;
    bool is_negated; // the arc is taken if the column is 0
  };
  int nodes;
  std::vector<Arc> arcs;
};

// A variable's positive side.
inline Var positive(Var var) { return is_integer(var) ? var | 1 : var & ~1; }

struct Program {
  std::vector<Column> columns;
  std::unordered_map<Var, int> columns_by_var;
  int64_t offset = 0; // of the objective
  // The simplex method has `rows`. The others wait until a point violates them.
  std::vector<Row> rows, parked;
  std::vector<Tour> tours;

  // By how much the point passes a row's limit, and its distance from the row.
  double excess(const Row &row) const;
  double efficacy(const Row &row) const;
  // No partial sum of the row, its limit included, is further from zero.
  double magnitude(const Row &row) const;
  // The greatest total that the root's bounds allow.
  int64_t highest(const Row &row) const;
  // Takes the fixed columns out of a row.
  void drop_fixed(Row &row) const;
};
