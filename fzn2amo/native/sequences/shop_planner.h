// Searches for a good dispatch rule, and then anneals the list of tasks and their modes.
#pragma once

#include "sequences/dispatch.h"
#include "sequences/planner.h"

namespace sequences {

class ShopPlanner : public Planner {
public:
  ShopPlanner(Engine &engine, Shop shop, uint64_t seed);

  void improve(int64_t work) override;
  void adopt_best() override;
  Facts facts() const override { return best_schedule_.facts(); }

private:
  int size() const { return int(shop_.tasks.size()); }
  double value(Score score) const { return score.cost + penalty_ * score.excess; }
  int machine_of(int task) const { return shop_.modes[schedule_.placements[task].mode].machine; }
  void keep_if_best(const Schedule &schedule, Score score);
  void resume(const Schedule &schedule);
  void renumber(int from);
  void try_rule();
  void try_move();

  // Each changes the list or the modes, and lowers `changed_from_` unless it gives up.
  void pick_move();
  void set_mode(int task, int mode);
  void shift(int task, int target, bool keeps_machines);
  void shift_on_machine(int task);
  void change_mode(int task);
  void swap_tasks(int task);
  int nearby(int position);

  Engine &engine_;
  int64_t &work_;
  Shop shop_;
  Dice dice_;
  Dispatcher dispatcher_;
  Dispatcher::Rule rule_;
  Score rule_score_;
  int rules_tried_ = 0;
  int64_t rule_work_left_;

  Cooling cooling_;
  double penalty_ = 1;
  Schedule schedule_, saved_, best_schedule_;
  Score score_;
  bool was_feasible_ = false;
  int64_t moves_ = 0;
  int changed_from_ = 0;
  std::vector<int> positions_, critical_, dragged_;
  std::vector<uint8_t> is_dragged_, is_held_; // by task, and by machine
};

} // namespace sequences
