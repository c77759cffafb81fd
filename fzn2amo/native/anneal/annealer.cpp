#include "anneal/annealer.h"

#include "parameters.h"

namespace anneal {
namespace {

const int64_t &first_cycle = parameter("anneal.first_cycle");
const double &cycle_growth = real_parameter("anneal.cycle_growth");
const double &hot_acceptance = real_parameter("anneal.hot_acceptance");
const double &cold_acceptance = real_parameter("anneal.cold_acceptance");
const double &price_step = real_parameter("anneal.price_step");
const double &relaxed_step = real_parameter("anneal.relaxed_step");
const double &focus = real_parameter("anneal.focus");
const double &weight_step = real_parameter("anneal.weight_step");
const double &target_temperature = real_parameter("anneal.target_temperature");
const double &target_focus = real_parameter("anneal.target_focus");
const double &plateau_gain = real_parameter("anneal.plateau_gain");
const double &target_fade = real_parameter("anneal.target_fade");
const double &weight_fade = real_parameter("anneal.weight_fade");
const double &tolerance = real_parameter("anneal.tolerance");
const double &uphill_gain = real_parameter("anneal.uphill_gain");
const double &largest_gain = real_parameter("anneal.largest_gain");
const int64_t &only_style = parameter("anneal.style");

// The constructive pass tries this many values of each decision.
constexpr int kConstructionDraws = 24;
constexpr int64_t kMovesPerAdjustment = 64, kAdjustmentsPerFade = 100;
// A move that costs this many times the temperature is never taken.
constexpr double kHopeless = 16;

} // namespace

Annealer::Annealer(const Graph &graph, uint64_t seed)
    : graph_(graph), random_(seed), state_(graph), best_(graph.decisions.size()),
      has_strayed_(graph.decisions.size(), true) {
  std::vector<int64_t> start;
  for (int index = 0; const Decision &decision : graph.decisions) {
    strayed_.push_back(index);
    if (decision.grid >= 0)
      movable_.push_back(index);
    // A choice starts anywhere, or all would clash at one value. An amount starts at nothing.
    const bool is_choice = decision.grid >= 0 && decision.domain.size() > 2 &&
                           !decision.domain.contains(0) + decision.domain.contains(-1) != 0;
    start.push_back(is_choice ? decision.domain.at(random_.between(0, decision.domain.size() - 1))
                              : decision.domain.nearest(0));
    ++index;
  }
  move_to(start);
  state_.work += 30 * std::ssize(graph.nodes); // for making the graph
  for (const Grid &grid : graph.grids)
    selectors_.emplace_back(mover_.moves_of(grid));
  const Node &cost = graph.nodes[graph.cost];
  prices_.penalty = 4 / state_.penalties[graph.cost].base;
  usual_rise_ = 1 / state_.penalties[graph.cost].base;
  if (cost.terms.empty())
    records_ = {{Style::target}};
  else
    records_ = {{Style::relaxed}, {Style::strict}, {Style::target}};
  if (only_style >= 0)
    records_ = {{Style(only_style)}};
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
  state_.commit([&](int decision) {
    if (!std::exchange(has_strayed_[decision], true))
      strayed_.push_back(decision);
  });
  if (state_.violated.empty())
    note_solution();
}

void Annealer::note_solution() {
  was_feasible_ = true;
  cycle_best_ = std::min(cycle_best_, state_.cost());
  if (state_.cost() >= best_cost_)
    return;
  best_cost_ = state_.cost();
  holder_ = cycle_.style;
  for (int decision : strayed_) {
    best_[decision] = state_.value(graph_.decisions[decision].node);
    has_strayed_[decision] = false;
  }
  strayed_.clear();
  if (cycle_.style == Style::target)
    set_target(best_cost_ - 1);
}

void Annealer::set_target(int64_t greatest) { state_.require(graph_.cost, {-kOpen, greatest}); }

void Annealer::construct() {
  mover_.improve(movable_[constructed_++], kConstructionDraws);
  commit();
}

bool Annealer::accepts(double change) {
  return change <= 0 || (change < kHopeless * temperature_ &&
                         random_.fraction() < std::exp(-change / temperature_));
}

void Annealer::step() {
  const int64_t start = state_.work;
  const bool is_target = cycle_.style == Style::target;
  std::optional<Change> hint;
  if (!state_.violated.empty() && random_.fraction() < (is_target ? target_focus : focus))
    hint = tracer_.mend(random_.pick(state_.violated));
  const int decision = hint ? hint->decision : random_.pick(movable_);
  Selector &selector = selectors_[graph_.decisions[decision].grid];
  const int violations = state_.violations();
  const bool is_made = mover_.make(
      selector.move(), decision, hint ? std::optional(hint->value) : std::nullopt, penalty_limit_);
  const double change = prices_.of_change(state_);
  if (is_made && state_.cost_change() > 0 && state_.violations() <= violations)
    thermometer_.record(double(state_.cost_change()));
  double gain = 0;
  if (is_made && state_.penalty_change() <= penalty_limit_ && accepts(change)) {
    gain = std::min(std::abs(change), largest_gain * temperature_) / temperature_ *
               (change < 0 ? 1 : uphill_gain) +
           plateau_gain;
    commit();
  } else {
    state_.undo();
  }
  state_.work += 4;
  selector.record(state_.work - start, gain);
  if (++moves_ >= next_adjustment_)
    adjust();
}

void Annealer::adjust() {
  next_adjustment_ = moves_ + kMovesPerAdjustment + std::ssize(state_.violated);
  const double progress = double(state_.work - cycle_.start) / double(cycle_.length);
  temperature_ = cycle_.hot * std::pow(cycle_.cold / cycle_.hot, std::min(progress, 1.));
  state_.work += 10;
  if (cycle_.style == Style::strict)
    return;
  if (++adjustments_ % kAdjustmentsPerFade == 0)
    weights_.fade(float(cycle_.style == Style::target ? target_fade : weight_fade));
  if (cycle_.style == Style::target) {
    weights_.bump(float(weight_step));
    return;
  }
  const double tolerated = tolerance * double(movable_.size()) * std::max(1 - progress / 0.6, 0.);
  if (std::exchange(was_feasible_, false) || double(state_.violated.size()) <= tolerated) {
    prices_.penalty = std::max(prices_.penalty * (1 - price_step), temperature_ / 4);
  } else {
    prices_.penalty = std::min(prices_.penalty * (1 + price_step), 1000 * usual_rise_);
    weights_.bump(float(relaxed_step));
  }
}

void Annealer::next_cycle() {
  cycle_best_ = kOpen;
  const Style last = std::exchange(cycle_.style, Style::relaxed);
  set_target(kOpen);
  if (!offered_.empty())
    move_to(std::exchange(offered_, {}));
  if (last == Style::target && cycles_)
    weights_.fade(0);
  if (has_best())
    move_to(best_);
  const int64_t shortest = first_cycle * std::ssize(movable_) + 1;
  Record *record = nullptr;
  for (Record &each : records_)
    if ((has_best() || each.style != Style::strict || records_.size() == 1) &&
        (!record || each.debt < record->debt))
      record = &each;
  record->length = std::max(int64_t(cycle_growth * double(record->length)), shortest);
  record->debt += double(record->length) * (record->style == holder_ ? 1 : 4);
  cycle_ = {record->style, state_.work, record->length};
  if (cycle_.style == Style::strict && !has_best())
    cycle_.style = Style::relaxed;
  penalty_limit_ = cycle_.style == Style::strict ? 0 : State::kNoLimit;
  if (cycle_.style == Style::target) {
    prices_ = {0, 1};
    cycle_.hot = cycle_.cold = target_temperature;
    if (has_best())
      set_target(best_cost_ - 1);
  } else {
    usual_rise_ = thermometer_.has_samples() ? thermometer_.temperature(0.3) : usual_rise_;
    cycle_.cold = thermometer_.temperature(cold_acceptance / double(movable_.size() + 10));
    cycle_.hot = std::max(cycles_ ? thermometer_.temperature(hot_acceptance) : 0, cycle_.cold);
    prices_ = {1, 4 * usual_rise_};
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
