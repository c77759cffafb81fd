// The values of Booleans and the bounds of integers, with the trail that undoes them.
//
// A bound needs no literal, so nothing here grows with the width of a domain. A literal for a bound
// is made when a clause needs one. It has no event of its own: it mirrors the bound, and shares the
// event that passed it. The literal of an equality is an ordinary Boolean, kept in step by
// `channel`.
#pragma once

#include "engine/fact.h"

class Domains {
public:
  struct Event {
    Var var;
    int previous; // the variable's event before this one, or -1
    int level;
    Lit asked; // the literal that was set, if this bound came as one
    Reason reason;
    int64_t bound, old;
  };

  // A literal of `var >= value`, or of `var = value`.
  struct Atom {
    int64_t value;
    Lit lit;
  };
  using Atoms = std::vector<Atom>; // ascending

  // What a literal says, and for a true one the event that made it so, or -1 at the root.
  struct Meaning {
    int64_t bound;
    Var var;
    int position;
  };

  // The event that could not happen.
  struct Failure {
    Fact fact;
    Reason reason;
    Lit asked;
  };

  explicit Domains(int booleans);

  // Variables and literals. A literal that is not pinned lives only as long as its clauses.
  Lit new_boolean();
  // A Boolean for temporary constraints. Once released, it is reused after the next `recycle`.
  Lit new_guard();
  void release_guard(Lit guard) { released_guards_.push_back(guard); }
  Var new_integer(const Weights &starts, const Weights &ends);
  void name_threshold(Lit lit, Fact fact);
  void name_equality(Lit lit, Var var, int64_t value);
  Lit literal_of(Fact fact, bool pinned);
  // Above the root, a missing literal may be asked for only strictly between the bounds.
  Lit equality(Var var, int64_t value);
  Lit find_equality(Var var, int64_t value) const;
  Lit find_threshold(Fact weakest, int64_t strongest) const;
  void pin(Lit lit) { is_pinned_[lit >> 1] = true; }
  // At the root: frees the literals that are neither pinned nor, by Boolean, in use.
  void recycle(const std::vector<bool> &in_use);

  int boolean_count() const { return int(values_.size() / 2); }
  int integer_count() const { return int(lows_.size() / 2); }
  const Meaning &meaning(Lit lit) const { return meanings_[lit]; }
  const Atoms &equalities(Var var) const { return sides_[~var].equalities; }
  // The variable and the value of an equality's Boolean; a variable of 0 if it is none.
  Fact equality_of(Lit lit) const {
    const int index = equality_index_[lit >> 1];
    return index < 0 ? Fact{0, 0} : equalities_[index];
  }

  // The present state.
  int8_t value(Lit lit) const { return values_[lit]; }
  int64_t lb(Var var) const { return var < 0 ? lows_[~var] : (values_[var] > 0) - (var & 1); }
  int64_t ub(Var var) const { return -lb(var ^ 1); }
  int64_t lb(const Operand &x) const { return x.scale * lb(x.var) + x.shift; }
  int64_t ub(const Operand &x) const { return x.scale * ub(x.var) + x.shift; }
  bool is_fixed(Var var) const { return lb(var) == ub(var); }
  bool holds(Fact fact) const { return lb(fact.var) >= fact.bound; }
  int64_t size(Var var) const;
  bool contains(Var var, int64_t value) const;
  // The least value from this one on that the first domain has, or that is still possible.
  int64_t round_up(Var var, int64_t value) const;
  int64_t next_value(Var var, int64_t value) const;
  // The possible value that has this many below it.
  int64_t nth_value(Var var, int64_t rank) const;
  // The weakest bound that allows the same values.
  Fact weakest(Fact fact) const;

  // Earlier states. A position is the number of events before it.
  int position() const { return int(events.size()); }
  int root_size() const { return levels_.empty() ? position() : 0; }
  int last_event(Var var) const {
    return var < 0 ? lasts_[~var] : values_[var] > 0 ? meanings_[var].position : -1;
  }
  int64_t lb_at(Var var, int position) const {
    if (var >= 0)
      return (values_[var] > 0 && meanings_[var].position < position) - (var & 1);
    int64_t bound = lows_[~var];
    for (int index = lasts_[~var]; index >= position; index = events[index].previous)
      bound = events[index].old;
    return bound;
  }
  int64_t lb_at(const Operand &x, int position) const {
    return x.scale * lb_at(x.var, position) + x.shift;
  }
  int64_t ub_at(const Operand &x, int position) const { return -lb_at(-x, position); }
  bool held_at(Fact fact, int position) const { return lb_at(fact.var, position) >= fact.bound; }
  int64_t root_lb(Var var) const { return var < 0 ? roots_[~var] : lb_at(var, 0); }
  // The event that made a fact true, or -1 if it holds at the root.
  int locate(Fact fact) const {
    if (fact.var >= 0)
      return fact.bound <= -(fact.var & 1) ? -1 : meanings_[fact.var].position;
    if (fact.bound <= roots_[~fact.var])
      return -1;
    INVARIANT(holds(fact));
    int index = lasts_[~fact.var];
    while (events[index].old >= fact.bound)
      index = events[index].previous;
    return index;
  }
  // How often the variable's bound has moved at this level.
  int repeats(Var var) const { return lasts_[~var] >= level_start() ? sides_[~var].repeats : 0; }

  // Changes. Each returns false on a conflict, and leaves it in `failure`.
  bool assign(Lit lit, Reason reason) {
    if (values_[lit] > 0)
      return true;
    const Meaning &meant = meanings_[lit];
    if (meant.var < 0)
      return raise({meant.var, meant.bound}, reason, lit);
    if (values_[lit] < 0)
      return fail(truth(lit), reason, kNoLit);
    put(lit, position());
    events.push_back({lit, -1, level(), kNoLit, reason, meant.bound, meant.bound - 1});
    return true;
  }
  bool set(Fact fact, Reason reason) {
    if (holds(fact))
      return true;
    if (fact.var < 0)
      return raise(fact, reason, kNoLit);
    return fact.bound > ub(fact.var) ? fail(fact, reason, kNoLit) : assign(fact.var, reason);
  }

  // Keeps equalities in step with a literal or a bound that was set. `unchannel` takes it back.
  bool channel(Lit lit) { return equality_index_[lit >> 1] < 0 || channel_equality(lit); }
  bool channel(const Event &event);
  void unchannel(Lit lit);
  void explain_channel(Reason reason, Fact fact, int position, Facts &out) const;

  int level() const { return int(levels_.size()); }
  void open_level();
  // The literals that `undo` would take back, in two parts.
  std::span<const Lit> literals_above(int level) const;
  std::vector<Lit> late_literals_above(int level) const;
  int first_event_above(int level) const { return levels_[level].events; }
  void undo(int level);
  // At the root: forgets the trail, since nothing there is undone or explained.
  void commit();
  // Sets a propagator's counter until the present level is undone. It must keep its address.
  void change(int &place, int value) {
    changes_.push_back({&place, place});
    place = value;
  }

  // Keeps facts among the notes, and gives the place by which `recall` adds them to a reason.
  int keep(const Facts &facts) {
    const int place = int(notes.size());
    notes.push_back({0, int64_t(facts.size())});
    notes.insert(notes.end(), facts.begin(), facts.end());
    work += int64_t(facts.size());
    return place;
  }
  void recall(int place, Facts &out) const {
    const auto first = notes.begin() + place + 1;
    out.insert(out.end(), first, first + notes[place].bound);
  }

  std::vector<Event> events;
  std::vector<Lit> literals; // the true ones, in the order that they were set
  Facts notes;               // what propagators keep for their reasons; undone with the trail
  Failure failure{};
  mutable int64_t work = 0; // in units of a few nanoseconds

private:
  struct Gap {
    int64_t first, last;
  };
  struct Side {
    Atoms thresholds, equalities;
    std::vector<Gap> gaps; // of the first domain, ascending
    int repeats = 0;
    int excluded = 0; // false equalities, counted on the positive side
  };
  struct Level {
    int events, literals, notes, changes;
  };
  struct Change {
    int *place;
    int old;
  };

  int level_start() const { return levels_.empty() ? 0 : levels_.back().events; }
  void put(Lit lit, int position) {
    INVARIANT(values_[lit] == 0);
    values_[lit] = 1;
    values_[lit ^ 1] = -1;
    meanings_[lit].position = position;
    literals.push_back(lit);
  }
  bool fail(Fact fact, Reason reason, Lit asked) {
    failure = {fact, reason, asked};
    return false;
  }
  bool raise(Fact fact, Reason reason, Lit asked);
  bool channel_equality(Lit lit);
  bool skip_excluded(Var var);
  void catch_up(Lit lit);

  std::vector<int8_t> values_;      // by literal
  std::vector<Meaning> meanings_;   // by literal
  std::vector<int> equality_index_; // by Boolean
  std::vector<bool> is_pinned_;     // by Boolean
  Facts equalities_;
  std::vector<Lit> spare_, released_guards_, spare_guards_;

  Weights lows_, roots_; // by signed integer, as are the next two
  std::vector<int> lasts_;
  std::vector<Side> sides_;

  std::vector<Level> levels_;
  std::vector<Change> changes_;
  std::vector<Lit> late_; // true literals that were made after their event
};

inline Domains::Atoms::const_iterator first_from(const Domains::Atoms &atoms, int64_t value) {
  return std::ranges::lower_bound(atoms, value, {}, &Domains::Atom::value);
}
