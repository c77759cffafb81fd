// What taking an arc says about the integers: values, bounds, and differences between two of them.
//
// An arc's literal is followed through binary clauses. It may guard a row, lift a big-M row, pick a
// table's entry, or select an element's case. Each such row is then read with those substitutions.
#pragma once

#include <optional>
#include <unordered_map>

#include "engine/propagators/all.h"
#include "sequences/statement.h"

namespace sequences {

// If the literal holds, the two are equal.
struct Selection {
  Lit lit;
  Operand result, entry;
};

// By tail. An arc to the tail itself leaves it out of the tour.
using Graph = std::vector<std::vector<Arc>>;

// later >= earlier + gap, over signed integers. Without an earlier one it is a bound.
struct Difference {
  static constexpr Var kNoVar = kNoLit;
  Var earlier, later;
  int64_t gap;
};

class Effects {
public:
  struct Ends {
    int tail, head;
  };
  // A variable's value is `base`, unless one of these arcs is taken. They exclude one another.
  struct Table {
    int64_t base = 0;
    std::vector<std::pair<int, int64_t>> values; // by the arc's number
  };

  Effects(const Statement &statement, const Graph &graph, const std::vector<Selection> &selections);

  // Each is listed once: in the direction in which its later integer is not negated, if it has two.
  std::span<const Difference> of(int arc) const {
    return {differences_.data() + starts_[arc], starts_[arc + 1] - starts_[arc]};
  }
  // Of a variable with the model's sign, if arcs alone decide it.
  const Table *table(Var var) const;
  // The difference that a row without a guard states, if it is one.
  std::optional<Difference> difference_of(const Statement::Row &row) const;

  std::vector<Ends> arcs; // tail by tail, as in the graph

private:
  using Term = Sums::Term;

  void follow(Lit lit);
  void find_tables(const Graph &graph);
  void keep_tables(const Graph &graph);
  void read_arc();
  void read_wait(const Difference &difference, int64_t limit);
  bool is_selected(Var var) const { return is_selected_[statement_.key(unsigned_var(var))]; }
  void read_row(const Statement::Row &row);
  std::optional<Difference> as_difference(std::span<const Term> terms, int64_t limit) const;

  const Statement &statement_;
  Domains &domains_;
  const std::vector<Selection> &selections_;
  Occurrences selected_by_;
  std::vector<bool> is_selected_; // by key
  std::vector<int> table_of_;     // by key
  std::vector<Table> tables_;
  std::vector<Difference> differences_;
  std::vector<size_t> starts_{0};

  // Of the arc in hand.
  std::vector<Lit> implied_;
  std::vector<std::pair<Var, int64_t>> values_;
  std::vector<std::pair<Var, Operand>> aliases_;
  std::vector<int> rows_;
  std::vector<Term> terms_;
};

} // namespace sequences
