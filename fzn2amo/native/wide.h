// An integer of 128 bits, which holds the product of any two of 64 bits.
#pragma once

#include <algorithm>
#include <cstdint>

#ifndef __SIZEOF_INT128__
#error "fzn2amo needs 128-bit integers: build for 64 bits with GCC, MinGW or Clang"
#endif

__extension__ using Wide = __int128;

// The nearest number within `-limit..limit`.
inline int64_t saturated(Wide number, int64_t limit) {
  return int64_t(std::clamp<Wide>(number, -limit, limit));
}
