// Simulated annealing on a graph's decisions, in cycles that grow, so that it needs no time limit.
#pragma once

#include "anneal/selector.h"
#include "anneal/thermometer.h"
#include "anneal/weights.h"

namespace anneal {

class Annealer {
public:
  Annealer(const Graph &graph, uint64_t seed);

  // Returns early with its first solution, and at the end of a cycle.
  void run(int64_t work);
  // A solution from elsewhere, by decision. The next cycle goes on from it if it is the best.
  void offer(const std::vector<int64_t> &values) { offered_ = values; }

  bool has_best() const { return best_cost_ < kOpen; }
  int64_t best_cost() const { return best_cost_; }
  const std::vector<int64_t> &best() const { return best_; }
  int64_t work() const { return state_.work; }
  int64_t moves() const { return moves_; }
  bool is_between_cycles() const { return state_.work >= cycle_.start + cycle_.length; }
  // Whether there is nothing more to look for.
  bool is_finished() const;

private:
  enum class Style {
    relaxed, // constraints may break, at a price that keeps the search near the solutions
    strict,  // they may not
    target,  // beating the best is one more constraint, and the weights alone steer
  };
  struct Cycle {
    Style style;
    int64_t start = 0, length = 0;
    double hot = 0, cold = 0;
  };
  struct Record {
    Style style;
    double debt = 0;
    int64_t length = 0;
  };

  void construct();
  void step();
  bool accepts(double change);
  void commit();
  void note_solution();
  void adjust();
  void next_cycle();
  void move_to(const std::vector<int64_t> &values);
  void set_target(int64_t greatest);

  const Graph &graph_;
  Random random_;
  State state_;
  Tracer tracer_{graph_, state_, random_};
  Prices prices_;
  Mover mover_{graph_, state_, tracer_, random_, prices_};
  Weights weights_{state_};
  Thermometer thermometer_;
  std::vector<Selector> selectors_; // by grid
  std::vector<int> movable_;

  size_t constructed_ = 0; // of the movable decisions
  Cycle cycle_{Style::relaxed};
  std::vector<Record> records_;
  Style holder_ = Style::relaxed; // of the best solution
  double temperature_ = 0, usual_rise_ = 1, penalty_limit_ = State::kNoLimit;
  int64_t moves_ = 0, next_adjustment_ = 0, adjustments_ = 0;
  int cycles_ = 0;
  bool was_feasible_ = false; // since the last adjustment

  std::vector<int64_t> best_, offered_;
  int64_t best_cost_ = kOpen, cycle_best_ = kOpen;
  std::vector<int> strayed_; // the decisions that may differ from the best
  std::vector<uint8_t> has_strayed_;
};

} // namespace anneal
