#include "sequences/pair.h"

namespace sequences {

namespace {

// A literal in more clauses than this is shared with other pairs, and propagation ends there.
constexpr size_t kBusiest = 70, kLongestTrail = 200;

bool is_moving(const Tasks::Reading *reading) {
  return reading && std::ranges::any_of(reading->cells, &Tasks::Cell::slope);
}

} // namespace

Pair::Pair(const Statement &statement, const Tasks &tasks)
    : statement_(statement), tasks_(tasks),
      assumed_(2 * size_t(statement.domains.boolean_count())) {}

std::optional<std::pair<int, int>> Pair::tasks_of(const Statement::Row &row) const {
  int task[2] = {-1, -1};
  int64_t weight[2] = {0, 0};
  for (const Sums::Term &term : row.terms)
    if (const auto *reading = is_integer(term.var) ? tasks_.reading(term.var) : nullptr;
        is_moving(reading)) {
      const int side = is_negated(term.var);
      if (task[side] >= 0)
        return std::nullopt;
      task[side] = reading->task;
      weight[side] = term.weight;
    }
  if (task[0] < 0 || task[0] == task[1] || weight[0] != weight[1] || weight[0] > kLargestScale)
    return std::nullopt;
  return std::pair(task[0], task[1]);
}

void Pair::load(int first, int second, std::span<const int> rows) {
  Domains &domains = statement_.domains;
  task_[0] = first, task_[1] = second;
  orders_.clear(), parts_.clear(), conditions_.clear();
  for (int index : rows) {
    const Statement::Row &row = statement_.rows[index];
    Order order{0, 1, -row.limit, {}, conditions_.size(), 0, 0};
    for (int side : {0, 1}) {
      order.parts[side] = parts_.size();
      parts_.resize(parts_.size() + tasks_.items[task_[side]].modes.size());
    }
    if (row.guard != kTrueLit)
      conditions_.push_back(row.guard);
    for (const auto [var, weight] : row.terms) {
      const Tasks::Reading *reading = tasks_.reading(var);
      auto is_of = [&](int task) {
        const int group = tasks_.items[task].group;
        return reading->task == task ||
               (group >= 0 && !is_moving(reading) && tasks_.items[reading->task].group == group);
      };
      if (!reading || !(is_of(first) || is_of(second))) {
        const bool is_condition = !is_integer(var) && !domains.is_fixed(var);
        order.constant += weight * (domains.lb(var) + is_condition);
        if (is_condition)
          conditions_.push_back(var);
        continue;
      }
      const int side = !is_of(first);
      if (is_moving(reading) && !is_negated(var))
        order.side = side, order.scale = weight;
      for (int mode = 0; mode < std::ssize(tasks_.items[task_[side]].modes); ++mode) {
        const Tasks::Cell cell = tasks_.cell(var, task_[side], mode);
        int64_t &part = parts_[order.parts[side] + mode];
        const bool is_lost = part == kNone || (is_moving(reading) && cell.slope == 0);
        part = is_lost ? kNone : part + weight * cell.offset;
      }
    }
    order.end = conditions_.size();
    orders_.push_back(order);
    domains.work += 8 * std::ssize(row.terms);
  }
}

void Pair::set_modes(int first, int second) {
  mode_[0] = first, mode_[1] = second;
  for (Order &order : orders_) {
    const int64_t one = parts_[order.parts[0] + first], other = parts_[order.parts[1] + second];
    const bool is_lost = one == kNone || other == kNone;
    order.gap = is_lost ? kNone : ceil_div(order.constant + one + other, order.scale);
  }
  statement_.domains.work += 2 + std::ssize(orders_);
}

int8_t Pair::value(Lit lit) const {
  if (const int8_t known = assumed_[lit] ? assumed_[lit] : statement_.domains.value(lit))
    return known;
  const int first = tasks_.value_in(lit, task_[0], mode_[0]);
  return int8_t(first ? first : tasks_.value_in(lit, task_[1], mode_[1]));
}

int64_t Pair::certain_gap(int side) const {
  int64_t gap = kNone;
  for (const Order &order : orders_)
    if (order.side == side && order.gap > gap &&
        std::all_of(conditions_.data() + order.conditions, conditions_.data() + order.end,
                    [&](Lit lit) { return value(lit) > 0; }))
      gap = order.gap;
  return gap;
}

// Sets the last open literal of a clause, or of its negated literals. False if none is left.
bool Pair::require(std::span<const Lit> clause, bool is_negated) {
  Lit open = kNoLit;
  for (Lit lit : clause) {
    ++statement_.domains.work;
    const int8_t known = value(lit ^ is_negated);
    if (known > 0 || (known == 0 && open != kNoLit))
      return true;
    if (known == 0)
      open = lit ^ is_negated;
  }
  if (open == kNoLit)
    return false;
  assumed_[open] = 1, assumed_[open ^ 1] = -1;
  trail_.push_back(open);
  return true;
}

// Whether the two modes alone break the row.
bool Pair::is_broken(const Statement::Row &row) const {
  int64_t least = 0;
  for (const auto [var, weight] : row.terms) {
    if (is_moving(tasks_.reading(var)))
      return false;
    least += weight * std::max(tasks_.cell(var, task_[0], mode_[0]).offset,
                               tasks_.cell(var, task_[1], mode_[1]).offset);
  }
  return least > row.limit;
}

bool Pair::follow(Lit lit) {
  const auto clauses = statement_.clauses_with(lit ^ 1), rows = statement_.rows_guarded_by(lit);
  if (clauses.size() + rows.size() > kBusiest || trail_.size() > kLongestTrail)
    return true;
  statement_.domains.work += std::ssize(rows);
  return std::ranges::all_of(clauses,
                             [&](int at) { return require(statement_.clause(at), false); }) &&
         std::ranges::none_of(rows, [&](int at) { return is_broken(statement_.rows[at]); });
}

bool Pair::allows(int side, int64_t distance) {
  bool holds = true;
  size_t next = 0;
  do {
    for (; holds && next < trail_.size(); ++next)
      holds = follow(trail_[next]);
    for (const Order &order : orders_)
      if (holds && order.gap > (order.side == side ? distance : -distance))
        holds =
            require({conditions_.data() + order.conditions, order.end - order.conditions}, true);
  } while (holds && next < trail_.size());
  for (Lit lit : trail_)
    assumed_[lit] = assumed_[lit ^ 1] = 0;
  trail_.clear();
  return holds;
}

int64_t Pair::least_gap(int side) {
  candidates_.clear();
  for (const Order &order : orders_)
    if (order.side == side && order.gap > 0)
      candidates_.push_back(order.gap);
  std::ranges::sort(candidates_);
  candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
  for (int64_t distance : candidates_)
    if (allows(side, distance))
      return distance;
  return kNone;
}

} // namespace sequences
