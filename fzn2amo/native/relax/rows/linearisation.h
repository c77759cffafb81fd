// Turns clauses, groups and guarded sums over the engine's variables into an integer program.
//
// A guard becomes a big-M term, with the least M that propagation can justify. Mutexes are joined
// into cliques. Half of a definition is left out if nothing gains from its literal being true.
#pragma once

#include "engine/propagators/all.h"
#include "relax/program.h"

using Terms = std::vector<Sums::Term>;

// guard -> terms <= limit, or = limit
struct Statement {
  Terms terms;
  int64_t limit;
  bool is_equality = false;
  Lit guard = kTrueLit;
  Lit defines = kNoLit; // if it only says what follows from this literal
};

class Linearisation {
public:
  // With `probes`, it may propagate to find small big-Ms, and join mutexes.
  Linearisation(Engine &engine, bool probes);

  // `terms + offset <= cost` in every solution.
  void minimise(Terms terms, int64_t offset, Operand cost);
  void add_sum(Statement statement);
  // The first literal of a definition is the negation of the one that it defines.
  void add_clause(std::span<const Lit> literals, bool is_definition);
  void add_group(std::span<const Lit> literals, bool is_exactly_one);
  void add_tour(std::vector<std::vector<Arc>> arcs) { tours_.push_back(std::move(arcs)); }
  void mark_defined(Var var) { defined_.push_back(positive(var)); }
  // What is too large for exact sums is left out.
  Program finish();

  Engine &engine;
  const bool probes;
  Operand cost{kTrueLit, 1, -1};

private:
  bool fits(const Terms &terms, int64_t limit) const;
  void drop_unwanted_definitions();
  void join_mutexes();
  void remove_guards();
  void add_big_m_rows(std::span<const Statement> statements, bool may_probe,
                      std::vector<Statement> &out);

  Domains &domains_;
  Statement objective_{{}, 0};
  std::vector<Statement> statements_;
  std::vector<std::vector<std::vector<Arc>>> tours_;
  std::vector<Var> defined_;
};

// At the root, for statements without guards.
void tie_to_charges(Engine &engine, const Terms &objective, std::vector<Statement> &statements);
// Tightens weights, drops idle and repeated rows, and writes out the totals that the objective
// names.
void simplify(Program &program, Var cost);
