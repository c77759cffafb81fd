#include "local/jumps.h"

namespace {

// A step weighs about this many moves from each of this many violated rows.
constexpr int kMovesPerRow = 24, kRowsPerStep = 3;
// Of a unit that should leave its option, this many other options are tried.
constexpr int kWaysOut = 6;
// A unit that has moved stays for up to this many steps, so that the search does not go back.
constexpr int kLongestFreeze = 6;
// Now and then a move is made at random, which breaks the cycles that freezing leaves.
constexpr int kStepsPerStumble = 200;

} // namespace

Jumps::Jumps(Engine &engine, const UnitProgram::Choices &choices,
             const std::vector<Sums::Term> &objective, int64_t offset, uint64_t seed)
    : engine_(engine), work_(engine.domains.work), program_(engine, choices, objective),
      offset_(offset + program_.objective_offset), random_(uint32_t(seed)),
      frozen_until_(program_.units.size()) {
  ceiling_ = offset_;
  for (const UnitProgram::Inequality &row : program_.rows) {
    double total = 0;
    for (const UnitProgram::Entry &entry : row.entries)
      total += std::abs(double(entry.weight));
    const double step = double(row.entries.size()) / total;
    states_.push_back({0, step, step, -1});
    const int index = int(states_.size()) - 1;
    shift(index, index == 0 && has_objective() ? 0 : -row.limit);
  }
  for (const auto [first, end] : program_.units) {
    taken_.push_back(end - first == 2 ? first : first + int(draw(size_t(end - first))));
    for (const auto [row, weight] : program_.options[taken_.back()].column)
      shift(row, weight);
  }
}

double Jumps::blindness() const {
  const double seen = double(program_.rows.size());
  return seen ? 1 - seen / (seen + double(program_.left_out)) : 1;
}

void Jumps::shift(int row, int64_t change) {
  State &state = states_[row];
  state.excess += change;
  if (state.excess > 0 && state.place < 0) {
    state.place = int(violated_.size());
    violated_.push_back(row);
  } else if (state.excess <= 0 && state.place >= 0) {
    states_[violated_[state.place] = violated_.back()].place = state.place;
    violated_.pop_back();
    state.place = -1;
  }
}

void Jumps::take(int option) {
  const UnitProgram::Option &next = program_.options[option];
  const UnitProgram::Option &last = program_.options[std::exchange(taken_[next.unit], option)];
  for (const auto [row, weight] : last.column)
    shift(row, -weight);
  for (const auto [row, weight] : next.column)
    shift(row, weight);
  work_ += std::ssize(last.column) + std::ssize(next.column);
}

void Jumps::adopt_best() {
  for (const auto [first, end] : program_.units) {
    auto holds = [&](Fact fact) { return engine_.best.meets(fact); };
    for (int option = first; option < end; ++option, ++work_)
      if (std::ranges::all_of(program_.options[option].facts, holds)) {
        take(option);
        break;
      }
  }
}

void Jumps::consider(int option, Move &best) {
  const int unit = program_.options[option].unit;
  if (frozen_until_[unit] > steps_ || taken_[unit] == option)
    return;
  const auto &lost = program_.options[taken_[unit]].column, &won = program_.options[option].column;
  double gain = 0;
  for (auto out = lost.begin(), in = won.begin(); out != lost.end() || in != won.end();) {
    const int row = std::min(out == lost.end() ? INT32_MAX : out->index,
                             in == won.end() ? INT32_MAX : in->index);
    const State &state = states_[row];
    int64_t excess = state.excess;
    if (out != lost.end() && out->index == row)
      excess -= out++->weight;
    if (in != won.end() && in->index == row)
      excess += in++->weight;
    gain +=
        state.penalty * double(std::max<int64_t>(state.excess, 0) - std::max<int64_t>(excess, 0));
  }
  work_ += 3 + (std::ssize(lost) + std::ssize(won)) / 2;
  if (best.option < 0 || gain > best.gain ||
      (gain == best.gain &&
       frozen_until_[unit] < frozen_until_[program_.options[best.option].unit]))
    best = {option, gain};
}

void Jumps::consider_row(int row, Move &best) {
  const std::vector<UnitProgram::Entry> &entries = program_.rows[row].entries;
  // A prime stride spreads the moves over the units of a long row.
  const size_t size = entries.size(), stride = size % 101 ? 101 % size : 1;
  size_t place = draw(size), seen = 0;
  for (int moves = 0; seen < size && moves < kMovesPerRow; ++seen) {
    const auto [option, weight] = entries[place];
    place += stride - (place + stride >= size ? size : 0);
    if (weight < 0 && !is_taken(option)) {
      consider(option, best);
      ++moves;
    } else if (weight > 0 && is_taken(option)) {
      const auto [first, end] = program_.units[program_.options[option].unit];
      const int count = end - first;
      for (int way = 0; way < std::min(count, kWaysOut); ++way)
        consider(first + (count > kWaysOut ? int(draw(size_t(count))) : way), best);
      moves += std::min(count - 1, kWaysOut / 2);
    }
  }
  work_ += int64_t(seen / 2);
}

void Jumps::step() {
  if (++steps_ % kStepsPerStumble == 0)
    return take(int(draw(program_.options.size())));
  Move best;
  const size_t start = draw(violated_.size());
  for (size_t own = 0; own < std::min<size_t>(kRowsPerStep, violated_.size()); ++own)
    consider_row(violated_[(start + own) % violated_.size()], best);
  if (best.gain <= 0) {
    for (int row : violated_)
      states_[row].penalty += states_[row].step;
    work_ += std::ssize(violated_) / 2;
  }
  work_ += 10;
  if (best.option < 0 || (best.gain < 0 && draw(2)))
    return;
  take(best.option);
  frozen_until_[program_.options[best.option].unit] = steps_ + 2 + int64_t(draw(kLongestFreeze));
}

Facts Jumps::facts() const {
  Facts facts;
  for (int taken : taken_) {
    const auto &[unit, own, _] = program_.options[taken];
    if (own[0].var != kTrueLit) {
      facts.insert(facts.end(), std::begin(own), std::end(own));
      continue;
    }
    for (int member = program_.units[unit].first; member < taken; ++member)
      facts.push_back(~program_.options[member].facts[0]);
  }
  return facts;
}

Facts Jumps::propose(int64_t work, int64_t ceiling) {
  const int64_t last_work = work_ + work;
  if (has_objective())
    shift(0, std::exchange(ceiling_, ceiling) - ceiling);
  Facts found;
  while (work_ < last_work) {
    if (!violated_.empty()) {
      step();
      continue;
    }
    found = facts();
    work_ += std::ssize(found) / 2;
    if (!has_objective())
      break;
    ceiling_ += states_[0].excess - 1;
    shift(0, 1 - states_[0].excess);
  }
  return found;
}
