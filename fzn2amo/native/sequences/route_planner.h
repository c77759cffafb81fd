// Ruin and recreate under annealing: strings of stops near one another leave their routes, and each
// is inserted again where it costs least. After Christiaens and Vanden Berghe's string removals.
#pragma once

#include "sequences/insertion.h"
#include "sequences/planner.h"

namespace sequences {

class RoutePlanner : public Planner {
public:
  RoutePlanner(Engine &engine, Network network, uint64_t seed);

  void improve(int64_t work) override;
  void adopt_best() override;
  Facts facts() const override;

private:
  bool is_depot(int stop) const { return network_.stops[stop].is_depot; }
  void resume(const std::vector<int> &successors);
  void keep_if_best(Score score);
  void try_move();
  bool accepts(Score score);
  void ruin(int seed);
  void remove_string(int stop, int length);
  void remove(int first, int count);
  void recreate();

  Engine &engine_;
  int64_t &work_;
  const Network network_;
  Dice dice_;
  Tour tour_;
  Inserter inserter_;
  Cooling cooling_;
  Score score_;
  std::vector<int> movable_, best_successors_;
  int routes_ = 0;
  // Of the stops that are out of the tour, these are the ones that must be in.
  std::vector<int> left_out_, waiting_, ruined_depots_;
  std::vector<double> absences_;            // by stop: how often there has been no room for it
  std::vector<std::array<double, 3>> keys_; // by stop: orders in which to insert
};

} // namespace sequences
