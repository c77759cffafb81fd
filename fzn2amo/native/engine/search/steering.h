// Turns "try the least value" into "try the least free value", for the constraints that do not
// keep every bound up to date. See `Haste`. The values that are passed over have no solution, so
// the solutions come in the same order.
#pragma once

#include <optional>

#include "engine/engine.h"

class Steering {
public:
  explicit Steering(Engine &engine) : engine_(engine), domains_(engine.domains) {}

  // The same decision, or one that first raises its variable to a free value.
  Fact steer(Fact decision) {
    const Var var = decision.var ^ 1;
    if (!engine_.has_free_values || !is_integer(var) || -decision.bound != domains_.lb(var))
      return decision;
    const int64_t free = next_free(var);
    if (free == domains_.lb(var) || free > domains_.ub(var))
      return decision;
    raised_ = var;
    dive_ = engine_.backtracks;
    return {var, free};
  }

  // The decision that fixes the variable that was just raised.
  std::optional<Fact> resume() {
    const Var var = std::exchange(raised_, 0);
    if (!var || dive_ != engine_.backtracks || domains_.is_fixed(var))
      return std::nullopt;
    return steer({var ^ 1, -domains_.lb(var)});
  }

private:
  int64_t next_free(Var var) const {
    int64_t value = domains_.lb(var);
    const Engine::Hooks *hooks = engine_.find_hooks(var);
    for (int64_t known = value - 1; hooks && known < value && value <= domains_.ub(var);) {
      known = value;
      for (const auto [index, tag] : hooks->watchers)
        if (value <= domains_.ub(var))
          value = domains_.next_value(var, engine_.propagator(index).next_free(tag, var, value));
      domains_.work += int64_t(hooks->watchers.size());
    }
    return value;
  }

  Engine &engine_;
  Domains &domains_;
  Var raised_ = 0;
  int64_t dive_ = 0;
};
