// A routing problem, as far as it can be read off the engine: one tour through the stops, which
// depots cut into routes.
#pragma once

#include "sequences/dimensions.h"
#include "sequences/roads.h"

namespace sequences {

struct Network {
  // The cost of an arc that does not exist. Those that do cost far less.
  static constexpr double kMissing = double(int64_t(1) << 44);

  // A cost on a stop's value in one dimension: `slope * value + offset`, within two bounds.
  struct Ramp {
    int dimension;
    double slope, offset, floor, ceiling;
    bool is_in_peak; // only the largest of these counts

    double at(double value) const { return std::clamp(slope * value + offset, floor, ceiling); }
  };
  // One stop's value is at least the gap above another's.
  struct Precedence {
    int dimension, earlier, later;
    double gap;
  };
  // What a stop takes from a limit, if its route has this label.
  struct Share {
    int limit;
    double amount;
  };
  struct Stop {
    bool is_depot = false;      // it keeps its place in the tour
    bool is_optional = false;   // it may take its loop
    int label = -1;             // of a depot: the number of its vehicle, if the model has one
    int partner = -1;           // it must be on the same route
    bool is_second = false;     // and later than its partner
    std::vector<Var> variables; // by dimension, signed; `kNoVar` where it has none
    std::vector<Ramp> ramps;
    std::vector<int> precedences;
    std::vector<uint8_t> is_barred;         // by label
    std::vector<std::vector<Share>> shares; // by label
    std::vector<double> ceilings;           // by label, then dimension
  };

  int size() const { return int(stops.size()); }
  size_t arc(int tail, int head) const { return size_t(tail) * stops.size() + size_t(head); }
  const Step *steps_on(int tail, int head) const {
    return steps.data() + arc(tail, head) * size_t(dimensions);
  }

  // The most that a stop's value may be on the route of this depot.
  double ceiling(int stop, int depot, int dimension) const {
    if (stops[stop].ceilings.empty() || stops[depot].label < 0)
      return kInfinity;
    return stops[stop].ceilings[size_t(stops[depot].label * dimensions + dimension)];
  }

  std::vector<Stop> stops;
  std::vector<Lit> literals; // by arc, as are the next three
  std::vector<double> costs;
  std::vector<std::vector<double>> budgets; // each takes from the limit of the same number
  std::vector<Step> steps;                  // and then by dimension
  double base_cost = 0;
  std::vector<double> limits;
  // The first dimensions can overflow, and insertion heeds them. The others ask for enough of
  // something, which only a whole tour can give.
  int dimensions = 0, capacities = 0;
  std::vector<Precedence> precedences;
};

std::optional<Network> read_network(const Statement &statement, const Roads &roads,
                                    const std::vector<Selection> &selections, Var cost);

} // namespace sequences
