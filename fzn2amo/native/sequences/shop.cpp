#include "sequences/shop.h"

#include <map>
#include <numeric>

#include "sequences/pair.h"

namespace sequences {

namespace {

// A machine's gaps take the square of this in memory. A larger resource gets a timetable.
constexpr int kLargestMachine = 3000;
constexpr size_t kMostBreakpoints = 64;

int32_t as_gap(int64_t gap) {
  return gap <= -Shop::kForbidden ? Shop::kNoGap
                                  : int32_t(std::min<int64_t>(gap, Shop::kForbidden));
}

class ShopReader {
public:
  ShopReader(const Statement &statement, const std::vector<Resource> &resources, int64_t work)
      : statement_(statement), domains_(statement.domains), last_work_(domains_.work + work),
        tasks_(statement, resources, work), pair_(statement, tasks_), resources_(resources) {}

  std::optional<Shop> read(Var cost) {
    list_modes();
    is_kept_.resize(statement_.rows.size());
    for (const Resource &resource : resources_)
      read_resource(resource);
    read_pairs();
    if (is_spent() || !tasks_compete() || !build_machines() || !sort_tasks())
      return std::nullopt;
    read_breaks();
    measure_modes();
    read_formula(cost);
    return std::move(shop_);
  }

private:
  struct Conflict {
    int earlier, later;
    int32_t gap;
  };
  struct Demand {
    int mode; // or -1 for a task that cannot move
    Shop::Usage usage;
  };

  bool is_spent() const { return domains_.work > last_work_; }
  int task_count() const { return int(shop_.tasks.size()); }

  void list_modes() {
    std::unordered_map<int, int> ring_of;
    for (const Tasks::Item &item : tasks_.items) {
      const int task = task_count();
      shop_.tasks.push_back({int(shop_.modes.size()), int(item.modes.size()), task, {}, {}});
      if (item.group >= 0)
        std::swap(shop_.tasks[task].twin,
                  shop_.tasks[ring_of.emplace(item.group, task).first->second].twin);
      for (const Tasks::Mode &found : item.modes) {
        Shop::Mode &mode = shop_.modes.emplace_back();
        mode.earliest = found.earliest, mode.latest = found.latest;
        mode.task = task, mode.clock = found.clock, mode.facts = found.facts;
      }
    }
  }

  std::vector<Demand> demands_of(const Resource &resource) const {
    std::vector<Demand> demands;
    auto add = [&](int mode, int64_t offset, int64_t duration, int64_t amount) {
      if (duration > 0 && amount > 0 && std::max(duration, std::abs(offset)) < kLatestTime)
        demands.push_back({mode, {int(shop_.timetables.size()), offset, duration, amount}});
    };
    for (const auto &[start, duration, usage, present] : resource.tasks) {
      if (domains_.is_fixed(start.var) && domains_.value(present) > 0)
        add(-1, domains_.lb(start), domains_.lb(duration), domains_.lb(usage));
      const Tasks::Reading *reading = tasks_.reading(start.var);
      if (!reading || start.scale != 1 || domains_.value(present) < 0)
        continue;
      const int task = reading->task;
      for (int mode = 0; mode < shop_.tasks[task].modes; ++mode) {
        auto least = [&](const Operand &x) {
          const Tasks::Cell cell = tasks_.cell(x.var, task, mode);
          return cell.slope ? domains_.lb(x) : x.scale * cell.offset + x.shift;
        };
        const Tasks::Cell time = tasks_.cell(start.var, task, mode);
        if (time.slope == 1 && tasks_.value_in(present, task, mode) >= 0)
          add(shop_.tasks[task].first_mode + mode, time.offset + start.shift, least(duration),
              least(usage));
      }
    }
    return demands;
  }

  void read_resource(const Resource &resource) {
    if (shop_.tasks.empty())
      return;
    const int64_t capacity = domains_.ub(resource.capacity);
    std::vector<Demand> demands = demands_of(resource);
    std::erase_if(demands, [&](const Demand &each) { return each.usage.amount > capacity; });
    auto is_tall = [&](const Demand &each) { return each.usage.amount > capacity / 2; };
    if (std::ssize(demands) <= kLargestMachine && std::ranges::all_of(demands, is_tall))
      return add_conflicts(demands);
    Timetable &timetable = shop_.timetables.emplace_back(capacity);
    for (const auto &[mode, usage] : demands)
      if (mode < 0)
        timetable.take(usage.offset, usage.duration, usage.amount, -1, domains_.work);
      else
        shop_.modes[mode].usages.push_back(usage);
  }

  void add_conflicts(const std::vector<Demand> &demands) {
    for (const auto &[later, after] : demands)
      for (const auto &[earlier, before] : later < 0 ? std::span<const Demand>() : demands) {
        const int64_t gap = before.offset + before.duration - after.offset;
        if (earlier < 0)
          shop_.modes[later].breaks.push_back(
              {before.offset - after.duration - after.offset + 1, gap - 1});
        else if (shop_.modes[earlier].task != shop_.modes[later].task)
          conflicts_.push_back({earlier, later, as_gap(gap)});
      }
    domains_.work += std::ssize(demands) * std::ssize(demands);
  }

  void read_pairs() {
    struct Link {
      int first, second, row;
      auto operator<=>(const Link &) const = default;
    };
    std::vector<Link> links;
    for (int row = 0; row < std::ssize(statement_.rows) && !shop_.tasks.empty(); ++row)
      if (const auto ends = pair_.tasks_of(statement_.rows[row]))
        links.push_back(
            {std::min(ends->first, ends->second), std::max(ends->first, ends->second), row});
    std::ranges::sort(links);
    domains_.work += 3 * std::ssize(statement_.rows) + 8 * std::ssize(links);
    std::vector<int> rows;
    for (auto link = links.begin(); link != links.end() && !is_spent();) {
      const auto [first, second, _] = *link;
      for (rows.clear(); link != links.end() && link->first == first && link->second == second;)
        rows.push_back(link++->row);
      read_pair(first, second, rows);
    }
  }

  void read_pair(int first, int second, const std::vector<int> &rows) {
    const Shop::Item &one = shop_.tasks[first], &other = shop_.tasks[second];
    const int group = tasks_.items[first].group;
    const bool are_twins = group >= 0 && group == tasks_.items[second].group;
    pair_.load(first, second, rows);
    std::vector<int32_t> certain[2];
    for (auto &gaps : certain)
      gaps.assign(size_t(one.modes) * size_t(other.modes), Shop::kNoGap);
    for (int a = 0; a < one.modes; ++a)
      for (int b = are_twins ? a : 0; b < (are_twins ? a + 1 : other.modes); ++b) {
        pair_.set_modes(a, b);
        const int64_t forwards = pair_.certain_gap(0), backwards = pair_.certain_gap(1);
        certain[0][a * other.modes + b] = as_gap(forwards);
        certain[1][b * one.modes + a] = as_gap(backwards);
        if (pair_.allows(0, 0))
          continue;
        const int modes[2] = {one.first_mode + a, other.first_mode + b};
        for (int side : {0, 1}) {
          const int64_t gap = pair_.least_gap(side);
          if (std::max(forwards, backwards) <= 0)
            conflicts_.push_back(
                {modes[side], modes[!side], gap == Pair::kNone ? Shop::kForbidden : as_gap(gap)});
          else if (int32_t &kept = certain[side][side ? b * one.modes + a : a * other.modes + b];
                   kept > 0)
            kept = std::max(kept, as_gap(gap));
        }
      }
    const int32_t longest[2] = {std::ranges::max(certain[0]), std::ranges::max(certain[1])};
    const int side = longest[1] > longest[0];
    if (longest[side] >= 0) {
      shop_.tasks[side ? first : second].predecessors.push_back(
          {side ? second : first, int(shop_.gaps.size())});
      shop_.gaps.insert(shop_.gaps.end(), certain[side].begin(), certain[side].end());
    }
    for (int row : rows)
      is_kept_[row] =
          longest[side] >= 0 && (pair_.tasks_of(statement_.rows[row])->first == second) == side;
  }

  // Gaps of 1 say no more than that values differ, which is no sign of a schedule.
  bool tasks_compete() const {
    auto is_long = [](const Conflict &each) { return each.gap > 1 && each.gap < Shop::kForbidden; };
    auto is_sharing = [](const Shop::Mode &mode) { return !mode.usages.empty(); };
    return task_count() > 1 && (std::ranges::any_of(conflicts_, is_long) ||
                                std::ranges::any_of(shop_.modes, is_sharing));
  }

  bool build_machines() {
    std::vector<int> parents(shop_.modes.size()), machine_of(shop_.modes.size(), -1);
    std::iota(parents.begin(), parents.end(), 0);
    auto root = [&](int mode) {
      while (parents[mode] != mode)
        mode = parents[mode] = parents[parents[mode]];
      return mode;
    };
    for (const Conflict &each : conflicts_)
      parents[root(each.earlier)] = root(each.later);
    for (const Conflict &each : conflicts_)
      if (Shop::Mode &mode = shop_.modes[each.later]; mode.machine < 0) {
        int &machine = machine_of[root(each.later)];
        if (machine < 0) {
          machine = int(shop_.machines.size());
          shop_.machines.emplace_back();
        }
        mode.machine = machine;
        mode.slot = shop_.machines[machine].size++;
      }
    for (Shop::Machine &machine : shop_.machines) {
      if (machine.size > kLargestMachine)
        return false;
      machine.gaps.assign(size_t(machine.size) * size_t(machine.size), Shop::kNoGap);
    }
    for (const Conflict &each : conflicts_) {
      Shop::Mode &earlier = shop_.modes[each.earlier], &later = shop_.modes[each.later];
      Shop::Machine &machine = shop_.machines[later.machine];
      int32_t &gap = machine.gaps[size_t(later.slot) * size_t(machine.size) + size_t(earlier.slot)];
      gap = std::max(gap, each.gap);
    }
    domains_.work += 3 * std::ssize(conflicts_);
    return true;
  }

  // An order that one pair cannot take is a precedence in the other direction, which would tie the
  // search's hands. The time windows that cause it are kept by penalties instead.
  void measure_modes() {
    std::vector<int> counts(shop_.modes.size());
    for (const Conflict &each : conflicts_)
      if (each.gap < Shop::kForbidden) {
        Shop::Mode &mode = shop_.modes[each.earlier];
        mode.reach = std::max(mode.reach, each.gap);
        mode.length = counts[each.earlier]++ ? std::min<double>(mode.length, each.gap) : each.gap;
      }
    for (const Conflict &each : conflicts_)
      if (each.gap == Shop::kForbidden) {
        Shop::Mode &earlier = shop_.modes[each.earlier], &later = shop_.modes[each.later];
        Shop::Machine &machine = shop_.machines[later.machine];
        const int32_t late = as_gap(later.latest + 1 - earlier.earliest);
        const int32_t gap = std::max({late, int32_t(earlier.length), 1});
        machine.gaps[size_t(later.slot) * size_t(machine.size) + size_t(earlier.slot)] = gap;
        earlier.reach = std::max(earlier.reach, gap);
      }
    for (Shop::Mode &mode : shop_.modes)
      for (const Shop::Usage &usage : mode.usages)
        mode.length = std::max(mode.length, double(usage.duration));
  }

  // False if the precedences go round in a circle.
  bool sort_tasks() {
    std::vector<size_t> waiting;
    for (int task = 0; task < task_count(); ++task) {
      waiting.push_back(shop_.tasks[task].predecessors.size());
      for (const Shop::Precedence &each : shop_.tasks[task].predecessors)
        shop_.tasks[each.task].successors.push_back(task);
      if (waiting[task] == 0)
        shop_.topological.push_back(task);
    }
    for (size_t next = 0; next < shop_.topological.size(); ++next)
      for (int task : shop_.tasks[shop_.topological[next]].successors)
        if (--waiting[task] == 0)
          shop_.topological.push_back(task);
    return shop_.topological.size() == shop_.tasks.size();
  }

  // Clauses over bounds of one task cut time into pieces, and one probe tries each piece.
  void read_breaks() {
    std::map<int, std::vector<Fact>> bounds;
    for (int index = 0; index < statement_.clause_count(); ++index)
      for (Lit lit : statement_.clause(index))
        if (const auto [bound, var, _] = domains_.meaning(lit); is_integer(var))
          if (const Tasks::Reading *reading = tasks_.reading(var))
            bounds[reading->task].push_back({var, bound});
    for (const Statement::Row &row : statement_.rows)
      if (row.guard != kTrueLit && !row.terms.empty())
        read_bound(row, bounds);
    for (const auto &[task, facts] : bounds)
      for (int mode = 0; mode < shop_.tasks[task].modes && !is_spent(); ++mode)
        probe_pieces(task, mode, facts);
    for (Shop::Mode &mode : shop_.modes) {
      add_holes(mode);
      std::ranges::sort(mode.breaks, {}, &Shop::Interval::first);
    }
  }

  // Of a guarded row over one task's time and what its mode decides.
  void read_bound(const Statement::Row &row, std::map<int, std::vector<Fact>> &bounds) const {
    const auto [var, weight] = row.terms[0];
    const Tasks::Reading *reading = tasks_.reading(var);
    auto is_alike = [&](const Sums::Term &term) {
      return tasks_.reading(term.var) && tasks_.reading(term.var)->task == reading->task;
    };
    if (!reading || !std::ranges::all_of(row.terms, is_alike))
      return;
    for (int mode = 0; mode < shop_.tasks[reading->task].modes; ++mode) {
      int64_t room = row.limit;
      for (const Sums::Term &term : row.terms.subspan(1)) {
        const Tasks::Cell cell = tasks_.cell(term.var, reading->task, mode);
        if (cell.slope)
          return;
        room -= term.weight * cell.offset;
      }
      bounds[reading->task].push_back({var ^ 1, -floor_div(room, weight)});
    }
  }

  void probe_pieces(int task, int number, const std::vector<Fact> &bounds) {
    Shop::Mode &mode = shop_.modes[shop_.tasks[task].first_mode + number];
    Weights cuts{mode.latest + 1};
    for (const auto [var, bound] : bounds)
      if (const Tasks::Cell cell = tasks_.cell(var, task, number); cell.slope) {
        const int64_t cut = cell.slope > 0 ? bound - cell.offset : cell.offset - bound + 1;
        if (mode.earliest < cut && cut <= mode.latest)
          cuts.push_back(cut);
      }
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
    for (size_t next = 1; next + 1 < cuts.size() && cuts.size() <= kMostBreakpoints; ++next) {
      Facts facts = mode.facts;
      facts.insert(facts.end(), {{mode.clock, cuts[next - 1]}, {mode.clock ^ 1, 1 - cuts[next]}});
      if (try_facts(statement_.engine, facts))
        statement_.engine.backtrack(0);
      else
        mode.breaks.push_back({cuts[next - 1], cuts[next] - 1});
    }
  }

  // The size of a domain tells that it has holes, but only a walk tells where.
  void add_holes(Shop::Mode &mode) {
    const Var clock = mode.clock;
    int64_t missing = domains_.ub(clock) - domains_.lb(clock) + 1 - domains_.size(clock);
    for (int64_t time = domains_.lb(clock); missing > 0 && !is_spent(); ++time, ++domains_.work)
      if (const int64_t next = domains_.next_value(clock, time); next > time) {
        mode.breaks.push_back({time, next - 1});
        missing -= next - time;
        time = next;
      }
  }

  void read_formula(Var cost) {
    auto is_input = [&](Var var) { return tasks_.reading(var) && tasks_.reading(var)->is_whole; };
    Formula::Builder builder(shop_.formula, statement_, is_input);
    shop_.cost = builder.least(cost);
    // What one task's modes decide among themselves holds in each of them.
    auto is_open = [&](const auto &items, auto var_of) {
      int task = -1;
      bool spans_tasks = false;
      for (const auto &item : items)
        if (const Var var = var_of(item); !domains_.is_fixed(var)) {
          if (!is_input(var))
            return false;
          spans_tasks |= task >= 0 && task != tasks_.reading(var)->task;
          task = tasks_.reading(var)->task;
        }
      return spans_tasks;
    };
    for (size_t index = 0; index < statement_.rows.size(); ++index)
      if (const Statement::Row &row = statement_.rows[index];
          !is_kept_[index] && row.guard == kTrueLit &&
          is_open(row.terms, [](const Sums::Term &term) { return term.var; }) && !is_big_m(row))
        shop_.excesses.push_back(builder.excess(row));
    for (int index = 0; index < statement_.clause_count(); ++index)
      if (is_open(statement_.clause(index), std::identity()))
        shop_.excesses.push_back(builder.excess(statement_.clause(index)));
    domains_.work += 2 * (std::ssize(statement_.rows) + statement_.clause_count());

    for (int node = 0; node < std::ssize(shop_.formula.nodes); ++node)
      if (const Formula::Node &input = shop_.formula.nodes[node]; input.is_input) {
        const int task = tasks_.reading(input.var)->task;
        shop_.inputs.push_back({node, task, {}});
        for (int mode = 0; mode < shop_.tasks[task].modes; ++mode)
          shop_.inputs.back().cells.push_back(tasks_.cell(input.var, task, mode));
      }
  }

  // Such a row belongs to a disjunction whose order is known, so a gap keeps it.
  bool is_big_m(const Statement::Row &row) const {
    return pair_.tasks_of(row) && !std::ranges::all_of(row.terms, is_integer, &Sums::Term::var);
  }

  const Statement &statement_;
  Domains &domains_;
  const int64_t last_work_;
  const Tasks tasks_;
  Pair pair_;
  const std::vector<Resource> &resources_;

  Shop shop_;
  std::vector<Conflict> conflicts_;
  std::vector<bool> is_kept_; // by row: a precedence says the same
};

} // namespace

std::optional<Shop> read_shop(const Statement &statement, const std::vector<Resource> &resources,
                              Var cost, int64_t work) {
  return ShopReader(statement, resources, work).read(cost);
}

} // namespace sequences
