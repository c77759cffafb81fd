// Guarded linear inequalities. A group is one term here: the integer of a `Choice`.
//
// Each sum keeps its slack up to date, and wakes only when that is less than its widest term.
// A difference `x + d <= y` is two edges instead, which push at once.
#pragma once

#include "engine/propagator.h"
#include "engine/queue.h"

class Sums {
public:
  struct Term {
    Var var;
    int64_t weight;
  };
  struct Weighted {
    int sum;
    int64_t weight;
  };
  // guard -> target >= the hooked variable + offset
  struct Edge {
    Var target;
    Lit guard;
    int sum;
    int64_t offset;
  };
  struct Hooks {
    std::vector<Weighted> weights;
    std::vector<Edge> edges;
    std::vector<int> guarded;
  };

  explicit Sums(Engine &engine);

  // guard -> terms <= limit, over distinct variables. Gives its index, or -1 if it is too large.
  int add(Lit guard, std::vector<Term> terms, int64_t limit);
  // For sums that something else now implies. Later sums take their indices.
  void retire(const std::vector<int> &indices);

  void consume(const Hooks &hooks, int64_t rise) {
    domains_.work += int64_t(hooks.weights.size());
    for (const auto [index, weight] : hooks.weights) {
      State &state = states_[index];
      if ((state.slack -= weight * rise) < state.widest && !state.is_queued)
        wake(index);
    }
  }
  void restore(const Hooks &hooks, int64_t rise) {
    for (const auto [index, weight] : hooks.weights)
      states_[index].slack += weight * rise;
  }
  bool follow(const Hooks &hooks, Var var);
  // At the root, after many sums were added. False on a conflict.
  bool follow_chains();
  bool is_awake() const { return !queue_.empty(); }
  bool propagate_next();
  void sleep();
  void explain(Reason reason, Fact fact, int position, Facts &out);
  // For `Cycles`: the term of the same weight that moved last, with the others at their bounds.
  void name_source(int index, Var var, std::vector<Source> &sources, Facts &conditions) const;

  // Visits the guard, the terms and the limit of each sum that is not retired.
  template <class Visit> void for_each(Visit visit) const {
    for (size_t index = 0; index < sums_.size(); ++index)
      if (domains_.value(states_[index].guard) >= 0)
        visit(states_[index].guard, sums_[index].terms, sums_[index].limit);
  }

  size_t count() const { return sums_.size() - vacant_.size(); }
  size_t length(int index) const { return sums_[index].terms.size(); }
  // How many reasons the sum has given.
  int64_t uses(int index) const { return sums_[index].uses; }

private:
  struct State {
    int64_t slack, widest;
    Lit guard;
    bool is_queued;
  };
  struct Sum {
    std::vector<Term> terms; // positive weights, by descending span
    Weights spans;
    int64_t limit;
    bool is_difference;
    int64_t uses;
    bool is_retired = false;
  };

  void wake(int index);
  bool push(int index, Var source, const Edge &edge);
  bool push_both_ways(int index);
  bool raise_by(int index, Var var);

  Engine &engine_;
  Domains &domains_;
  std::vector<State> states_;
  std::vector<Sum> sums_;
  std::vector<int> vacant_;
  Queue<int> queue_;
  Weights lows_;
  int64_t unordered_ = 0; // unguarded sums that are newer than the last `follow_chains`
};

// Drops and weakens the facts `term.var >= lows[i]` while that costs at most `spare` in all, and
// adds the rest to `out`. The last terms go first.
void add_needed_bounds(const Domains &domains, std::span<const Sums::Term> terms,
                       const Weights &lows, int64_t spare, Facts &out);
