// The one flat clause buffer. Clauses are simplified by the known values as they arrive,
// and none holds a variable twice.
#pragma once

#include <initializer_list>

#include "literal.h"

class Cnf {
public:
  // `fixed` are literals known to hold. They leave the formula altogether.
  Cnf(int variables, const Literals &fixed, int64_t clause_limit);

  // Reserves consecutive variables and returns the first.
  Literal fresh(int count = 1);
  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }
  // Throws std::overflow_error if so many more clauses would pass the limit.
  void check_room(int64_t clauses) const;

  int8_t value(Literal literal) const { return values_[slot(literal)]; }
  bool is_satisfied_by(std::span<const uint8_t> truths) const;
  int variable_count() const { return int(values_.size() / 2) - 1; }
  int64_t clause_count() const { return clause_count_; }
  bool has_empty_clause() const { return has_empty_clause_; }
  const Literals &buffer() const { return buffer_; }

private:
  void fix(Literal literal);

  Literals buffer_; // each clause ends with 0
  std::vector<int8_t> values_;
  int64_t clause_count_ = 0, clause_limit_;
  bool has_empty_clause_ = false;
};

// A reader of the buffer that numbers the variables in use densely, in their own order, so that a
// SAT solver spends nothing on those that were fixed or dropped.
class Numbering {
public:
  explicit Numbering(const Cnf &cnf) : cnf_(cnf), outer_{0} {}

  // The clauses added since the last call, renumbered.
  Literals take_clauses();
  Literal to_solver(Literal literal);
  Literal from_solver(Literal literal) const;
  // The renumbered literal, or 0 if it is in no clause.
  Literal lookup(Literal literal) const;
  // One byte for each variable of the buffer, from the solver's true and false literals.
  std::vector<uint8_t> truths(const Literals &model) const;
  int variable_count() const { return int(outer_.size()) - 1; }

private:
  const Cnf &cnf_;
  size_t taken_ = 0;
  Literals inner_, outer_;
};
