// Stops bounds that chase each other around a cycle, however wide their domains are.
//
// The constraint that last raised a bound may say `var >= source + offset` of at least one of some
// sources: a sum has one, and a look-up or a maximum has several. Following sources never ends in
// a cycle whose offsets add up to more than 0, so it must end at a bound that has another cause.
// The cheapest path to such a bound is how far the chase would get. With no path, it is a conflict.
#pragma once

#include <bit>

#include "engine/propagator.h"

class Cycles {
public:
  explicit Cycles(Engine &engine);

  // After the variable's bound was raised by a constraint that names sources. False on a conflict.
  bool check(Var var) {
    credit_ += kCreditPerMove;
    const unsigned repeats = unsigned(domains_.repeats(var));
    return repeats < 2 || !std::has_single_bit(repeats) || credit_ < 0 || search(var, repeats);
  }

private:
  // Without a budget, a long chain without a cycle would be walked once from each of its links.
  static constexpr int64_t kCreditPerMove = 16;

  struct Node {
    int64_t search = 0, distance = 0;
    bool is_expanded = false;
  };

  bool search(Var start, unsigned repeats);
  bool expand(Var var, size_t longest_sum);
  bool leap(Var start, int64_t distance);
  Node &node(Var var) { return var < 0 ? nodes_[~var] : constant_; }

  Engine &engine_;
  Domains &domains_;
  std::vector<Node> nodes_; // by signed integer
  Node constant_;
  std::vector<std::pair<int64_t, Var>> heap_;
  std::vector<Var> reached_;
  std::vector<Source> sources_;
  Facts conditions_;
  int64_t searches_ = 0, credit_ = 0;
};
