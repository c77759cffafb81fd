// The clauses that define literals, of which only the needed halves reach the formula.
//
// A literal is needed if some constraint of the formula could be satisfied by it. Then, and only
// then, the literal must imply its meaning. A model of the formula may therefore give a defined
// literal the wrong value, and `repair` sets it right without breaking any constraint.
#pragma once

#include "encode/cnf.h"

class Definitions {
public:
  // Each clause starts with its negated guard, and guards come in ascending order of variable.
  Definitions(Cnf &cnf, std::span<const Literal> clauses);

  // Adds a clause of the model, and the definitions that it needs.
  void add_clause(std::span<const Literal> clause);
  void need(std::span<const Literal> literals);
  bool is_needed(Literal literal) const { return needed_[slot(literal)]; }
  // Recomputes the literals in [first, last) that clauses define.
  void repair(std::span<uint8_t> truths, Literal first, Literal last) const;

private:
  std::span<const Literal> clauses_of(Literal variable) const;
  void emit(std::span<const Literal> clause, size_t guards);
  void drain();

  Cnf &cnf_;
  Literals clauses_;
  std::vector<size_t> starts_; // by variable
  std::vector<bool> needed_;
  Literals pending_;
};
