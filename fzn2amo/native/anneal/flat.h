// The flat model of flatzinc/model.py, as far as annealing reads it.
#pragma once

#include <deque>
#include <string>

#include "anneal/domain.h"

namespace anneal {

// A variable, a constant set or a number.
struct Atom {
  int variable = -1;
  const Domain *set = nullptr;
  int64_t value = 0;
};

// One atom, or an array of them. Calls that name one array share its storage.
struct Argument : std::span<const Atom> {
  bool has_variables;
};

struct Call {
  std::string_view name;
  std::vector<Argument> arguments;
  int defines = -1;

  Argument array(int place) const { return arguments[place]; }
  const Atom &operator[](int place) const { return arguments[place][0]; }
};

struct FlatModel {
  struct Array {
    std::vector<int> sizes;
    Argument atoms;
  };

  std::vector<Domain> variables; // a set has its universe
  std::vector<Call> calls;
  std::vector<Array> outputs;
  Atom objective;
  int sign = 0; // the cost is the objective times this

  Argument store(std::vector<Atom> array) {
    const bool has_variables = std::ranges::any_of(array, [](Atom x) { return x.variable >= 0; });
    return {arrays.emplace_back(std::move(array)), has_variables};
  }

  // What the views above point into.
  std::deque<std::string> names;
  std::deque<Atom> atoms;
  std::deque<std::vector<Atom>> arrays;
  std::deque<Domain> sets;
};

} // namespace anneal
