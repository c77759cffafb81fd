// The native engine's constants. Tests shrink them, so that small models reach every path.
#pragma once

#include <cstdint>

struct Tuning {
  // Propagation slows with the number of learned clauses, and proofs need ever more of them.
  int64_t first_learned_clauses = 6000, more_learned_clauses = 400;
  // Reasons from long sums make long clauses, which fill the room sooner.
  int64_t literals_per_learned_clause = 100;
  // The unit of Luby's sequence of restarts, in conflicts.
  int64_t restart_conflicts = 50;
  // Each conflict counts this much more than the one before it, in thousandths.
  int64_t activity_growth = 1053;
  // Minimising asks for no reason longer than this: it would seldom be covered by the clause.
  int64_t longest_minimised_sum = 30;
  // Bounds that chase each other could move once for each value. After this many moves at one
  // level, small steps are dropped. That only weakens: a step that fails is never small.
  // Explaining walks back through a bound's moves, so its time grows with their square.
  int64_t most_small_steps = 300;
  // A clause that spans more levels seldom serves another worker's search.
  int64_t most_shared_glue = 4;
  // Until there is a solution, a search heads back to its longest trail without a conflict. It
  // forgets that trail after this many conflicts, then after twice as many, and so on.
  int64_t trail_conflicts = 500;
  // With more slack rows than this, the relaxation parks its short ones.
  int64_t most_slack_rows = 150;
  // Local search leaves out an integer with more values, since each costs an entry in every row.
  int64_t most_unit_options = 256;
};

inline Tuning tuning;
