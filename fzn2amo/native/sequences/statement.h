// The engine's sums and clauses at the root, indexed by variable, for reading structure off them.
#pragma once

#include "engine/engine.h"

namespace sequences {

// Lists of numbers, by key, in one array.
class Occurrences {
public:
  // `visit_all(add)` calls `add(key, item)` for each entry, and is run twice.
  template <class VisitAll> void fill(size_t keys, VisitAll visit_all) {
    starts_.assign(keys + 2, 0);
    visit_all([&](size_t key, int) { ++starts_[key + 2]; });
    for (size_t key = 2; key < starts_.size(); ++key)
      starts_[key] += starts_[key - 1];
    items_.resize(starts_.back());
    visit_all([&](size_t key, int item) { items_[starts_[key + 1]++] = item; });
  }
  std::span<const int> operator[](size_t key) const {
    return {items_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }

private:
  std::vector<size_t> starts_;
  std::vector<int> items_;
};

class Statement {
public:
  // guard -> terms <= limit, with positive weights. The guard is `kTrueLit` if it holds.
  struct Row {
    std::span<const Sums::Term> terms;
    int64_t limit;
    Lit guard;
    bool is_equality; // the opposite row is stated too
  };

  // The engine must be settled, and must not grow while this lives.
  explicit Statement(Engine &engine);

  // Numbers the signed variables from 0, Booleans first.
  size_t key(Var var) const { return var < 0 ? booleans_ + size_t(~var) : size_t(var); }
  size_t keys() const { return keys_; }

  std::span<const int> rows_with(Var var) const { return rows_with_[key(var)]; }
  std::span<const int> rows_guarded_by(Lit lit) const { return rows_guarded_[size_t(lit)]; }
  std::span<const int> clauses_with(Lit lit) const { return clauses_with_[size_t(lit)]; }
  int clause_count() const { return int(clause_starts_.size()) - 1; }
  // Without the literals that are false at the root.
  std::span<const Lit> clause(int index) const {
    return {&literals_[clause_starts_[index]], clause_starts_[index + 1] - clause_starts_[index]};
  }

  Engine &engine;
  Domains &domains;
  std::vector<Row> rows;

private:
  size_t booleans_, keys_;
  std::vector<Lit> literals_;
  std::vector<size_t> clause_starts_{0};
  Occurrences rows_with_, rows_guarded_, clauses_with_;
};

// The variable with the sign that the model gives it.
inline Var unsigned_var(Var var) { return is_integer(var) ? var | 1 : var & ~1; }
inline bool is_negated(Var var) { return var != unsigned_var(var); }

// Sets the facts at one new level and propagates all but the resources. If that fails, the level is
// taken back.
bool try_facts(Engine &engine, std::span<const Fact> facts);
inline Facts fixing(Var var, int64_t value) { return {{var, value}, {var ^ 1, -value}}; }

} // namespace sequences
