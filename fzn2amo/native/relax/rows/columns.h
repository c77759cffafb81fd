// The columns of the engine's variables, and the rows that tie an integer to its literals.
//
// An integer whose literals tell most of its values apart gets a column for each value. Any other
// keeps its own column, and the thresholds that the rows use bound it from both sides.
#pragma once

#include <map>

#include "relax/rows/linearisation.h"

class Columns {
public:
  Columns(Domains &domains, Program &program) : domains_(domains), program_(program) {}

  // All terms are noted, then the integers are linked, and then come the rows.
  void note(const Terms &terms);
  void link_integers();
  void add_row(const Statement &statement);
  // `fallback` bounds an objective that is too large to state.
  void set_objective(const Statement &objective, int64_t fallback);
  void add_tour(const std::vector<std::vector<Arc>> &arcs);

private:
  struct Integer {
    Weights steps;         // each value that some literal tells from the one below
    Domains::Atoms values; // if it has a column for each
    int uses = 0;          // of the integer itself
    bool is_replaced = false;
  };

  void link_values(Var var, Integer &integer);
  void link_steps(Var var, const Weights &steps);
  int column_of(Var var);
  void add_term(Row &row, Var var, int64_t weight);
  void add_literal(Row &row, Lit lit, int64_t weight);
  void add_expanded(Row &row, Var var, int64_t weight);
  Row converted(const Statement &statement);
  void keep(Row row);

  Domains &domains_;
  Program &program_;
  std::map<Var, Integer> integers_;
};
