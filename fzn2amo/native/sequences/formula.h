// The least value that the sums and clauses leave a variable, as a formula over what a plan
// decides.
//
// It is read backwards from the variable: each row that pushes it up is one case of a maximum. What
// no row explains stays at its lower bound, so the formula may fall short of the true value.
#pragma once

#include <functional>
#include <unordered_map>

#include "sequences/statement.h"

namespace sequences {

class Formula {
public:
  struct Term {
    int node;
    double weight;
  };
  // If the guard's node is at least `guard_from`: constant + terms.
  struct Case {
    std::vector<Term> terms;
    double constant;
    int guard = -1;
    double guard_from = 0;
  };
  // The largest case, rounded up and kept within the bounds. A node's terms come before it.
  struct Node {
    Var var;
    bool is_input;
    double floor, ceiling;
    std::vector<Case> cases;
  };

  class Builder {
  public:
    // `is_input` says whether a plan gives this signed variable its value.
    Builder(Formula &formula, const Statement &statement, std::function<bool(Var)> is_input);
    int least(Var var);
    // A node for the amount by which a row or a clause is broken.
    int excess(const Statement::Row &row);
    int excess(std::span<const Lit> clause);

  private:
    bool is_pending(Var var) const;
    bool is_circular(const Statement::Row &row, Var var) const;
    Case sum_without(const Statement::Row &row, Var var);
    Case falsity_without(std::span<const Lit> clause, Lit lit);
    void add_row_cases(Node &node);
    void add_boolean_cases(Node &node);
    int add(Node node);

    Formula &formula_;
    const Statement &statement_;
    const std::function<bool(Var)> is_input_;
    std::unordered_map<Var, int> nodes_;
    std::vector<Var> pending_;
  };

  // The caller has set the values of the inputs.
  void evaluate();
  // Passes the marks, by node, on to the terms of each case that holds a node above its floor.
  void mark_binding(std::vector<uint8_t> &marks) const;
  int64_t size() const { return size_; }

  std::vector<Node> nodes;
  std::vector<double> values; // by node

private:
  double value_of(const Case &each) const;

  std::vector<int> derived_;
  int64_t size_ = 0;
};

} // namespace sequences
