#include "sequences/statement.h"

namespace sequences {

namespace {

bool are_opposite(const Statement::Row &one, const Statement::Row &other) {
  auto is_mirrored = [](const Sums::Term &left, const Sums::Term &right) {
    return left.var == (right.var ^ 1) && left.weight == right.weight;
  };
  return one.guard == other.guard && one.limit == -other.limit &&
         std::ranges::equal(one.terms, other.terms, is_mirrored);
}

} // namespace

Statement::Statement(Engine &engine)
    : engine(engine), domains(engine.domains), booleans_(2 * size_t(domains.boolean_count())),
      keys_(booleans_ + 2 * size_t(domains.integer_count())) {
  engine.sums.for_each([&](Lit guard, const auto &terms, int64_t limit) {
    rows.push_back({terms, limit, domains.value(guard) > 0 ? kTrueLit : guard, false});
    if (rows.size() > 1 && are_opposite(rows.back(), rows[rows.size() - 2]))
      rows.back().is_equality = rows[rows.size() - 2].is_equality = true;
    domains.work += 4 + 2 * std::ssize(terms);
  });
  engine.clauses.for_each_stated([&](const auto &clause) {
    domains.work += 2 * std::ssize(clause);
    if (std::ranges::any_of(clause, [&](Lit lit) { return domains.value(lit) > 0; }))
      return;
    for (Lit lit : clause)
      if (domains.value(lit) == 0)
        literals_.push_back(lit);
    clause_starts_.push_back(literals_.size());
  });

  rows_with_.fill(keys_, [&](auto add) {
    for (int index = 0; index < std::ssize(rows); ++index)
      for (const Sums::Term &term : rows[index].terms)
        add(key(term.var), index);
  });
  rows_guarded_.fill(booleans_, [&](auto add) {
    for (int index = 0; index < std::ssize(rows); ++index)
      if (rows[index].guard != kTrueLit)
        add(size_t(rows[index].guard), index);
  });
  clauses_with_.fill(booleans_, [&](auto add) {
    for (int index = 0; index < clause_count(); ++index)
      for (Lit lit : clause(index))
        add(size_t(lit), index);
  });
  domains.work += int64_t(keys_);
}

bool try_facts(Engine &engine, std::span<const Fact> facts) {
  Domains &domains = engine.domains;
  domains.open_level();
  domains.work += 10 + std::ssize(facts);
  auto take = [&](Fact fact) { return domains.set(fact, {Reason::kDecision, 0}); };
  if (std::ranges::all_of(facts, take) && engine.propagate(Propagator::kCheap))
    return true;
  engine.backtrack(domains.level() - 1);
  return false;
}

} // namespace sequences
