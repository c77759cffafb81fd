// Conflict-driven search on the engine. Several searches may take turns on one engine: each has its
// own activities and phases, and all share what is learned.
//
// A decision comes from the first of these that has one: the assumptions, the held facts, the
// adviser, the most active literal, the branchings, and then whatever is still open.
#pragma once

#include "engine/analysis.h"
#include "engine/search/branching.h"
#include "engine/search/longest_trail.h"

// A costly propagator that runs only for the searches that it advises, before their decisions.
class Adviser : public Propagator {
public:
  using Propagator::Propagator;
  virtual bool is_stale() const = 0;
  // With the solution that the search follows, if any.
  virtual std::optional<Fact> advise(const Solution *best) = 0;
};

class Search : private Engine::Searcher {
public:
  // `refuted` is relative to the assumptions and held facts; `paused` is out of work or conflicts.
  enum class Outcome { solved, exhausted, refuted, paused };
  enum class Restarts { none, luby, geometric, linear, constant };

  Search(Engine &engine, uint64_t seed);
  ~Search() override;

  // Searches for this much work, or this many conflicts. If nothing else has used the engine, a
  // paused search goes on from where it was. A solution is left in the engine's `best`.
  Outcome run(int64_t work, int64_t conflicts);
  // Held facts are assumed in turn, but up to `slips` of them may be let go when they are false.
  void assume(Facts assumptions, Facts held, int slips);
  void add_branching(Branching branching);
  void set_restarts(Restarts kind, int64_t scale, double base);
  // Until phases are saved, or there is a best solution to follow, these are decided true.
  void prefer(const std::vector<Lit> &literals);
  // These take their least value when nothing else decides them, whatever the best solution has.
  void keep_low(const std::vector<Var> &variables);
  // After a solution: rules out its values of these variables for good. False if none is left.
  bool exclude(const std::vector<Var> &variables);

  bool uses_activity = true;
  bool follows_best = true;
  Adviser *adviser = nullptr;
  std::vector<int> core; // after `refuted`: assumptions that cannot all hold, by position

private:
  struct Cursor {
    size_t assumption = 0; // the held facts count on from the assumptions
    int slips = 0;
    Brancher::Cursor branching;
    size_t low = 0;
    int boolean = 1, integer = 0;
  };

  void unassigning(std::span<const Lit> literals) override;
  void backtrack(int level);
  bool resolve_conflict();
  bool is_restart_due() const;
  void restart();
  bool take_assumption();
  void decide(Fact fact);
  std::optional<Fact> next_decision();
  std::optional<Fact> next_open();
  bool is_guided() const { return follows_best && !engine_.best.truths.empty(); }
  Lit phase(Lit lit) const;
  int assumed_levels() const;

  Engine &engine_;
  Domains &domains_;
  Analysis analysis_;
  Activity activity_;
  std::mt19937_64 random_;
  Brancher brancher_;

  Facts assumptions_;
  size_t hard_count_ = 0;
  int most_slips_ = 0;
  std::vector<Var> lows_;
  std::vector<uint8_t> phases_; // by Boolean
  LongestTrail longest_trail_;

  Cursor cursor_;
  std::vector<Cursor> cursors_; // as they were before the decision of each level
  Facts conflict_;

  Restarts restarts_ = Restarts::luby;
  int64_t restart_scale_, restart_count_ = 0, conflicts_since_restart_ = 0;
  double restart_base_ = 1;
};
