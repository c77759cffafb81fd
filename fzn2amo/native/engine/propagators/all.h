// What all propagators share. The head of each one's file says what it prunes.
#pragma once

#include "engine/engine.h"

// A task counts only if `present` holds. Durations and usages are never negative.
struct Task {
  Operand start, duration, usage;
  Lit present;
};

struct Arc {
  int head;
  Lit lit;
};

// Sorts what is nearly in order from the last time, and falls back if it is not.
template <class Item, class Key> void resort(std::vector<Item> &items, Key key, int64_t &work) {
  size_t moves = 0;
  for (size_t next = 1; next < items.size() && moves < 8 * items.size(); ++next)
    for (size_t place = next; place > 0 && key(items[place]) < key(items[place - 1]);
         --place, ++moves)
      std::swap(items[place], items[place - 1]);
  if (moves >= 8 * items.size())
    std::ranges::stable_sort(items, {}, key);
  work += int64_t(items.size() + moves);
}
