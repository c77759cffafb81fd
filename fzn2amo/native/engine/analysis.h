// Conflict analysis, over literals and bounds alike.
//
// A reason is asked only for the bound that is needed, which may be weaker than the one that was
// set. Bounds get literals only once they are in the learned clause.
#pragma once

#include "engine/engine.h"

class Analysis {
public:
  explicit Analysis(Engine &engine) : engine_(engine), domains_(engine.domains) {}

  // Learns from facts that cannot all hold, backjumps and asserts. Levels up to `assumed_levels`
  // count as one in the clause's LBD. False if the facts hold at the root.
  bool learn(const Facts &conflict, int assumed_levels);
  // The levels of the decisions that imply a fact.
  std::vector<int> blame(Fact fact);

  // Of the last conflict.
  std::vector<Lit> clause;
  int lbd = 0;
  std::vector<Var> involved; // Booleans and integers

private:
  enum class Mark : uint8_t { none, needed, redundant, essential };
  struct Demand {
    int64_t bound;
    Lit lit; // that says just this, if one is known
    Mark mark;
  };

  // The event of a fact, with the fact as that event's variable says it.
  int locate(Fact &fact, Lit &lit) const;
  void demand(Fact fact);
  Fact demanded(int event) const { return {domains_.events[event].var, demands_[event].bound}; }
  int resolve_to_first_uip();
  void minimise();
  bool is_redundant(int event, Fact fact, int depth);
  void drop_weaker_bounds(int uip);
  void build_clause(int uip, int assumed_levels);
  void note_involved();
  void reset();

  Engine &engine_;
  Domains &domains_;
  std::vector<Demand> demands_; // by event
  std::vector<int> marked_, earlier_;
  std::vector<int> earliest_of_level_;
  std::vector<int> strongest_; // by signed integer
  Facts reason_;
  int level_ = 0, open_ = 0;
};
