// Puts a stop, with its partner if it has one, where it fits into a tour at the least cost.
#pragma once

#include "sequences/tour.h"

namespace sequences {

class Inserter {
public:
  Inserter(const Network &network, Tour &tour, Dice &dice, int64_t &work);

  // False if there is no room, or if an optional stop does not pay.
  bool insert(int stop);

  std::vector<std::vector<int>> neighbours; // by stop: the nearest others that are not depots
  // Costs in the peak count in full from here on, and a little below it.
  double peak_floor = -kInfinity;

private:
  static constexpr int kMostDimensions = 10;
  using Values = std::array<double, kMostDimensions>;
  struct Choice {
    double cost;
    int after = -1, partner_after = -1;
  };

  double distance(int one, int other) const;
  double detour(int tail, int stop, int head) const {
    return arriving_[network_.arc(stop, tail)] + guide(stop, head) - guide(tail, head);
  }
  double guide(int tail, int head) const { return guides_[network_.arc(tail, head)]; }
  bool may_join(int stop, int after) const;
  bool keeps_budgets(int tail, int stop, int head) const;
  bool keeps_precedences(int stop, int tail, int head) const;
  bool travel(int tail, int head, const double *from, Values &to) const;
  bool fits_before(int tail, int head, const Values &values) const;
  double ramp_cost(int stop, const double *values) const;
  double delay_cost(int tail, int head, Values values, double most) const;
  void try_after(int stop, int after, Choice &best);
  void try_pair_after(int stop, int after, Choice &best);

  const Network &network_;
  Tour &tour_;
  Dice &dice_;
  int64_t &work_;
  std::vector<double> guides_, arriving_; // arc costs with ties broken, by tail and by head
  std::vector<int> depots_;
  int depot_ = 0; // of the route that is being tried
  bool has_ramps_ = false;
  double typical_detour_ = 0;
};

} // namespace sequences
