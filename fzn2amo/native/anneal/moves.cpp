#include "anneal/moves.h"

#include <bit>

namespace anneal {
namespace {

constexpr int kPartnerDraws = 12;
constexpr int kLongestBlock = 8;
// A grid of more axes than this has moves along its last ones only.
constexpr int kMostAxes = 3;
// A decision with more values than this is an amount rather than a choice.
constexpr int64_t kManyValues = 8;

} // namespace

Mover::Mover(const Graph &graph, State &state, Tracer &tracer, Random &random, const Prices &prices)
    : graph_(graph), state_(state), tracer_(tracer), random_(random), prices_(prices) {
  for (const Decision &decision : graph.decisions)
    nodes_.push_back(decision.node);
  for (const Grid &grid : graph.grids) {
    layouts_.push_back({grid.cells, grid.sizes, {}});
    for (int axis = 0; axis < std::ssize(grid.sizes); ++axis)
      layouts_.back().strides.push_back(grid.stride(axis));
  }
}

std::vector<Move> Mover::moves_of(const Grid &grid) const {
  int64_t widest = 0;
  for (int decision : grid.cells)
    if (decision >= 0)
      widest = std::max(widest, graph_.decisions[decision].domain.size());
  const int rank = int(grid.sizes.size()), first_axis = std::max(rank - kMostAxes, 0);
  std::vector<Move> moves{{Move::change}, {Move::chain}, {Move::best_chain}};
  if (widest > kManyValues)
    moves.push_back({Move::step});
  if (grid.cells.size() < 2)
    return moves;
  moves.push_back({Move::swap});
  if (rank == 1) {
    moves.insert(moves.end(), {{Move::swap, Move::kPeer}, {Move::block_swap, Move::kPeer}});
    if (widest > kManyValues)
      moves.push_back({Move::renumber});
  }
  if (widest > 2)
    for (const Move::Kind kind : {Move::kempe_chain, Move::relabel, Move::evacuate, Move::gather})
      if (rank == 1 || kind == Move::kempe_chain)
        moves.push_back({kind});
  for (int axis = first_axis; axis < rank; ++axis) {
    for (const Move::Kind kind : {Move::shift, Move::reverse, Move::fill})
      moves.push_back({kind, axis, axis});
    if (widest > kManyValues)
      moves.push_back({Move::transfer, axis});
    if (rank > 1)
      moves.push_back({Move::swap, axis});
    for (int along = first_axis; along < rank; ++along)
      if (along != axis)
        moves.insert(moves.end(),
                     {{Move::block_swap, axis, along}, {Move::double_swap, axis, along}});
  }
  return moves;
}

bool Mover::allows(int decision, int64_t value) const {
  const Domain &domain = graph_.decisions[decision].domain;
  return domain.has_holes() ? domain.contains(value) : domain.ranges()[0].contains(value);
}

bool Mover::set(int decision, int64_t target) {
  if (decision < 0 || value(decision) == target || !allows(decision, target))
    return false;
  state_.set(nodes_[decision], target);
  return true;
}

bool Mover::exchange(int first, int second) {
  return first >= 0 && second >= 0 && allows(second, value(first)) && set(first, value(second)) &&
         set(second, value(first));
}

int64_t Mover::other_value(int decision) {
  return graph_.decisions[decision].domain.draw_other(value(decision), random_);
}

// Every order of magnitude is as likely as another.
int64_t Mover::nearby_value(int decision) {
  const Domain &domain = graph_.decisions[decision].domain;
  const int bits = random_.below(std::bit_width(uint64_t(domain.hull().size() / 2)));
  const int64_t distance = random_.between(1, int64_t(1) << bits);
  return domain.nearest(value(decision) + (random_.coin() ? distance : -distance));
}

int Mover::draw_partner(int decision, int axis) {
  const Decision &from = graph_.decisions[decision];
  const Layout &layout = layouts_[from.grid];
  ++state_.work;
  if (axis == Move::kAnywhere)
    return random_.pick(layout.cells);
  if (axis == Move::kPeer) { // one that a node reads together with it
    const int reader = state_.draw_reader(from.node, random_);
    const int peer =
        reader < 0 ? -1 : graph_.nodes[random_.pick(graph_.nodes[reader].terms).node].decision;
    state_.work += 2;
    return peer >= 0 && graph_.decisions[peer].grid == from.grid ? peer : -1;
  }
  const int distance =
      random_.below(size_t(layout.sizes[axis])) - layout.coordinate(from.offset, axis);
  return layout.cells[from.offset + distance * layout.strides[axis]];
}

// One with another value, and with the wanted one if a few draws find it.
int Mover::find_partner(int decision, int axis, std::optional<int64_t> wanted) {
  int found = -1;
  for (int draw = 0; draw < kPartnerDraws; ++draw) {
    const int partner = draw_partner(decision, axis);
    if (partner < 0 || value(partner) == value(decision))
      continue;
    if (!wanted || value(partner) == *wanted)
      return partner;
    found = partner;
  }
  return found;
}

// A length from 2 up to the room: most are short, and a few are of any length.
int Mover::stretch(int room) {
  return 2 + random_.below(size_t((random_.below(4) ? std::min(room, kLongestBlock) : room) - 1));
}

bool Mover::swap_blocks(Move move, int decision, std::optional<int64_t> wanted) {
  const int partner = find_partner(decision, move.partner_axis, wanted);
  if (partner < 0)
    return false;
  const Layout &layout = layouts_[graph_.decisions[decision].grid];
  const int first = graph_.decisions[decision].offset, second = graph_.decisions[partner].offset;
  const int size = layout.sizes[move.axis], stride = layout.strides[move.axis];
  const auto [low, high] =
      std::minmax({layout.coordinate(first, move.axis), layout.coordinate(second, move.axis)});
  const auto at = [&](int offset, int steps) { return layout.cells[offset + steps * stride]; };
  if (move.kind == Move::double_swap) {
    int steps = 0;
    for (int draw = 0; draw < kPartnerDraws; ++draw, ++state_.work) {
      steps = random_.below(size_t(size)) - low;
      if (at(first, steps) >= 0 && at(second, steps) >= 0 &&
          value(at(first, steps)) == value(partner) && value(at(second, steps)) == value(decision))
        break;
    }
    return steps != 0 &&
           exchange(decision, partner) | exchange(at(first, steps), at(second, steps));
  }
  const int room = high > low ? std::min(size - (high - low), high - low) : size;
  if (room < 2)
    return false;
  const int length = stretch(room);
  const int start = std::clamp(-random_.below(size_t(length)), -low, size - high - length);
  bool has_changed = false;
  for (int steps = start; steps < start + length; ++steps, ++state_.work)
    has_changed |= exchange(at(first, steps), at(second, steps));
  return has_changed;
}

// A shift, a reversal or a fill. They pass over the cells that cannot move.
bool Mover::rearrange(Move move, int decision, int64_t target) {
  const Layout &layout = layouts_[graph_.decisions[decision].grid];
  const int offset = graph_.decisions[decision].offset,
            place = layout.coordinate(offset, move.axis);
  const bool is_forward = random_.coin();
  const int room = is_forward ? layout.sizes[move.axis] - place : place + 1;
  if (room < 2)
    return false;
  const int stride = is_forward ? layout.strides[move.axis] : -layout.strides[move.axis];
  line_.clear(), values_.clear();
  for (int steps = 0, length = stretch(room); steps < length; ++steps, ++state_.work)
    if (const int cell = layout.cells[offset + steps * stride]; cell >= 0)
      line_.push_back(cell), values_.push_back(value(cell));
  if (move.kind == Move::shift)
    std::ranges::rotate(values_, random_.coin() ? values_.begin() + 1 : values_.end() - 1);
  else if (move.kind == Move::reverse)
    std::ranges::reverse(values_);
  else
    std::ranges::fill(values_, target);
  bool has_changed = false;
  for (size_t steps = 0; steps < line_.size(); ++steps)
    has_changed |= set(line_[steps], values_[steps]);
  return has_changed;
}

bool Mover::rename(Move move, int decision, int64_t target) {
  const int64_t source = value(decision);
  const Range between{std::min(source, target), std::max(source, target)};
  const std::vector<int> &cells = layouts_[graph_.decisions[decision].grid].cells;
  bool has_changed = false;
  for (int cell : cells) {
    const int64_t present = cell < 0 ? kOpen : value(cell);
    if (present == source)
      has_changed |= set(cell, target);
    else if (move.kind == Move::relabel ? present == target : between.contains(present))
      set(cell, move.kind == Move::relabel ? source : present + (source < target ? -1 : 1));
  }
  state_.work += std::ssize(cells) / 3;
  return has_changed;
}

bool Mover::make(Move move, int decision, std::optional<int64_t> wanted, double penalty_limit) {
  const auto target = [&] { return wanted ? *wanted : other_value(decision); };
  bool has_changed = false;
  switch (move.kind) {
  case Move::change:
    has_changed = set(decision, target());
    break;
  case Move::step:
    has_changed = set(decision, nearby_value(decision));
    break;
  case Move::transfer: {
    const int partner = draw_partner(decision, move.partner_axis);
    const int64_t least = graph_.decisions[decision].domain.hull().lo;
    const int64_t after = wanted ? *wanted : random_.coin() ? least : nearby_value(decision);
    has_changed = partner >= 0 && partner != decision &&
                  set(partner, value(partner) + value(decision) - after) && set(decision, after);
    break;
  }
  case Move::swap:
    has_changed = exchange(decision, find_partner(decision, move.partner_axis, wanted));
    break;
  case Move::block_swap:
  case Move::double_swap:
    has_changed = swap_blocks(move, decision, wanted);
    break;
  case Move::shift:
  case Move::reverse:
  case Move::fill:
    has_changed = rearrange(move, decision, target());
    break;
  case Move::relabel:
    has_changed = rename(move, decision, target());
    break;
  case Move::renumber:
    has_changed = rename(move, decision, nearby_value(decision));
    break;
  case Move::chain:
  case Move::best_chain:
  case Move::kempe_chain:
    return chain(move, decision, target());
  case Move::evacuate:
    return evacuate(decision);
  case Move::gather:
    return gather(decision, target());
  }
  return state_.propagate(penalty_limit) && has_changed;
}

} // namespace anneal
