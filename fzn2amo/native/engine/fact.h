// What the engine reasons with: signed variables, lower bounds on them, and affine views.
#pragma once

#include <algorithm>
#include <utility>

#include "invariant.h"
#include "literal.h"

// A variable or its negative, so that every bound is a lower bound; `var ^ 1` flips the sign.
// Booleans count up from 0, and take 0..1 or negated -1..0. Integers count down from -1.
using Var = int32_t;
// A Boolean `Var`, read as the claim that it takes its greater value.
using Lit = int32_t;

constexpr Lit kNoLit = 0, kTrueLit = 2, kFalseLit = 3;
// Every bound, and the sum of magnitudes in a linear constraint, must stay below this.
constexpr int64_t kMagnitude = int64_t(1) << 61;

inline bool is_integer(Var var) { return var < 0; }
inline Var integer_var(int index) { return ~(2 * index); }
inline int integer_index(Var var) { return ~var >> 1; }
inline Lit as_lit(Literal literal) { return Lit(slot(literal)); }
inline Literal as_literal(Lit lit) { return lit & 1 ? -(lit >> 1) : lit >> 1; }

template <class Number> Number floor_div(Number number, Number divisor) {
  INVARIANT(divisor > 0);
  return divisor == 1 ? number : number / divisor - (number % divisor < 0);
}
template <class Number> Number ceil_div(Number number, Number divisor) {
  return -floor_div(-number, divisor);
}

// var >= bound
struct Fact {
  Var var;
  int64_t bound;

  Fact operator~() const { return {var ^ 1, 1 - bound}; }
};
using Facts = std::vector<Fact>;

inline Fact truth(Lit lit) { return {lit, 1 - (lit & 1)}; }

// scale * var + shift, with a positive scale.
struct Operand {
  Var var;
  int64_t scale, shift;

  Operand operator-() const { return {var ^ 1, scale, -shift}; }
  Operand operator+(int64_t amount) const { return {var, scale, shift + amount}; }
  Fact at_least(int64_t value) const { return {var, ceil_div(value - shift, scale)}; }
  Fact at_most(int64_t value) const { return (-*this).at_least(-value); }
};
using Operands = std::vector<Operand>;

// Who set a bound, and what they need to explain it when they are asked.
struct Reason {
  enum : int32_t {
    kDecision = -1,
    kClause = -2,   // data: the clause
    kImplied = -3,  // data: the one literal that implies it
    kSum = -4,      // data: the sum
    kSumGuard = -5, // data: the sum whose guard became false
    kPassed = -6,   // data: the variable whose bound passed the value of this equality
    kFixed = -7,    // the variable of this equality is fixed
    kSkipped = -8,  // the values from the previous bound on are excluded
    kCycle = -9,    // data: the note with the facts that lead around a cycle
  };
  int32_t source; // one of the above, or the index of a propagator
  int32_t data;
};
