// Propagation with reasons, over clauses, sums and propagators. A `Search` adds the decisions.
#pragma once

#include <array>
#include <memory>

#include "engine/clauses.h"
#include "engine/cycles.h"
#include "engine/propagator.h"
#include "engine/propagators/linear.h"
#include "engine/queue.h"

// The values of all variables in a solution.
struct Solution {
  std::vector<uint8_t> truths; // by Boolean
  Weights values;              // by integer

  // False for a variable that is newer than the solution.
  bool meets(Fact fact) const {
    const size_t index = size_t(is_integer(fact.var) ? integer_index(fact.var) : fact.var >> 1);
    if (is_integer(fact.var))
      return index < values.size() && (fact.var & 1 ? values[index] : -values[index]) >= fact.bound;
    return index < truths.size() && (fact.var & 1 ? -truths[index] : truths[index]) >= fact.bound;
  }
};

// Facts that cannot all hold, by the word of the sum or the propagator that `reason` names.
struct Claim {
  // Further sources. Only the facts of `kRoot` do hold: reasons may omit them from then on.
  enum : int32_t { kConflict = -21, kLearned = -22, kRoot = -23 };
  Reason reason;
  Facts facts;
};

class Exchange;

class Engine {
public:
  // Whoever is in mid-search.
  struct Searcher {
    virtual void unassigning(std::span<const Lit> literals) = 0;
    virtual ~Searcher() = default;
  };

  explicit Engine(int booleans) : domains(booleans), clauses(domains), sums(*this), cycles(*this) {}
  Engine(const Engine &) = delete;

  // Building. Each of these returns to the root.
  void add_clause(std::vector<Lit> &clause, int lbd = Clauses::kStated);
  void add_at_most_one(std::vector<Lit> members);
  void require(Fact fact);
  // Takes back a guard of `Domains::new_guard` with its sums. No other constraint may name it.
  void retire_guard(Lit guard);
  template <class Kind, class... Arguments> Kind &post(Arguments &&...arguments) {
    rewind();
    auto made = std::make_unique<Kind>(*this, std::forward<Arguments>(arguments)...);
    Kind &result = *made;
    propagators_.push_back(std::move(made));
    wake(result);
    return result;
  }
  // Propagates at the root. False once there is known to be no solution.
  bool settle();
  void rewind();

  void decide(Fact fact) {
    INVARIANT(!domains.holds(fact) && !domains.holds(~fact));
    ++decisions;
    domains.open_level();
    domains.set(fact, {Reason::kDecision, 0});
  }
  // On a conflict, this returns false and `conflict` can tell why.
  // Above the root, a probe may leave out the costlier propagators, if it is then taken back.
  bool propagate(Propagator::Priority costliest = Propagator::kLast);
  void backtrack(int level);
  // Whether propagation shows that the facts cannot all hold.
  bool refutes(const Facts &facts);
  void record_solution();

  bool infer(Fact fact, Reason reason) {
    if (is_audited) [[unlikely]]
      audit(fact, reason);
    return domains.set(fact, reason);
  }
  // A conflict that no one constraint sees.
  bool refute(Facts facts);
  // Facts that hold, and cannot all hold.
  void conflict(Facts &out);
  // Adds facts from before the event that imply `fact`, which that event made true.
  void explain(int event, Fact fact, Facts &out);

  void watch(Var var, int propagator, int tag) {
    hooks_of(var).watchers.push_back({propagator, tag});
  }
  void wake(Propagator &propagator);
  Propagator &propagator(int index) const { return *propagators_[index]; }
  int propagator_count() const { return int(propagators_.size()); }
  // How many sums and propagators depend on the variable.
  int degree(Var var) const;

  // What reacts when a variable's lower bound rises, apart from clauses.
  struct Watcher {
    int propagator, tag;
  };
  struct Hooks {
    Sums::Hooks sums;
    std::vector<Watcher> watchers;
  };
  Hooks &hooks_of(Var var);
  Hooks *find_hooks(Var var) const {
    const auto &table = var < 0 ? integer_hooks_ : literal_hooks_;
    const size_t place = size_t(var < 0 ? ~var : var);
    return place < table.size() ? table[place].get() : nullptr;
  }

  Domains domains;
  Clauses clauses;
  Sums sums;
  Cycles cycles;
  Searcher *searcher = nullptr;
  Exchange *exchange = nullptr;
  Solution best; // the latest solution
  bool is_consistent = true;
  bool has_free_values = false; // some propagator may answer `next_free`
  int64_t conflicts = 0, decisions = 0, backtracks = 0;

  // For tests: keeps every reason, both when it is given and when it is asked for, every conflict
  // with the clause that is learned from it, and every cut.
  struct Cut {
    const char *kind;
    std::vector<Sums::Term> terms;
    int64_t limit;
  };
  void claim(Reason reason, Facts facts);
  bool is_audited = false;
  std::vector<Claim> claims;
  std::vector<Cut> cuts;

private:
  bool propagate_literal(Lit lit);
  bool propagate_bound(int event);
  bool notify(const Hooks &hooks, Var var);
  Propagator *next_propagator(Propagator::Priority costliest = Propagator::kLast);
  void explain(Reason reason, Fact fact, int position, Facts &out);
  void audit(Fact fact, Reason reason);
  void audit_root();

  std::vector<std::unique_ptr<Propagator>> propagators_;
  std::vector<std::unique_ptr<Hooks>> literal_hooks_, integer_hooks_;
  std::array<Queue<Propagator *>, Propagator::kPriorities> queues_;
  size_t next_literal_ = 0, next_event_ = 0;
  Facts cycle_;
};
