#include "detect/modular.h"

#include <algorithm>
#include <unordered_map>

namespace {

// Adds the multiple of the pivot that cancels the last term. The terms are ascending.
void eliminate(Equation &equation, const Equation &pivot, int prime) {
  int factor = 1;
  while ((equation.first.back().second + factor * pivot.first.back().second) % prime)
    ++factor;
  Equation sum{{}, (equation.second + factor * pivot.second) % prime};
  auto next = equation.first.begin();
  for (const auto &[variable, weight] : pivot.first) {
    while (next->first < variable)
      sum.first.push_back(*next++);
    const int old = next->first == variable ? next++->second : 0;
    if (const int total = (old + factor * weight) % prime)
      sum.first.emplace_back(variable, total);
  }
  equation = std::move(sum);
}

} // namespace

bool has_no_solution_modulo(std::vector<Equation> equations, int prime, int64_t work) {
  std::unordered_map<int, const Equation *> pivots; // by their last variable
  for (Equation &equation : equations) {
    auto &[terms, total] = equation;
    total %= prime;
    for (auto &term : terms)
      term.second %= prime;
    std::erase_if(terms, [](const auto &term) { return term.second == 0; });
    std::ranges::sort(terms);
    while (!terms.empty()) {
      const auto [pivot, is_new] = pivots.try_emplace(terms.back().first, &equation);
      if (is_new)
        break;
      if ((work -= 8 + std::ssize(terms) + std::ssize(pivot->second->first)) < 0)
        return false;
      eliminate(equation, *pivot->second, prime);
    }
    if (terms.empty() && total)
      return true;
  }
  return false;
}
