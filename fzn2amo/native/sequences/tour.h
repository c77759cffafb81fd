// A tour through some of a network's stops, with each one's values, and the way back to the last
// tour that was kept. A change costs by the length of its route.
#pragma once

#include "sequences/annealing.h"
#include "sequences/network.h"

namespace sequences {

class Tour {
public:
  // It begins with the depots alone.
  Tour(const Network &network, int64_t &work);

  bool has(int stop) const { return next_[stop] != stop || network_.stops[stop].is_depot; }
  int next(int stop) const { return next_[stop]; }
  int previous(int stop) const { return previous_[stop]; }
  // The last depot before it, or the stop itself if it is one.
  int depot_of(int stop) const { return depot_of_[stop]; }
  // The least value that the stops before it leave it, and the most that those after it allow.
  const double *earliest(int stop) const { return earliest_.data() + stop * network_.dimensions; }
  const double *latest(int stop) const { return latest_.data() + stop * network_.dimensions; }
  double room(int limit) const { return network_.limits[limit] - used_[limit]; }
  std::span<const Network::Share> shares(int stop, int depot) const;
  const std::vector<int> &successors() const { return next_; }

  void insert(int stop, int after);
  // Takes out this many stops in a row. They are not depots.
  void remove(int first, int count);
  // The depots must come in the present order, or the labels of the routes change.
  void assign(const std::vector<int> &successors);
  void keep();
  void undo();

  // Each stop that must be visited and is not counts as an excess of 1.
  Score score() const;
  double peak() const;

private:
  struct Totals {
    double arcs = 0, ramps = 0, overflow = 0;
    int missing_arcs = 0, missing_stops = 0;
  };

  template <class Value> void set(Value &place, Value value);
  void count_arc(int tail, int head, int sign);
  void count_stop(int stop, int sign);
  void link(int tail, int head);
  void push_forwards(int from, int forced);
  void pull_backwards(int from, int forced);
  std::vector<int> chain_depots() const;

  const Network &network_;
  int64_t &work_;
  std::vector<int> next_, previous_, depot_of_, in_peak_;
  std::vector<double> earliest_, latest_;
  std::vector<double> overflows_, ramp_costs_; // by stop; an overflow is on the arc into it
  std::vector<double> used_;                   // by limit
  Totals totals_, kept_totals_;
  std::vector<std::pair<int *, int>> changed_numbers_;
  std::vector<std::pair<double *, double>> changed_values_;
};

} // namespace sequences
