#include "relax/cuts/implications.h"

#include <cmath>

#include "detect/cliques.h"
#include "detect/probing.h"

namespace {

constexpr double kLeastRise = 1e-3;
constexpr int64_t kMostEffects = 4'000'000;
constexpr size_t kSeeds = 3;

} // namespace

int64_t Implications::floor_of(Side side) const {
  const Column &column = program_.columns[side >> 1];
  return side & 1 ? -column.root_high : column.root_low;
}

double Implications::rise(Side side) const {
  const double value = program_.columns[side >> 1].value;
  return (side & 1 ? -value : value) - double(floor_of(side));
}

void Implications::probe(Side literal) {
  Domains &domains = engine_.domains;
  if (is_probed_[literal] || domains.work > last_work_ || effect_count_ > kMostEffects ||
      !engine_.is_consistent || domains.is_fixed(var_of(literal)))
    return;
  is_probed_[literal] = true;
  const Fact fact{var_of(literal), floor_of(literal) + 1};
  std::vector<Effect> &effects = effects_[literal];
  auto note = [&](Var var) {
    const auto found = program_.columns_by_var.find(positive(var));
    if (found != program_.columns_by_var.end() && found->second != literal >> 1)
      effects.push_back({2 * found->second + (found->first != var), domains.lb(var)});
  };
  ::probe(engine_, fact, [&] {
    for (Lit lit : domains.literals)
      note(lit);
    for (int event = 0; event < domains.position(); ++event)
      if (const Var var = domains.events[event].var;
          is_integer(var) && domains.last_event(var) == event)
        note(var);
    std::ranges::sort(effects, {}, &Effect::side);
    effect_count_ += int64_t(effects.size());
    domains.work += 2 * domains.position() + 6 * int64_t(effects.size());
  });
}

int64_t Implications::step_of(Side literal, Side target) const {
  const std::vector<Effect> &effects = effects_[literal];
  const auto found = std::ranges::lower_bound(effects, target, {}, &Effect::side);
  engine_.domains.work += 4;
  return found != effects.end() && found->side == target ? found->bound - floor_of(target) : 0;
}

bool Implications::exclude_each_other(Side one, Side other) const {
  return step_of(one, other ^ 1) > 0 || step_of(other, one ^ 1) > 0;
}

// A group whose steps add up to more than the target has risen, or none.
std::vector<Implications::Step> Implications::heavy_group(Side target,
                                                          std::vector<Step> &steps) const {
  auto weight = [&](const Step &step) { return double(step.size) * rise(step.literal); };
  double most = rise(target) + kLeastRise, left = 0;
  for (const Step &step : steps)
    left += weight(step);
  auto keep_rivals = [&](Step member, std::vector<Step> &candidates) {
    std::erase_if(candidates,
                  [&](Step step) { return !exclude_each_other(member.literal, step.literal); });
  };
  auto heaviest = [](const auto &, const std::vector<Step> &candidates) { return candidates[0]; };
  std::vector<Step> best;
  if (left > most)
    std::ranges::stable_sort(steps, std::greater(), weight);
  for (size_t seed = 0; seed < std::min(kSeeds, steps.size()) && left > most; ++seed) {
    const std::vector<Step> lighter(steps.begin() + std::ptrdiff_t(seed) + 1, steps.end());
    const std::vector<Step> group = grow_clique(steps[seed], lighter, keep_rivals, heaviest);
    double total = 0;
    for (const Step &step : group)
      total += weight(step);
    if (total > most)
      most = total, best = group;
    left -= weight(steps[seed]);
  }
  return best;
}

// Adds literals that are false at the point, or the next point would only move to those.
void Implications::extend(Side target, std::vector<Step> &group) {
  for (const Effect &effect : effects_[group[0].literal]) {
    const Side rival = effect.side ^ 1;
    if (!is_literal(rival) || rival >> 1 == target >> 1 ||
        !std::ranges::all_of(
            group, [&](Step member) { return exclude_each_other(member.literal, rival); }))
      continue;
    probe(rival);
    const bool excludes = is_literal(target) && exclude_each_other(rival, target ^ 1);
    if (const int64_t size = excludes ? 1 : step_of(rival, target); size > 0)
      group.push_back({rival, size});
  }
}

void Implications::add_cut(Side target, const std::vector<Step> &group,
                           std::vector<Row> &cuts) const {
  Row cut{{}, 0, false, true};
  double magnitude = 0;
  auto add = [&](Side side, int64_t weight) {
    magnitude += std::abs(double(weight)) *
                 (std::abs(double(floor_of(side))) + std::abs(double(floor_of(side ^ 1))));
    if (magnitude > kLargestCut)
      return;
    cut.entries.push_back({side >> 1, side & 1 ? -weight : weight});
    cut.limit += weight * floor_of(side);
  };
  add(target, -1);
  for (const auto [literal, size] : group)
    add(literal, size);
  std::ranges::sort(cut.entries, {}, &Row::Entry::column);
  if (magnitude <= kLargestCut)
    cuts.push_back(std::move(cut));
}

void Implications::add_cuts(std::vector<Row> &cuts, int64_t work) {
  const Side sides = 2 * Side(program_.columns.size());
  last_work_ = engine_.domains.work + work;
  effects_.resize(size_t(sides));
  is_probed_.resize(size_t(sides));
  std::vector<std::vector<Step>> steps(effects_.size());
  std::vector<Side> literals;
  for (Side side = 0; side < sides; ++side)
    if (is_literal(side) && rise(side) >= kLeastRise)
      literals.push_back(side);
  // Most columns are 0, which says least, so those come last.
  std::ranges::stable_partition(
      literals, [&](Side side) { return !(side & 1) || rise(side) < 1 - kLeastRise; });
  for (Side literal : literals) {
    probe(literal);
    for (const auto [side, bound] : effects_[literal])
      if (const int64_t floor = floor_of(side); bound > floor && floor < -floor_of(side ^ 1))
        steps[side].push_back({literal, bound - floor});
    engine_.domains.work += int64_t(effects_[literal].size());
  }
  for (Side target = 0; target < sides && engine_.domains.work < last_work_ + work; ++target)
    if (std::vector<Step> group = heavy_group(target, steps[target]); !group.empty()) {
      extend(target, group);
      add_cut(target, group, cuts);
    }
  engine_.domains.work += sides;
}
