// States what the code relies on. Only a build with FZN2AMO_CHECKS evaluates it, as the sanitizer
// build does, so a condition may be costly but must change nothing.
#pragma once

#ifdef FZN2AMO_CHECKS

#include <stdexcept>
#include <string>

[[noreturn]] inline void report_broken_invariant(const char *condition, const char *file,
                                                 int line) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) +
                         ": broken invariant: " + condition);
}

#define INVARIANT(...)                                                                             \
  ((__VA_ARGS__) ? void() : report_broken_invariant(#__VA_ARGS__, __FILE__, __LINE__))

#else

// The condition is still compiled, so that it cannot go stale.
#define INVARIANT(...) void(false && (__VA_ARGS__))

#endif
