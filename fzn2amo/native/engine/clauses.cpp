#include "engine/clauses.h"
#include "parameters.h"

static const int64_t &first_learned_clauses = parameter("search.first_learned_clauses");
static const int64_t &literals_per_learned_clause = parameter("search.literals_per_learned_clause");
static const int64_t &more_learned_clauses = parameter("search.more_learned_clauses");

bool Clauses::add(std::vector<Lit> &clause, int lbd) {
  INVARIANT(domains_.level() == 0);
  std::ranges::sort(clause);
  size_t size = 0;
  for (Lit lit : clause) {
    if (domains_.value(lit) > 0 || (size && clause[size - 1] == (lit ^ 1)))
      return true;
    if (domains_.value(lit) == 0 && !(size && clause[size - 1] == lit))
      clause[size++] = lit;
  }
  clause.resize(size);
  if (size > 1)
    attach(clause, lbd);
  return size > 1 || (size == 1 && domains_.assign(clause[0], {Reason::kDecision, 0}));
}

void Clauses::watch(Lit lit, Watch watch) { watches_[lit].push_back(watch); }

void Clauses::add_at_most_one(std::vector<Lit> members) {
  watches_.resize(2 * size_t(domains_.boolean_count()));
  for (size_t place = 0; place < members.size(); ++place)
    watch(members[place], {int(place), kPair - 1 - int(at_most_ones_.size())});
  at_most_ones_.push_back(std::move(members));
}

void Clauses::watch_clause(int clause) {
  const Lit *lits = &arena_[clause + kHeader];
  watch(lits[0] ^ 1, {lits[1], clause});
  watch(lits[1] ^ 1, {lits[0], clause});
}

Reason Clauses::attach(std::span<const Lit> clause, int lbd) {
  INVARIANT(clause.size() >= 2);
  watches_.resize(2 * size_t(domains_.boolean_count()));
  clock_ += lbd != kStated;
  if (clause.size() == 2) {
    for (int side : {0, 1}) {
      domains_.pin(clause[side]);
      watch(clause[side] ^ 1, {clause[!side], kPair});
    }
    if (lbd != kStated)
      learned_pairs_.emplace_back(clause[0], clause[1]);
    return {Reason::kImplied, clause[1] ^ 1};
  }
  const int index = int(arena_.size());
  arena_.insert(arena_.end(), {int(clause.size()), lbd, clock_, 2});
  arena_.insert(arena_.end(), clause.begin(), clause.end());
  watch_clause(index);
  if (lbd != kStated) {
    ++learned_;
    learned_literals_ += int64_t(clause.size());
  }
  return {Reason::kClause, index};
}

bool Clauses::exclude_others(Lit lit, Watch watch) {
  const std::vector<Lit> &members = at_most_ones_[kPair - 1 - watch.target];
  domains_.work += int64_t(members.size() / 2);
  for (int place = 0; place < int(members.size()); ++place)
    if (place != watch.blocker && !domains_.assign(members[place] ^ 1, {Reason::kImplied, lit}))
      return false;
  return true;
}

bool Clauses::visit(Lit lit) {
  std::vector<Watch> &watches = watches_[lit];
  Watch *next = watches.data(), *kept = next, *const end = next + watches.size();
  int64_t work = 2 + int64_t(watches.size() / 2);
  bool holds = true;
  while (holds && next != end) {
    const Watch entry = *kept++ = *next++;
    if (entry.target < kPair) {
      holds = exclude_others(lit, entry);
      continue;
    }
    if (domains_.value(entry.blocker) > 0)
      continue;
    if (entry.target == kPair) {
      holds = domains_.assign(entry.blocker, {Reason::kImplied, lit});
      continue;
    }
    work += 3;
    int *const header = &arena_[entry.target];
    Lit *const lits = header + kHeader;
    INVARIANT(lits[0] == (lit ^ 1) || lits[1] == (lit ^ 1));
    const Lit other = lits[0] ^ lits[1] ^ lit ^ 1;
    kept[-1].blocker = other;
    if (domains_.value(other) > 0)
      continue;
    // The search goes on where it last ended, or a long clause would take quadratic time.
    const int size = header[kSize], resume = header[kResume];
    int place = resume;
    while (place < size && domains_.value(lits[place]) < 0)
      ++place;
    work += (place - resume) / 4;
    if (place == size) {
      for (place = 2; place < resume && domains_.value(lits[place]) < 0;)
        ++place;
      work += place / 4;
      if (place == resume)
        place = size;
    }
    lits[0] = other;
    if (place == size) {
      lits[1] = lit ^ 1;
      holds = domains_.assign(other, {Reason::kClause, entry.target});
      continue;
    }
    header[kResume] = place;
    lits[1] = std::exchange(lits[place], lit ^ 1);
    watch(lits[1] ^ 1, {other, entry.target});
    --kept;
  }
  watches.resize(size_t(std::copy(next, end, kept) - watches.data()));
  domains_.work += work;
  return holds;
}

bool Clauses::is_crowded() const {
  const int64_t room = first_learned_clauses + more_learned_clauses * reductions_;
  return learned_ > room || learned_literals_ > room * literals_per_learned_clause;
}

// How long ago the clause was used, stretched for a clause that spans many levels.
int Clauses::eviction_score(int clause) const {
  const int64_t age = clock_ - arena_[clause + kLastUse] + 200;
  const int lbd = arena_[clause + kLbd];
  return int(std::min<int64_t>(lbd <= 2 ? age / 16 : age * std::min(lbd - 2, 8), INT32_MAX));
}

void Clauses::reduce() {
  const int end = int(arena_.size());
  std::vector<int> scores;
  for (int clause = 0; clause < end; clause += kHeader + arena_[clause + kSize])
    if (arena_[clause + kLbd] != kStated)
      scores.push_back(eviction_score(clause));
  const auto middle = scores.begin() + std::ptrdiff_t(scores.size() / 2);
  std::ranges::nth_element(scores, middle);
  const int evicted_from = scores.empty() ? 0 : *middle;

  for (size_t lit = 0; lit < watches_.size(); ++lit)
    std::erase_if(watches_[lit], [&](Watch entry) {
      return entry.target >= 0 || domains_.value(Lit(lit)) ||
             (entry.target == kPair && domains_.value(entry.blocker));
    });
  std::erase_if(learned_pairs_, [&](const auto &pair) {
    return domains_.value(pair.first) || domains_.value(pair.second);
  });
  std::vector<bool> in_use(size_t(domains_.boolean_count()));
  std::vector<int> old = std::move(arena_);
  arena_.clear();
  arena_.reserve(old.size());
  learned_ = learned_literals_ = 0;
  for (int clause = 0; clause < end; clause += kHeader + old[clause + kSize]) {
    const std::span<const Lit> lits(&old[clause + kHeader], size_t(old[clause + kSize]));
    if (std::ranges::any_of(lits, [&](Lit lit) { return domains_.value(lit) > 0; }))
      continue;
    const int index = int(arena_.size());
    arena_.insert(arena_.end(), {0, old[clause + kLbd], old[clause + kLastUse], 2});
    const bool is_learned = old[clause + kLbd] != kStated;
    if (is_learned && eviction_score(index) >= evicted_from) {
      arena_.resize(size_t(index));
      continue;
    }
    for (Lit lit : lits)
      if (domains_.value(lit) == 0) {
        arena_.push_back(lit);
        in_use[lit >> 1] = true;
        ++arena_[index + kSize];
      }
    INVARIANT(arena_[index + kSize] >= 2); // or it would have propagated
    watch_clause(index);
    learned_ += is_learned;
    learned_literals_ += is_learned * arena_[index + kSize];
  }
  domains_.recycle(in_use);
  domains_.work += end / 2 + int64_t(watches_.size());
  ++reductions_;
}
