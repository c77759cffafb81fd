// The moves. Each starts at one decision, and most take the others from its grid.
#pragma once

#include "anneal/tracer.h"

namespace anneal {

struct Move {
  enum Kind {
    change,      // to any other value
    step,        // to a value nearby
    transfer,    // an amount to a partner
    swap,        // values with a partner
    block_swap,  // also the next few along an axis, as between two rows of a roster
    double_swap, // also at one more place along an axis, which can keep all counts of a matrix
    shift,       // takes a value out, and puts it back further along an axis
    reverse,     // a stretch along an axis
    fill,        // a stretch with one value
    relabel,     // exchanges two values throughout the grid
    renumber,    // a shift, where the values are the places
    chain,       // a change, then a change for each constraint that breaks
    best_chain,  // likewise, each the best of a few
    kempe_chain, // likewise, exchanging two values
    evacuate,    // all that share a value go to their best other one
    gather,      // all that gain by it join the decision at its new value
  };
  // Partners that are not along an axis.
  static constexpr int kAnywhere = -1, kPeer = -2;

  Kind kind;
  int partner_axis = kAnywhere, axis = 0;
};

// How a move is judged: the cost and the penalties, each at a price.
struct Prices {
  double cost = 1, penalty = 1;

  double of_change(const State &state) const {
    return cost * double(state.cost_change()) + penalty * state.penalty_change();
  }
};

class Mover {
public:
  Mover(const Graph &graph, State &state, Tracer &tracer, Random &random, const Prices &prices);

  // Those that make sense in a grid.
  std::vector<Move> moves_of(const Grid &grid) const;
  // False if it has changed nothing, or is of no use; the caller then takes it back. The move aims
  // at the wanted value, if there is one. A simple move gives up at the limit on penalties.
  bool make(Move move, int decision, std::optional<int64_t> wanted, double penalty_limit);
  // Gives a decision the best of some of its values, on top of the move so far.
  void improve(int decision, int draws);

private:
  // A grid, with what a move needs to get about in it.
  struct Layout {
    std::vector<int> cells, sizes, strides;

    int coordinate(int offset, int axis) const { return offset / strides[axis] % sizes[axis]; }
  };

  int64_t value(int decision) const { return state_.value(nodes_[decision]); }
  bool allows(int decision, int64_t value) const;
  bool set(int decision, int64_t value);
  bool exchange(int first, int second);
  int64_t other_value(int decision);
  int64_t nearby_value(int decision);
  int draw_partner(int decision, int axis);
  int find_partner(int decision, int axis, std::optional<int64_t> wanted);
  int stretch(int room);

  bool swap_blocks(Move move, int decision, std::optional<int64_t> wanted);
  bool rearrange(Move move, int decision, int64_t target);
  bool rename(Move move, int decision, int64_t target);
  // In chains.cpp.
  bool chain(Move move, int decision, int64_t target);
  std::optional<Change> best_mend(int constraint, int64_t vacated);
  bool evacuate(int decision);
  bool gather(int decision, int64_t target);
  double try_out(Change change);
  void apply(Change change);

  const Graph &graph_;
  State &state_;
  Tracer &tracer_;
  Random &random_;
  const Prices &prices_;
  std::vector<Layout> layouts_;
  std::vector<int> nodes_; // by decision
  std::vector<int> line_;  // scratch
  std::vector<int64_t> values_;
};

} // namespace anneal
