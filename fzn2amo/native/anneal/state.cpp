#include "anneal/state.h"

#include <bit>
#include <cmath>
#include <numeric>

namespace anneal {
namespace {

// A node has columns only if it has at most this many values for each entry in them.
constexpr int64_t kValuesPerEntry = 64;
// An indicator of more values than this is a curve.
constexpr int64_t kWidestColumnTerm = 16;
constexpr int64_t kFarthestColumn = 1 << 28;

// About what one move changes a node by.
double usual_step(const Graph &graph, const Node &node) {
  double total = 0;
  for (const Term &term : node.terms) {
    const Range input = graph.nodes[term.node].bounds;
    double step = 1;
    if (term.shape == Shape::table)
      step = double(std::abs(graph.entries[size_t(term.first + input.lo)] -
                             graph.entries[size_t(term.first + (input.lo + input.hi) / 2)]));
    else if (term.shape != Shape::within)
      step = std::sqrt(double(input.size() / 2));
    total += std::abs(double(term.weight)) * std::max(step, 1.);
  }
  return node.terms.empty() ? 1 : total / double(node.terms.size());
}

} // namespace

State::State(const Graph &graph)
    : penalties(graph.nodes.size()), graph_(graph), cells_(graph.nodes.size()) {
  for (const Decision &decision : graph.decisions)
    if (Cell &cell = cells_[decision.node]; graph.nodes[decision.node].kind == Kind::decision)
      cell.value = cell.next = decision.domain.nearest(0);
  const std::vector<int> live = graph.live_nodes();
  live_count_ = live.size();
  for (int index : live) {
    const Node &node = graph.nodes[index];
    Cell &cell = cells_[index];
    cell.decision = node.decision;
    cell.is_computed = node.kind != Kind::sum && node.kind != Kind::decision;
    if (node.kind != Kind::decision)
      cell.value = cell.next = graph.compute(node, [&](int input) { return value(input); });
    for (const Term &term : node.terms)
      cell.level = std::max(cell.level, cells_[term.node].level + 1);
    level_starts_.resize(std::max(level_starts_.size(), size_t(cell.level) + 2));
    ++level_starts_[size_t(cell.level) + 1];
    const double step = usual_step(graph, node);
    penalties[index] = {float(1 / step), float(1 / step), float((step - 1) / 4)};
    require(index, node.required);
  }
  for (size_t level = 1; level < level_starts_.size(); ++level)
    ++level_starts_[level];
  std::partial_sum(level_starts_.begin(), level_starts_.end(), level_starts_.begin());
  level_ends_ = level_starts_;
  queue_.resize(level_starts_.back());
  open_levels_.resize(level_starts_.size() / 64 + 1);
  committed_cost_ = cost();
  link(live);
}

void State::link(const std::vector<int> &live) {
  std::vector<std::vector<Term>> readers(cells_.size()); // each names its reader as the node
  for (int index : live)
    for (Term term : graph_.nodes[index].terms) {
      const int source = std::exchange(term.node, index);
      readers[source].push_back(term);
    }
  for (int index : live) {
    Cell &cell = cells_[index];
    const Range bounds = graph_.nodes[index].bounds;
    const auto is_indicator = [&](const Term &term) {
      const int64_t width = term.last - term.first + 1;
      return term.shape == Shape::within && width <= kWidestColumnTerm &&
             2 * width <= bounds.size();
    };
    const int64_t indicators = std::ranges::count_if(readers[index], is_indicator);
    const bool has_columns = indicators > 2 && bounds.size() <= kValuesPerEntry * indicators &&
                             Range{-kFarthestColumn, kFarthestColumn}.covers(bounds);
    std::vector<std::vector<Line>> columns(has_columns ? size_t(bounds.size()) : 0);
    cell.lines = uint32_t(lines_.size()), cell.curves = uint32_t(curves_.size());
    for (const Term &term : readers[index])
      if (term.shape == Shape::line)
        lines_.push_back({term.node, cells_[term.node].is_computed ? 0 : term.weight});
      else if (has_columns && is_indicator(term))
        for (int64_t value = std::max(term.first, bounds.lo);
             value <= std::min(term.last, bounds.hi); ++value)
          columns[size_t(value - bounds.lo)].push_back({term.node, term.weight});
      else
        curves_.push_back(term);
    cell.lines_end = uint32_t(lines_.size()), cell.curves_end = uint32_t(curves_.size());
    work += 20 + 6 * std::ssize(readers[index]);
    if (!has_columns)
      continue;
    cell.column = int(std::ssize(columns_) - bounds.lo);
    for (const std::vector<Line> &column : columns) {
      columns_.push_back(uint32_t(column_lines_.size()));
      column_lines_.insert(column_lines_.end(), column.begin(), column.end());
    }
    columns_.push_back(uint32_t(column_lines_.size()));
  }
}

inline void State::visit(int node) {
  Cell &cell = cells_[node];
  cell.is_queued = false;
  if (cell.is_computed) {
    cell.next = graph_.compute(graph_.nodes[node], [&](int input) { return value(input); });
    edges_ += 4;
  }
  const int64_t before = cell.value, after = cell.next;
  if (before == after)
    return;
  cell.value = after;
  trail_[trail_size_++] = {node, before};
  if (const Range range = cell.required;
      std::min(before, after) < range.lo || std::max(before, after) > range.hi) {
    const double change = penalty_at(node, after) - penalty_at(node, before);
    penalty_change_ += change;
    violations_ += range.contains(before) - range.contains(after);
    if (change > 0)
      broken.push_back(node);
    edges_ += 3;
  }
  for (uint32_t edge = cell.lines, end = cell.lines_end; edge < end; ++edge)
    add(lines_[edge].node, lines_[edge].weight * (after - before));
  for (uint32_t edge = cell.curves, end = cell.curves_end; edge < end; ++edge) {
    const Term &term = curves_[edge];
    if (const int64_t change = graph_.value_of(term, after) - graph_.value_of(term, before))
      add(term.node, change);
  }
  edges_ += 2 + (cell.lines_end - cell.lines) + (cell.curves_end - cell.curves);
  if (cell.column == kNoColumns)
    return;
  const uint32_t *left = &columns_[size_t(cell.column + before)],
                 *entered = &columns_[size_t(cell.column + after)];
  for (uint32_t edge = left[0], end = left[1]; edge < end; ++edge)
    add(column_lines_[edge].node, -column_lines_[edge].weight);
  for (uint32_t edge = entered[0], end = entered[1]; edge < end; ++edge)
    add(column_lines_[edge].node, column_lines_[edge].weight);
  edges_ += 2 + (left[1] - left[0]) + (entered[1] - entered[0]);
}

bool State::propagate(double penalty_limit) {
  if (trail_.size() < trail_size_ + live_count_)
    trail_.resize(trail_size_ + 2 * live_count_);
  bool is_within_limit = true;
  for (size_t word = 0; word < open_levels_.size(); ++word)
    for (uint64_t &levels = open_levels_[word]; levels; levels &= levels - 1) {
      const size_t level = 64 * word + size_t(std::countr_zero(levels));
      const int *node = &queue_[level_starts_[level]];
      const int *end = queue_.data() + std::exchange(level_ends_[level], level_starts_[level]);
      for (; node != end && is_within_limit; ++node) {
        visit(*node);
        is_within_limit = penalty_change_ <= penalty_limit;
      }
      for (; node != end; ++node) {
        Cell &cell = cells_[*node];
        cell.is_queued = false;
        cell.next = cell.value;
      }
      edges_ += 2;
    }
  work += 1 + (std::exchange(edges_, 0) + std::ssize(open_levels_) / 2) / 3;
  return is_within_limit;
}

void State::undo(Mark mark) {
  while (trail_size_ > mark.trail) {
    const auto [node, value] = trail_[--trail_size_];
    cells_[node].value = cells_[node].next = value;
  }
  broken.resize(mark.broken);
  penalty_change_ = mark.penalty;
  violations_ = mark.violations;
}

void State::require(int node, Range range) {
  cells_[node].required = range;
  list_if_violated(node);
  violations_ = int(violated.size());
}

void State::list_if_violated(int node) {
  const bool is_listed = penalties[node].place >= 0;
  if (is_violated(node) == is_listed)
    return;
  if (is_listed) {
    const int place = penalties[node].place;
    penalties[violated[place] = violated.back()].place = place;
    violated.pop_back();
    penalties[node].place = -1;
  } else {
    penalties[node].place = int(violated.size());
    violated.push_back(node);
  }
}

int State::draw_reader(int node, Random &random) const {
  const Cell &cell = cells_[node];
  const uint32_t *column =
      cell.column == kNoColumns ? nullptr : &columns_[size_t(cell.column + cell.value)];
  const uint32_t lines = cell.lines_end - cell.lines, curves = cell.curves_end - cell.curves;
  const uint32_t count = lines + curves + (column ? column[1] - column[0] : 0);
  if (count == 0)
    return -1;
  const auto edge = uint32_t(random.below(count));
  if (edge < lines)
    return lines_[cell.lines + edge].node;
  if (edge < lines + curves)
    return curves_[cell.curves + edge - lines].node;
  return column_lines_[column[0] + edge - lines - curves].node;
}

} // namespace anneal
