#include "anneal/annealer.h"

#include "parameters.h"

namespace anneal {
namespace {

const double &cycle_growth = real_parameter("anneal.cycle_growth");
const double &melt_acceptance = real_parameter("anneal.melt_acceptance");
const double &reheat_acceptance = real_parameter("anneal.reheat_acceptance");
const double &cold_acceptance = real_parameter("anneal.cold_acceptance");
const double &reheat_rise = real_parameter("anneal.reheat_rise");
const double &reheat_fall = real_parameter("anneal.reheat_fall");
const double &freezing_margin = real_parameter("anneal.freezing_margin");
const double &gain_fade = real_parameter("anneal.gain_fade");
const double &least_style_share = real_parameter("anneal.least_style_share");
const double &target_temperature = real_parameter("anneal.target_temperature");
const double &focus = real_parameter("anneal.focus");
const double &target_focus = real_parameter("anneal.target_focus");
const double &weight_step = real_parameter("anneal.weight_step");
const double &weight_fade = real_parameter("anneal.weight_fade");
const double &target_fade = real_parameter("anneal.target_fade");
const double &price_step = real_parameter("anneal.price_step");
const double &plateau_gain = real_parameter("anneal.plateau_gain");
const double &largest_gain = real_parameter("anneal.largest_gain");
const int64_t &first_cycle = parameter("anneal.first_cycle");

// The constructive pass tries this many values of each decision.
constexpr int kConstructionDraws = 24;
constexpr int64_t kMovesPerAdjustment = 64, kAdjustmentsPerFade = 100;
// Shares of a cycle: its start, when it is still near where it began, and its last, quick fall.
constexpr double kWarmingUp = 0.3, kQuench = 0.12;
constexpr int kExponentials = 4096;
// A small model is cooled as if it had this many more decisions.
constexpr size_t kFewDecisions = 10;
// The price of penalties stays above the temperature over the first, and below usual rises times
// the second.
constexpr double kCheapestPenalty = 4, kDearestPenalty = 1000;
// A move is expected to lower the cost by at most this many times what any has of late.
constexpr double kFallMargin = 1.25, kFallFade = 0.999;
// The usual rise is the temperature that takes this share of the moves uphill. A cycle starts with
// penalties at a few times that.
constexpr double kUsualAcceptance = 0.3, kFirstPenalty = 4;
// What making the graph has taken.
constexpr int64_t kWorkPerNode = 30;
constexpr int64_t kWidestChoice = 10'000;

// A choice starts anywhere, or all would clash at one value. An amount starts at nothing.
std::vector<int64_t> first_values(const Graph &graph, Random &random) {
  const auto any_of = [&](const Domain &domain) {
    return domain.at(random.between(0, domain.size() - 1));
  };
  std::vector<int64_t> values;
  for (const auto &[node, domain, grid, offset] : graph.decisions) {
    const bool is_choice = domain.size() > 2 && domain.size() <= kWidestChoice;
    values.push_back(is_choice && !domain.contains(0) ? any_of(domain) : domain.nearest(0));
  }
  for (const Group &group : graph.groups)
    if (const int decision = graph.nodes[group.node].decision; decision >= 0)
      values[decision] = any_of(graph.decisions[decision].domain);
  return values;
}

} // namespace

Annealer::Annealer(const Graph &graph, uint64_t seed)
    : graph_(graph), random_(seed), state_(graph), reheat_acceptance_(reheat_acceptance),
      best_(graph.decisions.size()), has_strayed_(graph.decisions.size(), true) {
  for (int decision = 0; decision < std::ssize(graph.decisions); ++decision) {
    strayed_.push_back(decision);
    if (graph.decisions[decision].grid >= 0)
      movable_.push_back(decision);
  }
  move_to(first_values(graph, random_));
  state_.work += kWorkPerNode * std::ssize(graph.nodes);
  for (const Grid &grid : graph.grids)
    selectors_.emplace_back(mover_.moves_of(grid));
  usual_rise_ = 1 / state_.penalties[graph.cost].base;
  prices_.penalty = kFirstPenalty * usual_rise_;
  series_ = {{Style::reheat}, {Style::target}, {Style::melt}};
  if (graph.nodes[graph.cost].terms.empty())
    series_ = {{Style::target}};

  for (double quantile = 0.5; quantile < kExponentials; ++quantile)
    exponentials_.push_back(float(-std::log(quantile / kExponentials)));
}

bool Annealer::is_finished() const {
  return (movable_.empty() && cycles_ > 0) || best_cost_ <= graph_.nodes[graph_.cost].bounds.lo;
}

void Annealer::move_to(const std::vector<int64_t> &values) {
  for (int decision : movable_)
    state_.set(graph_.decisions[decision].node,
               graph_.decisions[decision].domain.nearest(values[decision]));
  state_.work += std::ssize(movable_);
  state_.propagate();
  commit();
}

void Annealer::commit() {
  penalty_ += state_.penalty_change();
  state_.commit([&](int decision) {
    if (!std::exchange(has_strayed_[decision], true))
      strayed_.push_back(decision);
  });
  if (state_.violated.empty())
    note_solution();
}

void Annealer::note_solution() {
  was_feasible_ = true;
  if (progress_ > kWarmingUp && state_.cost() < cycle_.late_cost)
    cycle_.late_cost = state_.cost(), cycle_.late_temperature = temperature_;
  if (state_.cost() >= best_cost_)
    return;
  best_cost_ = state_.cost();
  for (int decision : strayed_) {
    best_[decision] = state_.value(graph_.decisions[decision].node);
    has_strayed_[decision] = false;
  }
  strayed_.clear();
  if (is_targeted())
    set_target(best_cost_ - 1);
}

void Annealer::set_target(int64_t greatest) {
  state_.require(graph_.cost, {-kOpen, greatest});
  penalty_ = weights_.total_penalty();
}

void Annealer::construct() {
  mover_.improve(movable_[constructed_++], kConstructionDraws);
  commit();
}

void Annealer::step() {
  const int64_t start = state_.work;
  std::optional<Change> hint;
  if (!state_.violated.empty() && random_.fraction() < (is_targeted() ? target_focus : focus))
    hint = tracer_.mend(random_.pick(state_.violated));
  const int decision = hint ? hint->decision : random_.pick(movable_);
  Selector &selector = selectors_[graph_.decisions[decision].grid];
  // Drawn first, so that a move can be given up as soon as its penalties rule it out.
  const double threshold = temperature_ * random_.pick(exponentials_);
  const double limit = penalty_ + (threshold + prices_.cost * largest_fall_) / prices_.penalty;
  const int violations = state_.violations();
  const bool is_made = mover_.make(selector.move(), decision,
                                   hint ? std::optional(hint->value) : std::nullopt, limit);
  if (is_made && state_.cost_change() > 0 && state_.violations() <= violations && !is_targeted())
    thermometer_.record(double(state_.cost_change()), random_);
  double gain = 0;
  if (const double change = prices_.of_change(state_); is_made && change <= threshold) {
    gain = std::min(std::abs(change) / temperature_, largest_gain) + plateau_gain;
    largest_fall_ = std::max(largest_fall_, -kFallMargin * double(state_.cost_change()));
    commit();
  } else {
    state_.undo();
  }
  state_.work += 4;
  selector.record(state_.work - start, gain);
  if (++moves_ >= next_adjustment_)
    adjust();
}

double Annealer::Cycle::temperature(double progress) const {
  if (progress < 1 - kQuench)
    return hot * std::pow(frozen / hot, progress / (1 - kQuench));
  return cold * std::pow(frozen / cold, (1 - progress) / kQuench);
}

void Annealer::adjust() {
  next_adjustment_ = moves_ + kMovesPerAdjustment + std::ssize(state_.violated);
  state_.work += 10;
  progress_ = std::min(double(state_.work - cycle_.start) / double(cycle_.length), 1.);
  temperature_ = cycle_.temperature(progress_);
  largest_fall_ *= kFallFade;
  if (++adjustments_ % kAdjustmentsPerFade == 0)
    weights_.fade(float(is_targeted() ? target_fade : weight_fade));
  if (is_targeted()) {
    weights_.bump(float(weight_step));
  } else if (std::exchange(was_feasible_, false) || state_.violated.empty()) {
    prices_.penalty = std::max(prices_.penalty * (1 - price_step), temperature_ / kCheapestPenalty);
  } else {
    prices_.penalty = std::min(prices_.penalty * (1 + price_step), kDearestPenalty * usual_rise_);
    weights_.bump(float(weight_step));
  }
  penalty_ = weights_.total_penalty();
}

void Annealer::judge_cycle() {
  Series &series = *cycle_.series;
  const double length = double(cycle_.length);
  const double gain = cycle_.cost_to_beat < kOpen ? double(cycle_.cost_to_beat - best_cost_) : 0;
  // Gains shrink as a run goes on, so an old one says little.
  for (Series &each : series_)
    each.gain *= std::pow(1 - length / double(state_.work), gain_fade);
  series.gain += gain, series.work += length;
  if (!is_targeted() && cycle_.late_cost < kOpen && cycle_.late_cost != cycle_.cost_to_beat)
    frozen_ = std::sqrt(cycle_.frozen * cycle_.late_temperature * freezing_margin);
  // A reheat that ends where it began was too mild, and one that ends worse was too strong.
  if (series.style == Style::reheat && gain == 0 && has_best())
    reheat_acceptance_ = std::clamp(
        reheat_acceptance_ * (cycle_.late_cost == best_cost_ ? reheat_rise : reheat_fall),
        reheat_acceptance / 10, std::max(melt_acceptance, reheat_acceptance));
  if (is_targeted()) {
    set_target(kOpen);
    weights_.fade(has_best() ? 0 : 1);
  }
}

// They share the work by their gains. Until there is a solution, the cost only gets in the way.
Annealer::Series &Annealer::next_series() {
  const auto rate = [](const Series &series) { return series.gain / (series.work + 1); };
  const double best_rate = rate(std::ranges::max(series_, {}, rate));
  return *std::ranges::min_element(series_, {}, [&](const Series &series) {
    const double merit = !has_best()     ? series.style == Style::target
                         : best_rate > 0 ? std::sqrt(rate(series) / best_rate)
                                         : 1;
    return series.work / std::max(merit, least_style_share);
  });
}

void Annealer::next_cycle() {
  if (cycle_.series)
    judge_cycle();
  cycle_.series = nullptr;
  if (!offered_.empty())
    move_to(std::exchange(offered_, {}));
  if (has_best())
    move_to(best_);
  Series &series = next_series();
  const int64_t shortest = first_cycle * std::ssize(movable_) + 1;
  series.length = std::max(int64_t(cycle_growth * double(series.length)), shortest);
  cycle_ = {&series, state_.work, series.length, best_cost_};
  if (is_targeted()) {
    cycle_.hot = cycle_.frozen = cycle_.cold = target_temperature;
    prices_ = {0, 1};
    set_target(best_cost_ - 1);
  } else {
    const double acceptance = series.style == Style::melt ? melt_acceptance : reheat_acceptance_;
    const double coldest = cold_acceptance / double(movable_.size() + kFewDecisions);
    usual_rise_ =
        thermometer_.has_samples() ? thermometer_.temperature(kUsualAcceptance) : usual_rise_;
    cycle_.cold = thermometer_.temperature(coldest);
    cycle_.hot = std::max(thermometer_.temperature(acceptance), cycle_.cold);
    cycle_.frozen = std::max(std::min(frozen_, cycle_.hot / 2), cycle_.cold);
    prices_ = {1, kFirstPenalty * usual_rise_};
    largest_fall_ = std::max(largest_fall_, usual_rise_);
    thermometer_.age();
  }
  ++cycles_;
  adjust();
}

void Annealer::run(int64_t work) {
  const int64_t stop = state_.work + work;
  while (constructed_ < movable_.size() && state_.work < stop)
    construct();
  if (constructed_ < movable_.size() || is_finished())
    return;
  if (is_between_cycles())
    next_cycle();
  if (movable_.empty())
    return;
  const int64_t end = std::min(stop, cycle_.start + cycle_.length);
  while (state_.work < end && !is_finished())
    step();
}

} // namespace anneal
