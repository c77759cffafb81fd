// Simulated annealing on a graph's decisions, in cycles that grow, so that it needs no time limit.
#pragma once

#include "anneal/selector.h"
#include "anneal/thermometer.h"
#include "anneal/weights.h"

namespace anneal {

class Annealer {
public:
  Annealer(const Graph &graph, uint64_t seed);

  // Returns early at the end of a cycle.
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
    melt,   // from a heat that undoes even the large features of the best solution
    reheat, // from a heat that just loosens them
    target, // beating the best is one more constraint, and the weights alone steer
  };
  // A style's cycles so far.
  struct Series {
    Style style;
    int64_t length = 0;
    double work = 0, gain = 0;
  };
  struct Cycle {
    Series *series = nullptr;
    int64_t start = 0, length = 0;
    int64_t cost_to_beat = kOpen;
    // It spends most of its work between the first two, and then falls quickly to the last.
    double hot = 0, frozen = 0, cold = 0;
    // The least cost since it has warmed up, and the temperature at which it came.
    int64_t late_cost = kOpen;
    double late_temperature = 0;

    double temperature(double progress) const;
  };

  bool is_targeted() const { return cycle_.series && cycle_.series->style == Style::target; }
  void construct();
  void step();
  void commit();
  void note_solution();
  void adjust();
  void judge_cycle();
  Series &next_series();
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
  std::vector<float> exponentials_; // quantiles of that distribution, which save a logarithm

  size_t constructed_ = 0; // of the movable decisions
  Cycle cycle_;
  std::vector<Series> series_;
  double temperature_ = 0, progress_ = 0;
  double reheat_acceptance_;
  double frozen_ = 0; // below this temperature, cycles have gained nothing
  // Of the cost, in one move. The fall is the greatest of late.
  double usual_rise_ = 1, largest_fall_ = 0;
  double penalty_ = 0; // of all that is broken
  int64_t moves_ = 0, next_adjustment_ = 0, adjustments_ = 0;
  int cycles_ = 0;
  bool was_feasible_ = false; // since the last adjustment

  std::vector<int64_t> best_, offered_;
  int64_t best_cost_ = kOpen;
  std::vector<int> strayed_; // the decisions that may differ from the best
  std::vector<uint8_t> has_strayed_;
};

} // namespace anneal
