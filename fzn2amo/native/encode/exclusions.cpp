#include "encode/exclusions.h"

#include <algorithm>
#include <cmath>

namespace {

constexpr size_t kLargestPairwise = 7;
constexpr size_t kLargestLadder = 40;

uint64_t pair_key(Literal a, Literal b) {
  return uint64_t(uint32_t(std::min(a, b))) << 32 | uint32_t(std::max(a, b));
}

} // namespace

void Exclusions::learn_pairs(const Literals &literals) {
  std::vector<bool> wanted(slot_count(cnf_.variable_count()));
  for (Literal literal : literals)
    wanted[slot(literal)] = true;
  for_each_clause(cnf_.buffer(), [&](std::span<const Literal> clause) {
    if (clause.size() == 2 && wanted[slot(-clause[0])] && wanted[slot(-clause[1])])
      pairs_.insert(pair_key(-clause[0], -clause[1]));
  });
}

void Exclusions::learn_clique(const Literals &members) {
  for (Literal member : members)
    cliques_of_[member].push_back(clique_count_);
  ++clique_count_;
}

void Exclusions::post(const Literals &members) {
  Literals open;
  std::ranges::copy_if(members, std::back_inserter(open),
                       [&](Literal l) { return cnf_.value(l) >= 0; });
  encode(open);
  learn_clique(open);
}

bool Exclusions::excluded(Literal a, Literal b) const {
  if (pairs_.contains(pair_key(a, b)))
    return true;
  const auto of_a = cliques_of_.find(a), of_b = cliques_of_.find(b);
  return of_a != cliques_of_.end() && of_b != cliques_of_.end() &&
         std::ranges::any_of(of_a->second, [&](int clique) {
           return std::ranges::binary_search(of_b->second, clique);
         });
}

void Exclusions::enforce(const Literals &members) {
  std::vector<std::pair<Literal, Literal>> missing;
  for (size_t i = 0; i < members.size(); ++i)
    for (size_t j = 0; j < i; ++j) {
      if (!excluded(members[i], members[j]))
        missing.emplace_back(members[i], members[j]);
      if (missing.size() > 3 * members.size())
        return post(members);
    }
  for (const auto &[a, b] : missing) {
    cnf_.add({-a, -b});
    pairs_.insert(pair_key(a, b));
  }
}

// Pairwise, then a ladder over small blocks (about 3n clauses and n/2 variables), then Chen's
// product encoding (about 2n clauses). Unit propagation is complete on each.
void Exclusions::encode(const Literals &members) {
  const size_t size = members.size();
  if (size <= kLargestPairwise) {
    for (size_t i = 0; i < size; ++i)
      for (size_t j = 0; j < i; ++j)
        cnf_.add({-members[i], -members[j]});
  } else if (size <= kLargestLadder) {
    const Literal any_so_far = cnf_.fresh();
    encode({members[0], members[1], members[2], -any_so_far});
    Literals rest{any_so_far};
    rest.insert(rest.end(), members.begin() + 3, members.end());
    encode(rest);
  } else {
    const size_t width = size_t(std::ceil(std::sqrt(double(size))));
    Literals rows((size + width - 1) / width), columns(width);
    for (Literals *side : {&rows, &columns})
      std::ranges::generate(*side, [&] { return cnf_.fresh(); });
    for (size_t i = 0; i < size; ++i) {
      cnf_.add({-members[i], rows[i / width]});
      cnf_.add({-members[i], columns[i % width]});
    }
    encode(rows);
    encode(columns);
  }
}
