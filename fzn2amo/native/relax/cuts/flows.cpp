// Cuts for flows that set-ups or fixed charges allow.
//
// A walk starts at a row, and adds the rows that cancel its wide columns one at a time. Rounding
// such a sum, with each flow measured from the bound that its set-up gives it, yields flow covers
// (Marchand and Wolsey). The walk as a whole yields a path cut: the first set-up that is paid can
// serve only the demand from there on. In lot sizing these are the (l, S) inequalities.
#include <map>
#include <optional>

#include "relax/cuts/cuts.h"

namespace {

constexpr int kLongestWalk = 12, kLongestRoundedWalk = 6;
constexpr size_t kLongestRow = 300;
constexpr int64_t kResolution = 1 << 20;
constexpr double kInside = 1e-4;

// Which column a walk cancels next. In `sum <= limit`, inflows have negative weights.
enum class Aim { outflows, inflows, off_their_bounds };

// A row of two columns that bounds a wide one, which has a weight of 1 or -1.
struct VariableBound {
  const Row *row;
  int64_t sign;
};

class Walks {
public:
  Walks(const Program &program, int64_t &work);
  bool is_start(const Row &row) const;
  void walk(const Row &start, int64_t sign, Aim aim);
  void follow_running_totals();

  std::vector<Row> covers, paths;

private:
  // An inflow's greatest weight on the walk, and the demand that was met before it came.
  struct Inflow {
    int64_t weight, earlier_demand;
  };

  bool is_wide(int column) const {
    return program_.columns[column].root_high - program_.columns[column].root_low > 1;
  }
  double rise(int column) const {
    return program_.columns[column].value - double(program_.columns[column].root_low);
  }
  double room(int column) const {
    return std::min(rise(column),
                    double(program_.columns[column].root_high) - program_.columns[column].value);
  }
  int64_t unpaid(Row::Entry set_up) const {
    const Column &column = program_.columns[set_up.column];
    return set_up.weight > 0 ? column.root_low : column.root_high;
  }
  double paid_share(Row::Entry set_up) const {
    return std::abs(program_.columns[set_up.column].value - double(unpaid(set_up)));
  }
  void note_bound(const Row &row);
  const VariableBound *nearest_bound(int column, int64_t weight) const;
  double urgency(Row::Entry entry, Aim aim) const;
  bool extend(Aim aim);
  bool add(const Row &row, int64_t factor);
  void round();
  void follow_path();

  const Program &program_;
  int64_t &work_;
  std::vector<std::vector<const Row *>> rows_of_;     // by wide column, best first
  std::vector<std::vector<VariableBound>> bounds_of_; // by wide column
  // By column: a Boolean, with a weight of -1 if negated, without which it has its least value.
  std::vector<std::optional<Row::Entry>> set_ups_;

  Combination combination_;
  Row sum_;
  bool is_implied_ = true; // whether the sum holds without the slacks of its rows
  std::map<int, Inflow> inflows_;
  int64_t demand_ = 0;
};

Walks::Walks(const Program &program, int64_t &work)
    : program_(program), work_(work), rows_of_(program.columns.size()),
      bounds_of_(program.columns.size()), set_ups_(program.columns.size()) {
  for (int column = 0; column < int(set_ups_.size()); ++column)
    if (program.columns[column].is_binary())
      set_ups_[column] = {column, 1};
  for (const std::vector<Row> *rows : {&program.rows, &program.parked})
    for (const Row &row : *rows)
      if (row.entries.size() == 2 && !row.is_equality)
        note_bound(row);
  for (const Row &row : program.rows)
    if (is_start(row))
      for (const Row::Entry entry : row.entries)
        if (is_wide(entry.column))
          rows_of_[entry.column].push_back(&row);
  for (std::vector<const Row *> &rows : rows_of_) {
    std::ranges::stable_sort(
        rows, {}, [](const Row *row) { return std::pair(!row->is_equality, row->entries.size()); });
    work += 2 + 8 * std::ssize(rows);
  }
  work += 3 * std::ssize(program.rows) + std::ssize(program.parked);
}

bool Walks::is_start(const Row &row) const {
  const size_t size = row.entries.size();
  return !row.is_cut && size <= kLongestRow && (size > 2 || row.is_equality) &&
         std::ranges::any_of(row.entries, [&](Row::Entry it) { return is_wide(it.column); }) &&
         program_.excess(row) > -kInside;
}

void Walks::note_bound(const Row &row) {
  for (int side : {0, 1}) {
    const Row::Entry flow = row.entries[side], lever = row.entries[1 - side];
    if (!is_wide(flow.column) || std::abs(flow.weight) != 1 || std::abs(lever.weight) == 1)
      continue;
    bounds_of_[flow.column].push_back({&row, flow.weight});
    const Row::Entry set_up{lever.column, lever.weight < 0 ? 1 : -1};
    if (flow.weight > 0 && program_.columns[lever.column].is_binary() &&
        row.limit - lever.weight * unpaid(set_up) <= program_.columns[flow.column].root_low)
      set_ups_[flow.column] = set_up;
  }
}

// Null if a constant bound is nearer. In a tie, it is taken if its slack can be dropped.
const VariableBound *Walks::nearest_bound(int column, int64_t weight) const {
  const VariableBound *nearest = nullptr;
  double least = room(column);
  for (const VariableBound &bound : bounds_of_[column]) {
    const double slack = -program_.excess(*bound.row);
    if (slack < least + (weight * bound.sign < 0 ? kInside : -kInside))
      least = slack, nearest = &bound;
  }
  work_ += 1 + 2 * std::ssize(bounds_of_[column]);
  return nearest;
}

double Walks::urgency(Row::Entry entry, Aim aim) const {
  const auto [column, weight] = entry;
  if (aim == Aim::outflows)
    return double(weight) * rise(column);
  if (aim == Aim::inflows) {
    const double flow = -double(weight) * rise(column);
    return set_ups_[column] ? std::min(flow, double(demand_) * paid_share(*set_ups_[column]))
                            : flow;
  }
  const VariableBound *bound = nearest_bound(column, weight);
  return bound ? -program_.excess(*bound->row) : room(column);
}

// False if the sum would be too large.
bool Walks::add(const Row &row, int64_t factor) {
  if (std::abs(double(factor)) * program_.magnitude(row) > kLargestCut)
    return false;
  combination_.emplace_back(&row, factor);
  is_implied_ = is_implied_ && (factor > 0 || row.is_equality);
  for (const auto [column, weight] : row.entries)
    sum_.entries.push_back({column, factor * weight});
  sum_.limit += factor * row.limit;
  sum_.tidy();
  work_ += 10 + 4 * std::ssize(sum_.entries);
  return sum_.entries.size() <= kLongestRow;
}

bool Walks::extend(Aim aim) {
  std::pair<const Row *, int64_t> best{nullptr, 0};
  double most = kInside;
  for (const Row::Entry entry : sum_.entries) {
    const double found = rows_of_[entry.column].size() > 1 ? urgency(entry, aim) : 0;
    if (found <= most)
      continue;
    for (const Row *row : rows_of_[entry.column]) {
      work_ += 5;
      const int64_t weight =
          std::ranges::lower_bound(row->entries, entry.column, {}, &Row::Entry::column)->weight;
      if (entry.weight % weight == 0 &&
          std::ranges::none_of(combination_, [&](const auto &it) { return it.first == row; })) {
        most = found, best = {row, -entry.weight / weight};
        break;
      }
    }
  }
  return best.first && add(*best.first, best.second);
}

void Walks::round() {
  Combination combination = combination_;
  for (const auto [column, weight] : sum_.entries)
    if (const VariableBound *bound = nearest_bound(column, weight))
      combination.emplace_back(bound->row, -weight * bound->sign);
  add_rounding_cut(program_, combination, kResolution, covers, work_);
}

// Each sum of the walk says that its inflows meet its demand. Take the first sum with an inflow
// whose set-up is paid and stands in the cut. Those before it are met by the cut's other inflows.
void Walks::follow_path() {
  int64_t demand = -sum_.limit;
  for (const auto [column, weight] : sum_.entries) {
    demand += weight * program_.columns[column].root_low;
    if (weight < 0 && !program_.columns[column].is_fixed()) {
      Inflow &inflow = inflows_.try_emplace(column, Inflow{0, demand_}).first->second;
      inflow.weight = std::max(inflow.weight, -weight);
    }
  }
  work_ += 6 * std::ssize(inflows_) + 2 * std::ssize(sum_.entries);
  if (demand <= demand_)
    return;
  demand_ = demand;
  Row cut{{}, -demand, false, true};
  double magnitude = 0;
  for (const auto &[column, inflow] : inflows_) {
    Row::Entry entry{column, inflow.weight};
    const int64_t rest = demand - inflow.earlier_demand;
    if (const std::optional<Row::Entry> set_up = set_ups_[column]) {
      const double with = double(rest) * paid_share(*set_up);
      const double without = double(entry.weight) * rise(column);
      if (set_up->column == column ? rest < entry.weight : with < without + kInside)
        entry = {set_up->column, set_up->weight * rest};
    }
    magnitude += std::abs(double(entry.weight)) * program_.columns[entry.column].reach();
    if (magnitude > kLargestCut)
      return;
    cut.entries.push_back({entry.column, -entry.weight});
    cut.limit -= entry.weight * unpaid(entry);
  }
  if (program_.excess(cut) > kInside * double(demand)) {
    cut.tidy();
    paths.push_back(std::move(cut));
  }
}

void Walks::walk(const Row &start, int64_t sign, Aim aim) {
  combination_.clear();
  sum_ = {};
  is_implied_ = true;
  bool goes_on = add(start, sign);
  const size_t found = covers.size();
  for (int step = 0; goes_on && step < kLongestWalk; ++step, goes_on = extend(aim)) {
    if (aim == Aim::off_their_bounds) {
      round();
      if (covers.size() > found || step + 1 == kLongestRoundedWalk)
        return;
      continue;
    }
    if (!is_implied_)
      return;
    if (step == 0 || aim == Aim::inflows) // an inflow that was cancelled must not stay in the cut
      inflows_.clear(), demand_ = 0;
    follow_path();
  }
}

// A model that totals all earlier weeks states the sums of a walk itself, one row for each week.
void Walks::follow_running_totals() {
  struct Demand {
    const Row *row;
    int64_t sign;
    int inflow; // the one that is in most such rows
  };
  std::vector<Demand> demands;
  std::vector<int> uses(program_.columns.size());
  for (const std::vector<Row> *rows : {&program_.rows, &program_.parked})
    for (const Row &row : *rows)
      for (int64_t sign = 1; !row.is_cut && sign >= (row.is_equality ? -1 : 1); sign -= 2) {
        auto is_inflow = [&](Row::Entry it) {
          return sign * it.weight < 0 && is_wide(it.column) && set_ups_[it.column];
        };
        const int64_t count = std::ranges::count_if(row.entries, is_inflow);
        work_ += 1 + std::ssize(row.entries) / 2;
        if (count == 0 || count + 1 < std::ssize(row.entries))
          continue;
        demands.push_back({&row, sign, 0});
        for (const Row::Entry entry : row.entries)
          uses[entry.column] += is_inflow(entry);
      }
  for (Demand &demand : demands)
    demand.inflow = std::ranges::max(demand.row->entries, {}, [&](Row::Entry it) {
                      return uses[it.column];
                    }).column;
  std::ranges::sort(demands, {}, [](const Demand &it) {
    return std::tuple(it.inflow, it.row->entries.size(), it.row->serial);
  });
  for (size_t place = 0; place < demands.size(); ++place) {
    const auto [row, sign, inflow] = demands[place];
    if (place == 0 || inflow != demands[place - 1].inflow)
      inflows_.clear(), demand_ = 0;
    combination_.clear();
    sum_ = {};
    if (add(*row, sign))
      follow_path();
  }
}

} // namespace

void add_flow_cuts(const Program &program, std::vector<Row> &covers, std::vector<Row> &paths,
                   size_t &cursor, int64_t &work, int64_t most_work) {
  Walks walks(program, work);
  walks.follow_running_totals();
  const int64_t last_work = work + most_work;
  for (size_t count = 0; count < program.rows.size() && work < last_work; ++count) {
    const Row &row = program.rows[cursor = (cursor + 1) % program.rows.size()];
    if (walks.is_start(row))
      for (Aim aim : {Aim::outflows, Aim::inflows, Aim::off_their_bounds})
        for (int64_t sign : {1, -1})
          walks.walk(row, sign, aim);
  }
  covers = std::move(walks.covers);
  paths = std::move(walks.paths);
}
