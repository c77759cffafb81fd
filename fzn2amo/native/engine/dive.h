// Depth-first search on the engine, with no learning. It follows the model's search annotations or
// the LP to a first solution before anything is encoded, and it settles tiny problems outright.
#pragma once

#include <optional>

#include "engine/engine.h"

class Dive {
public:
  enum class Pick { input_order, first_fail, anti_first_fail, smallest, largest, most_failed };
  enum class Try { lowest, highest, lower_half, upper_half, middle, target };
  enum class Outcome { solved, exhausted, gave_up };

  // An integer variable, or with `integer < 0` a literal seen as 0..1.
  struct Item {
    int integer;
    Literal literal;
    bool mirrored; // the model sees the variable's negative
    int64_t target;
  };

  explicit Dive(Engine &engine) : engine_(engine) {}

  // Phases are searched in order, and after them whatever is still open.
  void add_phase(const std::vector<Item> &items, Pick pick, Try value);
  // Searches until the engine's work limit, or that many conflicts. A further call goes on from
  // there, unless the search is exhausted.
  Outcome run(int64_t conflict_limit);
  // Before `run`: holds each item at its target for the whole search, or leaves it free if that
  // fails. The engine must be settled.
  void hold(const std::vector<Item> &items);
  // Returns the engine to the root.
  void rewind();

  std::vector<uint8_t> truths;
  Weights values;

private:
  struct Phase {
    size_t end;
    Pick pick;
    Try value;
  };

  // Either `item <= split` or `item > split`.
  struct Decision {
    Item item;
    size_t position; // of the item
    size_t open;     // every earlier position was fixed
    int64_t split;
    bool below;
    Engine::Checkpoint before;
  };

  Item item_at(size_t position) const;
  std::pair<int64_t, int64_t> bounds(const Item &item) const;
  double rank(size_t position, Pick pick) const;
  std::optional<Decision> decide(size_t open);
  bool take(const Decision &decision);
  bool retreat();
  void record();

  Engine &engine_;
  std::vector<Item> items_;
  std::vector<int64_t> failures_;
  std::vector<Phase> phases_;
  std::optional<Engine::Checkpoint> root_;
  std::vector<Decision> untried_; // decisions whose other branch is still to come
  size_t open_ = 0;
  bool is_dead_ = false; // the present node has nothing more to give
  int64_t conflicts_ = 0;
};
