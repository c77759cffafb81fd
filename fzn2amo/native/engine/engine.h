// Propagation over the core model: clauses, at-most-ones, integer domains and guarded linear
// constraints, with a trail. All effort is counted in `work`. Past `work_limit`, linear
// constraints are still checked but no longer prune, since they alone can take exponential time.
#pragma once

#include <array>
#include <deque>
#include <tuple>
#include <utility>

#include "literal.h"

class Engine {
public:
  using Atoms = std::vector<std::pair<int64_t, Literal>>; // ascending by value or weight

  // Every bound, and the sum of magnitudes in a linear constraint, must stay below this.
  static constexpr int64_t kMagnitude = int64_t(1) << 61;

  struct Integer {
    int64_t lo, hi;
    Weights starts, ends; // the ranges of the first domain
    Atoms thresholds, equalities;
    std::vector<int> lo_terms, hi_terms; // the terms whose least value each bound decides
    std::vector<int> products;
  };

  // `scale * integer + shift`, or with `integer < 0` the shift alone.
  using Operand = std::tuple<int, int64_t, int64_t>;

  struct Checkpoint {
    size_t literals, changes;
  };

  explicit Engine(int variables);

  // Building, between searches only.
  void grow(int variables);
  void add_clause(std::span<const Literal> clause);
  void add_at_most_one(const Literals &members);
  void add_integer(Weights starts, Weights ends, Atoms thresholds, Atoms equalities);
  // guard -> constant + terms <= 0. In each choice exactly one literal holds. Returns the
  // constraint's index, or -1 if its numbers are too large.
  int add_linear(Literal guard, int64_t constant, const Literals &literals, const Weights &weights,
                 const std::vector<int> &integers, const Weights &coefficients,
                 std::vector<Atoms> choices);
  // Two factors and their product, none ever negative. Other constraints must imply it.
  void add_product(const std::array<Operand, 3> &operands);
  // Propagates all that was added. False once the model is known to have no solution.
  bool settle();

  // Each of these returns false on a conflict.
  bool assign(Literal literal);
  bool raise(int integer, int64_t lo);
  bool reduce(int integer, int64_t hi);
  bool propagate();

  // Lowers a linear constraint's bound for good, also in the middle of a search.
  void tighten(int linear, int64_t amount);
  // After a backtrack to before a tightening, makes it propagate again.
  void wake_tightened();

  Checkpoint checkpoint() const { return {trail_.size(), changes_.size()}; }
  void backtrack(Checkpoint to);
  // Whether propagation shows that the literals cannot all hold.
  bool refutes(const Literals &literals);

  int8_t value(Literal literal) const { return values_[slot(literal)]; }
  int variable_count() const { return int(values_.size() / 2) - 1; }
  const Literals &trail() const { return trail_; }
  const std::vector<Integer> &integers() const { return integers_; }
  const std::vector<Literals> &at_most_ones() const { return at_most_ones_; }
  int64_t slack(int linear) const { return linears_[linear].slack(); }
  bool consistent() const { return consistent_; }
  bool out_of_work() const { return work > work_limit; }

  int64_t work = 0;
  int64_t work_limit = INT64_MAX;

private:
  // What happens when a literal becomes true.
  enum class Reaction : uint8_t { imply, clause, at_most_one, term, guard, atom };
  struct Watch {
    Reaction reaction;
    int32_t target;
    int32_t detail; // a clause's blocking literal, or which of an integer's atoms
  };

  // `coefficient * integer`, or with `integer < 0` the choice among options_[first, last).
  // `first` moves past the options that are false.
  struct Term {
    int linear, integer;
    int64_t coefficient, least, span;
    int64_t first, last;
  };

  struct Linear {
    Literal guard;
    int64_t spare;             // what the least sum leaves of the first bound; on the trail
    int64_t tightened;         // by how much the bound has fallen since; never undone
    int first_term, last_term; // by descending span
    bool queued;

    int64_t slack() const { return spare - tightened; }
  };

  struct Product {
    std::array<Operand, 3> operands;
    bool queued;
  };

  struct Change {
    int64_t *place;
    int64_t old;
  };

  void watch(Literal literal, Reaction reaction, int target, int detail = 0);
  void change(int64_t &place, int64_t value);
  bool propagate_literal(Literal literal);
  bool propagate_clause(Literal falsified, Watch &watch, bool &moved);
  bool propagate_atom(Literal literal, const Watch &watch);
  bool propagate_linear(const Linear &linear);
  bool bound_changed(Integer &integer, const std::vector<int> &terms);
  bool refresh_choice(Term &term);
  void lift(Term &term, int64_t least);
  void wake(int linear);
  void wake_product(int product);
  bool propagate_product(const Product &product);
  bool &is_queued(int entry) {
    return entry < 0 ? products_[~entry].queued : linears_[entry].queued;
  }

  bool consistent_ = true;
  std::vector<int8_t> values_;
  std::vector<std::vector<Watch>> watches_;
  Literals clauses_; // each ends with 0, and its first two literals are watched
  std::vector<Literals> at_most_ones_;
  std::vector<Integer> integers_;
  std::vector<Linear> linears_;
  std::vector<Term> terms_;
  Atoms options_;
  std::vector<Product> products_;

  Literals trail_;
  size_t propagated_ = 0;
  std::vector<Change> changes_; // emptied by `settle`, so building may move what they point at
  std::deque<int> queue_;       // a linear's index, or the complement of a product's
  std::vector<int> tightened_;
};
