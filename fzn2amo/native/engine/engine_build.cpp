// Adding constraints to the engine.
#include <algorithm>

#include "engine/engine.h"

Engine::Engine(int variables) {
  grow(variables);
  assign(kTrue);
}

void Engine::grow(int variables) {
  values_.resize(slot_count(variables));
  watches_.resize(slot_count(variables));
}

void Engine::watch(Literal literal, Reaction reaction, int target, int detail) {
  watches_[slot(literal)].push_back({reaction, target, detail});
}

void Engine::add_clause(std::span<const Literal> clause) {
  if (std::ranges::any_of(clause, [&](Literal literal) { return value(literal) > 0; }))
    return;
  const size_t start = clauses_.size();
  for (Literal literal : clause)
    if (value(literal) == 0)
      clauses_.push_back(literal);
  const auto first = clauses_.begin() + start;
  std::sort(first, clauses_.end());
  clauses_.erase(std::unique(first, clauses_.end()), clauses_.end());
  const size_t size = clauses_.size() - start;
  if (size > 2) {
    watch(-first[0], Reaction::clause, int(start), first[1]);
    watch(-first[1], Reaction::clause, int(start), first[0]);
    clauses_.push_back(0);
    return;
  }
  if (size == 2) {
    watch(-first[0], Reaction::imply, first[1]);
    watch(-first[1], Reaction::imply, first[0]);
  } else if (size == 0 || !assign(first[0])) {
    consistent_ = false;
  }
  clauses_.resize(start);
}

void Engine::add_at_most_one(const Literals &members) {
  for (size_t position = 0; position < members.size(); ++position)
    watch(members[position], Reaction::at_most_one, int(at_most_ones_.size()), int(position));
  at_most_ones_.push_back(members);
}

void Engine::add_integer(Weights starts, Weights ends, Atoms thresholds, Atoms equalities) {
  std::ranges::sort(thresholds);
  std::ranges::sort(equalities);
  const int index = int(integers_.size());
  for (int sign : {1, -1}) {
    for (size_t position = 0; position < thresholds.size(); ++position)
      watch(sign * thresholds[position].second, Reaction::atom, index, int(position));
    for (size_t position = 0; position < equalities.size(); ++position)
      watch(sign * equalities[position].second, Reaction::atom, index, ~int(position));
  }
  integers_.push_back({starts.front(),
                       ends.back(),
                       std::move(starts),
                       std::move(ends),
                       std::move(thresholds),
                       std::move(equalities),
                       {},
                       {},
                       {}});
  Integer &integer = integers_.back();
  if (integer.lo == integer.hi && !bound_changed(integer, {}))
    consistent_ = false;
}

int Engine::add_linear(Literal guard, int64_t constant, const Literals &literals,
                       const Weights &weights, const std::vector<int> &integers,
                       const Weights &coefficients, std::vector<Atoms> choices) {
  auto size_of = [](int64_t number) { return std::abs(double(number)); };
  double magnitude = size_of(constant);
  for (int64_t weight : weights)
    magnitude += size_of(weight);
  for (size_t i = 0; i < integers.size(); ++i) {
    const Integer &integer = integers_[integers[i]];
    magnitude +=
        size_of(coefficients[i]) * std::max({size_of(integer.lo), size_of(integer.hi), 1.});
  }
  for (Atoms &choice : choices) {
    std::ranges::sort(choice);
    magnitude += std::max(size_of(choice.front().first), size_of(choice.back().first));
  }
  if (magnitude >= double(kMagnitude))
    return -1;

  const int index = int(linears_.size());
  const int first_term = int(terms_.size());
  auto add_choice = [&](std::span<const std::pair<int64_t, Literal>> choice) {
    const int64_t first = int64_t(options_.size());
    for (const auto &option : choice)
      if (value(option.second) >= 0)
        options_.push_back(option);
    const int64_t last = int64_t(options_.size());
    if (first == last) {
      consistent_ = false;
      return;
    }
    const int64_t least = options_[first].first;
    terms_.push_back({index, -1, 0, least, options_.back().first - least, first, last});
  };
  for (size_t i = 0; i < literals.size(); ++i) {
    std::pair<int64_t, Literal> choice[] = {{0, -literals[i]}, {weights[i], literals[i]}};
    if (weights[i] < 0)
      std::swap(choice[0], choice[1]);
    add_choice(choice);
  }
  for (const Atoms &choice : choices)
    add_choice(choice);
  for (size_t i = 0; i < integers.size(); ++i) {
    const Integer &integer = integers_[integers[i]];
    const int64_t coefficient = coefficients[i];
    const int64_t least = coefficient * (coefficient > 0 ? integer.lo : integer.hi);
    const int64_t span = std::abs(coefficient) * (integer.hi - integer.lo);
    terms_.push_back({index, integers[i], coefficient, least, span, 0, 0});
  }
  std::stable_sort(terms_.begin() + first_term, terms_.end(),
                   [](const Term &a, const Term &b) { return a.span > b.span; });

  int64_t slack = -constant;
  for (int t = first_term; t < int(terms_.size()); ++t) {
    const Term &term = terms_[t];
    slack -= term.least;
    for (int64_t option = term.first; option + 1 < term.last; ++option)
      watch(-options_[option].second, Reaction::term, t);
    if (term.integer >= 0) {
      Integer &integer = integers_[term.integer];
      (term.coefficient > 0 ? integer.lo_terms : integer.hi_terms).push_back(t);
    }
  }
  if (value(guard) == 0)
    watch(guard, Reaction::guard, index);
  linears_.push_back({guard, slack, 0, first_term, int(terms_.size()), false});
  wake(index);
  return index;
}

void Engine::tighten(int linear, int64_t amount) {
  linears_[linear].tightened += amount;
  if (std::ranges::find(tightened_, linear) == tightened_.end())
    tightened_.push_back(linear);
  wake(linear);
}

void Engine::wake_tightened() {
  for (int linear : tightened_)
    wake(linear);
}

bool Engine::settle() {
  consistent_ = consistent_ && propagate();
  changes_.clear();
  return consistent_;
}
