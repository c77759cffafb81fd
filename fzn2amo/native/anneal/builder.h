// Expressions over a graph. An operation adds a node only where a term cannot say the same, and
// equal sums share one node.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

#include "anneal/graph.h"

namespace anneal {

// A constant plus terms. A Boolean is 0 or 1.
struct Expr {
  int64_t constant = 0;
  std::vector<Term> terms;

  Expr(int64_t value = 0) : constant(value) {}
  explicit Expr(Term term, int64_t shift = 0) : constant(shift), terms{term} {}

  Expr &add(int64_t factor, const Expr &other);
  friend Expr operator+(Expr left, const Expr &right) { return std::move(left.add(1, right)); }
  friend Expr operator-(Expr left, const Expr &right) { return std::move(left.add(-1, right)); }
  friend Expr operator*(int64_t factor, const Expr &right) {
    return std::move(Expr().add(factor, right));
  }
};

// Sorts the terms, and merges those of one function.
void combine(std::vector<Term> &terms);

class Builder {
public:
  Builder(Graph &graph, int64_t most_terms) : graph(graph), most_terms_(most_terms) {}

  Range bounds(const Expr &expr);
  // The same value, with terms on one node at most.
  Expr compact(Expr expr);
  int node_of(Expr expr);
  int new_sum(Expr expr);

  Expr decision(const Domain &domain);
  Expr within(Expr expr, Range range);
  Expr equals(const Expr &expr, int64_t value) { return within(expr, {value, value}); }
  Expr member(Expr expr, const Domain &set);
  Expr positive_part(Expr expr);
  Expr clamped(Expr expr, Range range);
  // `kind` is the maximum or the minimum.
  Expr extreme(Kind kind, std::vector<Expr> operands);
  Expr product(Expr left, Expr right);
  // `kind` is the quotient or the remainder. A divisor of 0 gives 0.
  Expr division(Kind kind, Expr left, Expr right);
  // An index beyond the ends means the nearest. It counts from 1 here, and from 0 in a table.
  Expr element(const Expr &index, const std::vector<int> &nodes);
  Range add_table(std::span<const int64_t> entries);
  Expr lookup(Expr index, Range table);
  // Any function of a compact expression, if its node has few values.
  std::optional<Expr> mapped(const Expr &expr, const std::function<int64_t(int64_t)> &function);

  void require(Expr expr, Range range, int depth = 0);
  void require_in(Expr expr, const Domain &domain);

  // Counts terms against the budget.
  void spend(int64_t terms);
  int64_t spent() const { return spent_; }

  Graph &graph;

private:
  int add_node(Node node);
  int operation(Kind kind, Range bounds, const std::vector<int> &inputs);
  int shared_sum(Expr expr);
  // As one term that is a line.
  Expr straight(Expr expr);
  Expr tabulated(int node, const std::vector<int64_t> &values);
  const std::vector<int64_t> &distinct_entries(const Term &term);
  bool narrow_decision(const Expr &expr, Range range);
  void split_if_forced(int node, int depth);

  const int64_t most_terms_;
  int64_t spent_ = 0;
  std::unordered_multimap<uint64_t, int> sums_;
  std::unordered_multimap<uint64_t, Range> tables_;
  std::map<std::pair<int64_t, int64_t>, std::vector<int64_t>> distinct_;
};

} // namespace anneal
