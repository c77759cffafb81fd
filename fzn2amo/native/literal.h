// Literals are DIMACS integers, and variable 1 is always true.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <vector>

using Literal = int32_t;
using Literals = std::vector<Literal>;
using Weights = std::vector<int64_t>;

constexpr Literal kTrue = 1;
constexpr Literal kFalse = -1;

// The place of a literal in a table that has both signs of each variable.
inline size_t slot(Literal literal) { return 2 * size_t(std::abs(literal)) + (literal < 0); }

inline size_t slot_count(int variables) { return 2 * size_t(variables) + 2; }

// Visits each clause of a buffer in which clauses end with 0.
template <class Visit> void for_each_clause(std::span<const Literal> buffer, Visit visit) {
  size_t start = 0;
  for (size_t end = 0; end < buffer.size(); ++end)
    if (buffer[end] == 0) {
      visit(buffer.subspan(start, end - start));
      start = end + 1;
    }
}
