// The choices of variable and value that FlatZinc's search annotations name.
#pragma once

#include <optional>
#include <random>
#include <unordered_map>

#include "engine/engine.h"
#include "engine/search/activity.h"
#include "engine/search/ranking.h"
#include "engine/search/steering.h"

// These two follow the tuples of fzn2amo/model/hints.py.
enum class Pick {
  input_order,
  first_fail,
  anti_first_fail,
  smallest,
  largest,
  occurrence,
  most_constrained,
  max_regret,
  dom_w_deg,
  random_order
};
enum class Try {
  indomain_min,
  indomain_max,
  indomain_middle,
  indomain_median,
  indomain_random,
  indomain_split,
  indomain_reverse_split,
  indomain_split_random,
  indomain_interval,
  outdomain_min,
  outdomain_max,
  outdomain_median,
  outdomain_random,
  indomain
};

// On integers or on sets. A set is its possible members, each with its literal.
struct Branching {
  Operands operands;
  std::vector<Domains::Atoms> sets;
  Pick pick;
  Try value;
};

class Brancher {
public:
  Brancher(Engine &engine, const Activity &activity, std::mt19937_64 &random)
      : steering(engine), engine_(engine), domains_(engine.domains), activity_(activity),
        random_(random) {}

  // Every operand or set before the cursor is fixed.
  struct Cursor {
    size_t branching = 0, operand = 0;
    size_t chosen = 0; // one more than the operand whose values `indomain` is going through
  };
  std::optional<Fact> decide(Cursor &cursor);

  std::vector<Branching> branchings;
  Steering steering;

private:
  using Rank = Ranking::Rank;
  // So that sizes decide among variables that have not failed.
  static constexpr double kLeastWeight = 0.05;

  std::optional<Fact> decide_on_integers(const Branching &branching, Cursor &cursor);
  const Operand &scan(const Branching &branching, size_t first);
  const Operand &best_ranked(size_t branching);
  Rank rank(const Operand &operand, Pick pick);
  Fact split(const Operand &operand, Try value);
  Fact take(Var var, int64_t value);
  int64_t nearest_to_middle(Var var) const;

  std::optional<Fact> decide_on_sets(const Branching &branching, Cursor &cursor);
  Rank rank(const Domains::Atoms &open, Pick pick);
  Fact split(const Domains::Atoms &open, Try value);

  Engine &engine_;
  Domains &domains_;
  const Activity &activity_;
  std::mt19937_64 &random_;

  // The decisions of one branching since the last backtrack. Once their scans have cost more than
  // a ranking would, the ranking follows the trail.
  struct Dive {
    int64_t backtracks = -1;
    size_t branching = 0;
    int64_t scans = 0;
    int seen_events = -1; // while there is no ranking
  };
  Dive dive_;
  Ranking ranking_;
  std::vector<std::unordered_multimap<Var, int>> places_; // by branching, then by `var | 1`
};
