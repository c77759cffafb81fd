// The engine's clauses and sums, restated for local search over units that each take one option.
//
// A unit is a narrow integer, a group or a lone Boolean, so no move can break a group. What cannot
// be said over units is left out: the engine has the last word on every proposal.
#pragma once

#include <unordered_map>

#include "engine/engine.h"

struct UnitProgram {
  struct Entry {
    int index;
    int64_t weight;
  };
  struct Unit {
    int first, end; // its options
  };
  struct Option {
    int unit;
    Fact facts[2];             // that hold if it is taken; none for a group's last, "no member"
    std::vector<Entry> column; // by ascending row
  };
  // The weights of the options that are taken add up to at most the limit.
  struct Inequality {
    std::vector<Entry> entries;
    int64_t limit;
  };
  // The integers of `Choice` propagators, with their options.
  using Choices = std::unordered_map<Var, Domains::Atoms>;

  // At the engine's root. The objective is the first row, if it can be stated.
  UnitProgram(Engine &engine, const Choices &choices, const std::vector<Sums::Term> &objective);

  std::vector<Unit> units;
  std::vector<Option> options;
  std::vector<Inequality> rows;
  bool has_objective = false;
  int64_t objective_offset = 0; // the objective's terms less the first row's
  int64_t left_out = 0;
};
