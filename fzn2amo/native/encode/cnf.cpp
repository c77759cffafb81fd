#include "encode/cnf.h"

#include <algorithm>
#include <stdexcept>
#include <string>

Cnf::Cnf(int variables, const Literals &fixed, int64_t clause_limit)
    : values_(slot_count(variables)), clause_limit_(clause_limit) {
  fix(kTrue);
  for (Literal literal : fixed)
    fix(literal);
}

void Cnf::fix(Literal literal) {
  values_[slot(literal)] = 1;
  values_[slot(-literal)] = -1;
}

Literal Cnf::fresh(int count) {
  const Literal first = variable_count() + 1;
  values_.resize(values_.size() + 2 * size_t(count));
  return first;
}

void Cnf::add(std::span<const Literal> clause) {
  const size_t start = buffer_.size();
  // A literal counts as false once it is copied: its repeats drop out, and its negation satisfies.
  bool is_satisfied = false;
  for (Literal literal : clause) {
    if ((is_satisfied = value(literal) > 0))
      break;
    if (value(literal) == 0) {
      buffer_.push_back(literal);
      fix(-literal);
    }
  }
  for (Literal literal : std::span(buffer_).subspan(start))
    values_[slot(literal)] = values_[slot(-literal)] = 0;
  if (is_satisfied) {
    buffer_.resize(start);
    return;
  }
  has_empty_clause_ |= buffer_.size() == start;
  if (buffer_.size() == start + 1)
    fix(buffer_.back());
  buffer_.push_back(0);
  ++clause_count_;
  check_room(0);
}

void Cnf::check_room(int64_t clauses) const {
  if (clauses <= clause_limit_ - clause_count_)
    return;
  std::string limit = std::to_string(clause_limit_);
  for (int comma = int(limit.size()) - 3; comma > 0; comma -= 3)
    limit.insert(size_t(comma), 1, ',');
  throw std::overflow_error("the formula passes the limit of " + limit + " clauses");
}

bool Cnf::is_satisfied_by(std::span<const uint8_t> truths) const {
  auto holds = [&](Literal literal) { return truths[std::abs(literal)] == (literal > 0); };
  bool all = true;
  for_each_clause(buffer_, [&](auto clause) { all = all && std::ranges::any_of(clause, holds); });
  return all;
}

Literals Numbering::take_clauses() {
  Literals clauses(cnf_.buffer().begin() + std::ptrdiff_t(taken_), cnf_.buffer().end());
  taken_ = cnf_.buffer().size();
  if (clauses.empty())
    return clauses;
  std::vector<bool> used(size_t(cnf_.variable_count()) + 1);
  for (Literal literal : clauses)
    used[std::abs(literal)] = true;
  for (Literal variable = 1; variable < Literal(used.size()); ++variable)
    if (used[variable])
      to_solver(variable);
  for (Literal &literal : clauses)
    literal = lookup(literal);
  return clauses;
}

Literal Numbering::to_solver(Literal literal) {
  const size_t variable = size_t(std::abs(literal));
  if (inner_.size() <= variable)
    inner_.resize(size_t(cnf_.variable_count()) + 1);
  if (inner_[variable] == 0) {
    inner_[variable] = Literal(outer_.size());
    outer_.push_back(Literal(variable));
  }
  return lookup(literal);
}

Literal Numbering::lookup(Literal literal) const {
  const size_t variable = size_t(std::abs(literal));
  return variable >= inner_.size() ? 0 : literal < 0 ? -inner_[variable] : inner_[variable];
}

Literal Numbering::from_solver(Literal literal) const {
  return literal < 0 ? -outer_.at(size_t(-literal)) : outer_.at(size_t(literal));
}

std::vector<uint8_t> Numbering::truths(const Literals &model) const {
  std::vector<uint8_t> truths(size_t(cnf_.variable_count()) + 1);
  for (Literal variable = 1; variable < Literal(truths.size()); ++variable)
    truths[variable] = cnf_.value(variable) > 0;
  for (Literal literal : model)
    if (literal > 0 && literal <= variable_count())
      truths[outer_[literal]] = 1;
  return truths;
}
