// The engine's propagation loop.
#include "engine/engine.h"

#include <algorithm>

namespace {

Engine::Atoms::const_iterator first_from(const Engine::Atoms &atoms, int64_t value) {
  return std::ranges::lower_bound(atoms, value, {}, &Engine::Atoms::value_type::first);
}

} // namespace

bool Engine::assign(Literal literal) {
  if (const int8_t known = value(literal))
    return known > 0;
  values_[slot(literal)] = 1;
  values_[slot(-literal)] = -1;
  trail_.push_back(literal);
  return true;
}

void Engine::change(int64_t &place, int64_t value) {
  changes_.push_back({&place, place});
  place = value;
}

void Engine::backtrack(Checkpoint to) {
  for (; trail_.size() > to.literals; trail_.pop_back())
    values_[slot(trail_.back())] = values_[slot(-trail_.back())] = 0;
  for (; changes_.size() > to.changes; changes_.pop_back())
    *changes_.back().place = changes_.back().old;
  propagated_ = to.literals;
  for (int entry : queue_)
    is_queued(entry) = false;
  queue_.clear();
}

bool Engine::refutes(const Literals &literals) {
  const Checkpoint start = checkpoint();
  const bool holds =
      std::ranges::all_of(literals, [&](Literal literal) { return assign(literal); }) &&
      propagate();
  backtrack(start);
  return !holds;
}

bool Engine::propagate() {
  while (true) {
    while (propagated_ < trail_.size())
      if (!propagate_literal(trail_[propagated_++]))
        return false;
    if (queue_.empty())
      return true;
    const int entry = queue_.front();
    queue_.pop_front();
    is_queued(entry) = false;
    if (!(entry < 0 ? propagate_product(products_[~entry]) : propagate_linear(linears_[entry])))
      return false;
  }
}

bool Engine::propagate_literal(Literal literal) {
  std::vector<Watch> &watches = watches_[slot(literal)];
  work += 1 + int64_t(watches.size());
  for (size_t i = 0; i < watches.size();) {
    Watch &watch = watches[i];
    bool holds = true, moved = false;
    switch (watch.reaction) {
    case Reaction::imply:
      holds = assign(watch.target);
      break;
    case Reaction::clause:
      holds = value(watch.detail) > 0 || propagate_clause(-literal, watch, moved);
      break;
    case Reaction::at_most_one: {
      const Literals &members = at_most_ones_[watch.target];
      work += int64_t(members.size());
      for (int other = 0; holds && other < int(members.size()); ++other)
        holds = other == watch.detail || assign(-members[other]);
      break;
    }
    case Reaction::term:
      holds = refresh_choice(terms_[watch.target]);
      break;
    case Reaction::guard:
      wake(watch.target);
      break;
    case Reaction::atom:
      holds = propagate_atom(literal, watch);
      break;
    }
    if (!holds)
      return false;
    if (moved) {
      watch = watches.back();
      watches.pop_back();
    } else {
      ++i;
    }
  }
  return true;
}

bool Engine::propagate_clause(Literal falsified, Watch &watched, bool &moved) {
  Literal *clause = &clauses_[watched.target];
  if (clause[0] == falsified)
    std::swap(clause[0], clause[1]);
  watched.detail = clause[0];
  if (value(clause[0]) > 0)
    return true;
  for (Literal *other = clause + 2; *other; ++other, ++work)
    if (value(*other) >= 0) {
      std::swap(clause[1], *other);
      watch(-clause[1], Reaction::clause, watched.target, clause[0]);
      moved = true;
      return true;
    }
  return assign(clause[0]);
}

bool Engine::propagate_atom(Literal literal, const Watch &watch) {
  const int index = watch.target;
  const Integer &integer = integers_[index];
  if (watch.detail >= 0) {
    const int64_t threshold = integer.thresholds[watch.detail].first;
    return literal > 0 ? reduce(index, threshold) : raise(index, threshold + 1);
  }
  const int64_t value = integer.equalities[~watch.detail].first;
  if (literal > 0)
    return raise(index, value) && reduce(index, value);
  return (value != integer.lo || raise(index, value + 1)) &&
         (value != integer.hi || reduce(index, value - 1));
}

bool Engine::raise(int index, int64_t lo) {
  Integer &integer = integers_[index];
  if (lo <= integer.lo)
    return true;
  for (auto equality = first_from(integer.equalities, lo);; ++lo, ++equality, ++work) {
    if (lo > integer.hi)
      return false;
    lo = std::max(
        lo, integer.starts[std::ranges::lower_bound(integer.ends, lo) - integer.ends.begin()]);
    if (equality == integer.equalities.end() || equality->first != lo ||
        value(equality->second) >= 0)
      break;
  }
  for (const Atoms *atoms : {&integer.thresholds, &integer.equalities})
    for (auto atom = first_from(*atoms, integer.lo); atom != atoms->end() && atom->first < lo;
         ++atom)
      if (!assign(-atom->second))
        return false;
  change(integer.lo, lo);
  return bound_changed(integer, integer.lo_terms);
}

bool Engine::reduce(int index, int64_t hi) {
  Integer &integer = integers_[index];
  if (hi >= integer.hi)
    return true;
  auto equality = std::make_reverse_iterator(first_from(integer.equalities, hi + 1));
  for (;; --hi, ++equality, ++work) {
    if (hi < integer.lo)
      return false;
    hi = std::min(
        hi,
        integer.ends[std::ranges::upper_bound(integer.starts, hi) - integer.starts.begin() - 1]);
    if (equality == integer.equalities.crend() || equality->first != hi ||
        value(equality->second) >= 0)
      break;
  }
  for (auto atom = first_from(integer.thresholds, hi);
       atom != integer.thresholds.end() && atom->first < integer.hi; ++atom)
    if (!assign(atom->second))
      return false;
  for (auto atom = equality.base(); atom != integer.equalities.end() && atom->first <= integer.hi;
       ++atom)
    if (!assign(-atom->second))
      return false;
  change(integer.hi, hi);
  return bound_changed(integer, integer.hi_terms);
}

bool Engine::bound_changed(Integer &integer, const std::vector<int> &terms) {
  work += 4 + int64_t(terms.size());
  for (int index : terms) {
    Term &term = terms_[index];
    lift(term, term.coefficient * (term.coefficient > 0 ? integer.lo : integer.hi));
  }
  for (int product : integer.products)
    wake_product(product);
  if (integer.lo < integer.hi)
    return true;
  const auto equality = first_from(integer.equalities, integer.lo);
  return equality == integer.equalities.end() || equality->first != integer.lo ||
         assign(equality->second);
}

bool Engine::refresh_choice(Term &term) {
  int64_t first = term.first;
  while (first < term.last && value(options_[first].second) < 0)
    ++first;
  if (first == term.last)
    return false;
  if (first != term.first) {
    change(term.first, first);
    lift(term, options_[first].first);
  }
  return true;
}

void Engine::lift(Term &term, int64_t least) {
  Linear &linear = linears_[term.linear];
  // A false guard was set no later than this change, so the two are undone together.
  if (least == term.least || value(linear.guard) < 0)
    return;
  change(linear.spare, linear.spare - (least - term.least));
  change(term.least, least);
  wake(term.linear);
}

void Engine::wake(int index) {
  Linear &linear = linears_[index];
  const bool can_prune = value(linear.guard) > 0 && linear.first_term < linear.last_term &&
                         linear.slack() < terms_[linear.first_term].span;
  if (!linear.queued && (linear.slack() < 0 || can_prune)) {
    linear.queued = true;
    queue_.push_back(index);
  }
}

bool Engine::propagate_linear(const Linear &linear) {
  work += 2;
  if (linear.slack() < 0)
    return assign(-linear.guard);
  if (out_of_work())
    return true;
  const int64_t slack = linear.slack();
  for (int t = linear.first_term; t < linear.last_term && terms_[t].span > slack; ++t, ++work) {
    const Term &term = terms_[t];
    if (term.integer >= 0) {
      const int64_t far = term.least / term.coefficient + slack / term.coefficient;
      if (!(term.coefficient > 0 ? reduce(term.integer, far) : raise(term.integer, far)))
        return false;
      continue;
    }
    for (int64_t option = term.last - 1; options_[option].first - term.least > slack;
         --option, ++work)
      if (!assign(-options_[option].second))
        return false;
  }
  return true;
}
