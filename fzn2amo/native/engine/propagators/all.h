// How to post each propagator. The file of the same name says what it prunes.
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

// Each gives the index by which claims name the propagator.
int post_all_different(Engine &engine, Operands members, bool is_redundant);
int post_choice(Engine &engine, Var weight, Domains::Atoms options);
int post_circuit(Engine &engine, std::vector<std::vector<Arc>> arcs, std::vector<Lit> visited);
int post_cumulative(Engine &engine, std::vector<Task> tasks, Operand capacity);
int post_disjunctive(Engine &engine, std::vector<Task> tasks);
int post_element(Engine &engine, std::vector<Lit> selectors, Operands entries, Operand result);
int post_energy(Engine &engine, std::vector<Task> tasks, Operand capacity);
int post_maximum(Engine &engine, Operand result, Operands operands);
int post_product(Engine &engine, Operand left, Operand right, Operand result);
int post_quota(Engine &engine, Var total, Domains::Atoms members, int count);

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
