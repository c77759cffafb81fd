#include "encode/definitions.h"

#include <algorithm>
#include <stdexcept>

Definitions::Definitions(Cnf &cnf, std::span<const Literal> clauses)
    : cnf_(cnf), clauses_(clauses.begin(), clauses.end()),
      needed_(slot_count(cnf.variable_count())) {
  for_each_clause(clauses_, [&](std::span<const Literal> clause) {
    const size_t variable = size_t(std::abs(clause[0]));
    if (variable + 1 < starts_.size())
      throw std::logic_error("a definition came after that of a newer literal");
    starts_.resize(variable + 1, size_t(clause.data() - clauses_.data()));
  });
  starts_.resize(size_t(cnf.variable_count()) + 2, clauses_.size());
}

std::span<const Literal> Definitions::clauses_of(Literal variable) const {
  return {clauses_.data() + starts_[variable], clauses_.data() + starts_[variable + 1]};
}

void Definitions::emit(std::span<const Literal> clause, size_t guards) {
  // A fixed literal keeps its value through `repair`, so it satisfies the clause for good.
  if (std::ranges::any_of(clause, [&](Literal literal) { return cnf_.value(literal) > 0; }))
    return;
  for (Literal literal : clause.subspan(guards))
    if (cnf_.value(literal) == 0 && !is_needed(literal))
      pending_.push_back(literal);
  cnf_.add(clause);
}

void Definitions::drain() {
  while (!pending_.empty()) {
    const Literal literal = pending_.back();
    pending_.pop_back();
    if (is_needed(literal))
      continue;
    needed_[slot(literal)] = true;
    for_each_clause(clauses_of(std::abs(literal)), [&](std::span<const Literal> clause) {
      if (clause[0] == -literal)
        emit(clause, 1);
    });
  }
}

void Definitions::add_clause(std::span<const Literal> clause) {
  emit(clause, 0);
  drain();
}

void Definitions::need(std::span<const Literal> literals) {
  pending_.assign(literals.rbegin(), literals.rend());
  drain();
}

void Definitions::repair(std::span<uint8_t> truths, Literal first, Literal last) const {
  auto holds = [&](Literal literal) { return truths[std::abs(literal)] == (literal > 0); };
  for (Literal variable = first; variable < last; ++variable) {
    if (clauses_of(variable).empty() || (is_needed(variable) && is_needed(-variable)))
      continue;
    bool meaning = true;
    for_each_clause(clauses_of(variable), [&](std::span<const Literal> clause) {
      if (clause[0] < 0)
        meaning = meaning && std::ranges::any_of(clause.subspan(1), holds);
    });
    truths[variable] = meaning;
  }
}
