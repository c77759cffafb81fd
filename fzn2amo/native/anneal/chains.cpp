// The moves that look at what each of their changes has done before they choose the next.

#include "anneal/moves.h"

namespace anneal {
namespace {

constexpr int kLongestChain = 6, kLongestKempeChain = 40;
// A link of a best chain is the best of this many.
constexpr int kMendDraws = 4;
// A decision that is evacuated tries this many values.
constexpr int kEvacuationDraws = 16;
// Gathering and evacuating look at this many decisions at most.
constexpr size_t kLargestCrowd = 2'000;

} // namespace

void Mover::apply(Change change) {
  state_.set(nodes_[change.decision], change.value);
  state_.propagate();
}

double Mover::try_out(Change change) {
  const State::Mark mark = state_.mark();
  apply(change);
  const double price = prices_.of_change(state_);
  state_.undo(mark);
  return price;
}

void Mover::improve(int decision, int draws) {
  const Domain &domain = graph_.decisions[decision].domain;
  const bool tries_all = domain.size() <= draws;
  Change best{decision, value(decision)};
  double least = prices_.of_change(state_);
  for (int draw = 0; draw < std::min<int64_t>(draws, domain.size()); ++draw) {
    const Change change{decision, tries_all ? domain.at(draw) : other_value(decision)};
    if (const double price = try_out(change); price < least)
      best = change, least = price;
  }
  apply(best);
}

std::optional<Change> Mover::best_mend(int constraint, int64_t vacated) {
  std::optional<Change> best;
  double least = State::kNoLimit;
  for (int draw = 0; draw < kMendDraws; ++draw)
    if (std::optional<Change> change = tracer_.mend(constraint)) {
      if (draw == 0 && value(change->decision) != vacated && allows(change->decision, vacated))
        change->value = vacated;
      if (const double price = try_out(*change); price < least)
        best = change, least = price;
    }
  return best;
}

bool Mover::chain(Move move, int decision, int64_t target) {
  const bool is_kempe = move.kind == Move::kempe_chain;
  const int64_t source = value(decision);
  int64_t vacated = source;
  tracer_.pin(decision);
  apply({decision, target});
  int links = 1;
  for (size_t next = 0; next < state_.broken.size(); ++next) {
    const int constraint = state_.broken[next];
    if (!state_.is_violated(constraint))
      continue;
    if (links == (is_kempe ? kLongestKempeChain : kLongestChain) ||
        (!is_kempe && links > 1 && prices_.of_change(state_) < 0))
      break;
    std::optional<Change> change =
        move.kind == Move::best_chain ? best_mend(constraint, vacated) : tracer_.mend(constraint);
    if (!change)
      continue;
    const int64_t present = value(change->decision);
    if (is_kempe) {
      change->value = present == target ? source : target;
      if ((present != target && present != source) || !allows(change->decision, change->value))
        continue;
    } else if (move.kind == Move::chain && present != vacated && random_.coin() &&
               allows(change->decision, vacated)) {
      change->value = vacated;
    }
    vacated = present;
    tracer_.pin(change->decision);
    apply(*change);
    ++links;
  }
  tracer_.unpin_all();
  return true;
}

// The values that it tries are those of other decisions, since a value in use is often cheaper.
bool Mover::evacuate(int decision) {
  const int64_t source = value(decision);
  const std::vector<int> &cells = layouts_[graph_.decisions[decision].grid].cells;
  line_.clear(), values_.clear();
  for (int cell : cells)
    if (cell >= 0 && value(cell) == source)
      line_.push_back(cell);
  for (int draw = 0; draw < 4 * kEvacuationDraws && std::ssize(values_) < kEvacuationDraws; ++draw)
    if (const int other = random_.pick(cells);
        other >= 0 && value(other) != source && !std::ranges::count(values_, value(other)))
      values_.push_back(value(other));
  state_.work += std::ssize(cells) / 3 + 4 * kEvacuationDraws;
  if (line_.size() > kLargestCrowd)
    return false;
  for (int cell : line_) {
    Change best{cell, source};
    double least = State::kNoLimit;
    for (int64_t target : values_)
      if (const double price = allows(cell, target) ? try_out({cell, target}) : least;
          price < least)
        best.value = target, least = price;
    apply(best);
  }
  return value(decision) != source;
}

bool Mover::gather(int decision, int64_t target) {
  const std::vector<int> &cells = layouts_[graph_.decisions[decision].grid].cells;
  int straggler = -1; // of those that have stayed, one that is most tempted
  double least = State::kNoLimit;
  apply({decision, target});
  const size_t first = size_t(random_.below(cells.size()));
  for (size_t seen = 0; seen < std::min(cells.size(), kLargestCrowd); ++seen) {
    const int cell = cells[(first + seen) % cells.size()];
    if (cell < 0 || value(cell) == target || !allows(cell, target))
      continue;
    const State::Mark mark = state_.mark();
    const double before = prices_.of_change(state_);
    apply({cell, target});
    if (const double loss = prices_.of_change(state_) - before; loss >= 0) {
      state_.undo(mark);
      if (loss < least)
        straggler = cell, least = loss;
    }
  }
  improve(decision, kEvacuationDraws);
  if (straggler >= 0 && random_.coin())
    evacuate(straggler);
  return true;
}

} // namespace anneal
