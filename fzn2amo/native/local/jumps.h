// Local search over violations. A move gives one unit another option. Where no move helps, the
// violated rows gain weight, as in feasibility jump (Luteberget and Sartor, 2023).
#pragma once

#include <random>

#include "local/program.h"
#include "local/proposer.h"

class Jumps : public Proposer {
public:
  // The cost is `objective + offset`.
  Jumps(Engine &engine, const UnitProgram::Choices &choices,
        const std::vector<Sums::Term> &objective, int64_t offset, uint64_t seed);

  void adopt_best() override;
  Facts propose(int64_t work, int64_t ceiling) override;

  bool has_objective() const { return program_.has_objective; }
  // The share of the engine's clauses and sums that it does not see.
  double blindness() const;

private:
  struct State {
    int64_t excess; // above the limit, if positive
    double penalty; // for each unit of excess
    double step;    // of the penalty
    int place;      // among the violated, or -1
  };
  struct Move {
    int option = -1;
    double gain = 0;
  };

  bool is_taken(int option) const { return taken_[program_.options[option].unit] == option; }
  size_t draw(size_t count) { return random_() % count; }
  void shift(int row, int64_t change);
  void take(int option);
  void consider(int option, Move &best);
  void consider_row(int row, Move &best);
  void step();
  Facts facts() const;

  Engine &engine_;
  int64_t &work_;
  const UnitProgram program_;
  const int64_t offset_;
  std::minstd_rand random_;
  std::vector<State> states_;
  std::vector<int> violated_;
  std::vector<int> taken_; // by unit, as is the next
  Weights frozen_until_;
  int64_t steps_ = 0, ceiling_ = 0;
};
