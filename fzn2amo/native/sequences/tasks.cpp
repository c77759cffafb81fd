#include "sequences/tasks.h"

#include <map>

namespace sequences {

namespace {

constexpr size_t kMostModes = 64, kLongestOrder = 12;
// How far the search for a clock's group looks: partners, steps through clauses, and clauses.
constexpr size_t kPartners = 8, kBusiest = 40;
constexpr int kDeepest = 2;

bool is_time(const Domains &domains, Var var) {
  return is_integer(var) && !domains.is_fixed(var) &&
         std::max(-domains.lb(var), domains.ub(var)) < kLatestTime;
}

bool is_conditional(const Statement::Row &row) {
  return row.guard != kTrueLit || !std::ranges::all_of(row.terms, is_integer, &Sums::Term::var);
}

// The earlier and the later integer of a row such as `a + 5 <= b`.
// Terms are listed by descending span, so the first two integers are the times.
std::optional<std::pair<Var, Var>> ends_of(const Domains &domains,
                                           std::span<const Sums::Term> terms) {
  if (terms.size() > kLongestOrder)
    return std::nullopt;
  const Sums::Term *ends[2] = {nullptr, nullptr};
  for (const Sums::Term &term : terms)
    if (is_time(domains, term.var) && !ends[is_negated(term.var)])
      ends[is_negated(term.var)] = &term;
  if (!ends[0] || !ends[1] || ends[0]->weight != ends[1]->weight || ends[0]->weight > kLargestScale)
    return std::nullopt;
  auto width = [&](Var var) { return domains.ub(var) - domains.lb(var); };
  const int64_t narrower = std::min(width(ends[0]->var), width(ends[1]->var));
  for (const Sums::Term &term : terms)
    if (&term != ends[0] && &term != ends[1] && width(term.var) > narrower)
      return std::nullopt;
  return std::pair(ends[0]->var, ends[1]->var ^ 1);
}

// How far apart a conditional order can force its ends, or 0 if the row is none.
int64_t largest_gap(const Domains &domains, const Statement::Row &row) {
  const auto ends = is_conditional(row) ? ends_of(domains, row.terms) : std::nullopt;
  if (!ends)
    return 0;
  int64_t gap = -row.limit;
  for (const auto [var, weight] : row.terms)
    if (var != ends->first && var != (ends->second ^ 1))
      gap += weight * domains.ub(var);
  return gap;
}

} // namespace

bool has_orders(const Engine &engine) {
  bool has_order = false;
  engine.sums.for_each([&](Lit guard, const auto &terms, int64_t limit) {
    has_order = has_order || largest_gap(engine.domains, {terms, limit, guard, false}) > 1;
    ++engine.domains.work;
  });
  return has_order;
}

Tasks::Tasks(const Statement &statement, const std::vector<Resource> &resources, int64_t work)
    : statement_(statement), engine_(statement.engine), domains_(statement.domains),
      resources_(resources), last_work_(domains_.work + work), deciders_(statement.keys(), -1),
      implications_(2 * size_t(domains_.boolean_count())), reading_of_(statement.keys(), -1) {
  find_clocks();
  find_groups();
  std::vector<int> groups;
  std::unordered_map<int, std::vector<Var>> relatives;
  for (Var clock : clocks_) {
    groups.push_back(is_spent() ? -1 : group_of(clock));
    if (groups.back() >= 0)
      relatives[groups.back()].push_back(clock);
  }
  for (size_t place = 0; place < clocks_.size() && !is_spent(); ++place)
    if (!reading(clocks_[place]))
      add_task(clocks_[place], groups[place], relatives[groups[place]]);
  for (Reading &each : readings_)
    each.is_whole = std::ranges::all_of(each.cells, &Cell::is_known);
  if (is_spent())
    items.clear();
}

const Tasks::Reading *Tasks::reading(Var var) const {
  const int index = reading_of_[statement_.key(unsigned_var(var))];
  return index < 0 ? nullptr : &readings_[index];
}

Tasks::Cell Tasks::cell(Var var, int task, int mode) const {
  const Reading *found = reading(var);
  if (found && found->task == task && found->cells[mode].is_known) {
    const Cell known = found->cells[mode];
    return is_negated(var) ? Cell{-known.offset, -known.slope, true} : known;
  }
  if (const int value = is_integer(var) ? 0 : value_in(var, task, mode))
    return {(value > 0) - (var & 1), 0, true};
  if (found && items[task].group >= 0 && items[found->task].group == items[task].group &&
      found->cells[mode].is_known && found->cells[mode].slope == 0)
    return cell(var, found->task, mode);
  return {domains_.lb(var), 0, domains_.is_fixed(var)};
}

int Tasks::value_in(Lit lit, int task, int mode) const {
  const int group = items[task].group;
  for (int side = 0; side < 2 && group >= 0; ++side)
    for (const Implication &each : implications_[lit ^ side])
      if (each.group == group && each.option == mode)
        return side ? -1 : 1;
  return 0;
}

void Tasks::find_clocks() {
  auto add = [&](Var clock, Lit gate) {
    if (gates_.emplace(clock, gate).second)
      clocks_.push_back(clock);
  };
  for (const Resource &resource : resources_)
    for (const Task &task : resource.tasks) {
      if (!is_time(domains_, task.start.var) || is_negated(task.start.var) || task.start.scale != 1)
        continue;
      add(task.start.var, task.present);
      if (gates_[task.start.var] != task.present)
        gates_[task.start.var] = kTrueLit;
      for (Var var : {task.present, task.duration.var, task.usage.var})
        if (!domains_.is_fixed(var))
          features_[task.start.var].push_back(var);
    }
  std::vector<std::pair<Var, Var>> orders;
  for (const Statement::Row &row : statement_.rows)
    if (!row.is_equality && largest_gap(domains_, row) > 1)
      orders.push_back(*ends_of(domains_, row.terms));
  std::ranges::sort(orders, std::greater());
  orders.erase(std::unique(orders.begin(), orders.end()), orders.end());
  std::vector<int> partners(size_t(domains_.integer_count()));
  for (const auto &[earlier, later] : orders)
    for (Var end : {earlier, later})
      ++partners[integer_index(end)];
  for (int index = 0; index < domains_.integer_count(); ++index)
    if (partners[index] > 1)
      add(integer_var(index), kTrueLit);
  // A task that uses nothing still passes a delay on.
  for (size_t next = 0; next < clocks_.size(); ++next)
    for (int index : statement_.rows_with(clocks_[next] ^ 1))
      if (const Statement::Row &row = statement_.rows[index];
          !row.is_equality && !is_conditional(row))
        if (const auto ends = ends_of(domains_, row.terms); ends && ends->second == clocks_[next])
          add(ends->first, kTrueLit);
  domains_.work += 4 * std::ssize(statement_.rows) + 6 * std::ssize(orders);
}

// The largest go first: a machine decides a duration, which need not tell the machine.
void Tasks::find_groups() {
  struct Candidate {
    size_t size;
    Var var;
    const std::vector<Lit> *members;
  };
  std::vector<Candidate> candidates;
  for (const std::vector<Lit> &members : engine_.clauses.at_most_ones())
    if (members.size() <= kMostModes) {
      auto is_open = [&](Lit lit) { return domains_.value(lit) == 0; };
      candidates.push_back({size_t(std::ranges::count_if(members, is_open)), 0, &members});
    }
  for (int index = 0; index < domains_.integer_count(); ++index)
    if (const Var var = integer_var(index); !is_clock(var))
      if (const size_t size = size_t(domains_.size(var)); size <= kMostModes)
        candidates.push_back({size, var, nullptr});
  // A wide range with few values is a duration or a usage, and as many values say no more.
  auto rank = [&](const Candidate &each) {
    const bool is_dense = each.members || domains_.ub(each.var) - domains_.lb(each.var) <= 64;
    return std::tuple(bool(each.members), is_dense && !each.members, each.size);
  };
  std::ranges::stable_sort(candidates, std::greater(), rank);
  auto is_decided = [&](Var var) {
    return domains_.is_fixed(var) || deciders_[statement_.key(unsigned_var(var))] >= 0;
  };
  for (const auto [size, var, members] : candidates) {
    if (size < 2 || is_spent() ||
        (members ? std::ranges::all_of(*members, is_decided) : is_decided(var)))
      continue;
    std::vector<Facts> options;
    if (members) {
      Facts none;
      for (Lit lit : *members) {
        options.push_back({truth(lit)});
        none.push_back(truth(lit ^ 1));
      }
      options.push_back(none);
    } else {
      for (int64_t value = domains_.lb(var); options.size() < size; ++value)
        options.push_back(fixing(var, value = domains_.next_value(var, value)));
    }
    add_group(std::move(options));
  }
}

// Gives -1 if the group leaves no choice, or fixes a clock.
int Tasks::add_group(std::vector<Facts> options) {
  Group group;
  std::vector<std::vector<Lit>> implied;
  std::vector<Var> decided;
  for (Facts &facts : options) {
    if (!try_facts(engine_, facts))
      continue;
    const std::span<const Lit> literals = domains_.literals_above(0);
    implied.emplace_back(literals.begin(), literals.end());
    if (group.options.empty())
      for (const auto &[var, _] : fixed_variables())
        decided.push_back(var);
    std::erase_if(decided, [&](Var var) { return !domains_.is_fixed(var); });
    group.options.push_back(std::move(facts));
    engine_.backtrack(0);
  }
  auto is_a_clock = [&](Var var) { return is_clock(var); };
  if (group.options.size() < 2 || std::ranges::any_of(decided, is_a_clock))
    return -1;
  const int index = int(groups_.size());
  for (Var var : decided)
    if (int &decider = deciders_[statement_.key(var)];
        decider < 0 || std::ranges::any_of(groups_[decider].options[0], [&](Fact fact) {
          return std::ranges::binary_search(decided, unsigned_var(fact.var));
        }))
      decider = index;
  for (size_t option = 0; option < implied.size(); ++option) {
    for (Lit lit : implied[option])
      implications_[lit].push_back({index, int(option)});
    domains_.work += 5 * std::ssize(implied[option]);
  }
  groups_.push_back(std::move(group));
  return index;
}

// Those that are open at the root.
Tasks::Values Tasks::fixed_variables() const {
  Values values;
  for (const Domains::Event &event : domains_.events)
    if (const Var var = unsigned_var(event.var); is_integer(var) && domains_.is_fixed(var))
      values.emplace_back(var, domains_.lb(var));
  for (Lit lit : domains_.literals_above(0))
    values.emplace_back(unsigned_var(lit), !is_negated(lit));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  domains_.work += 6 * std::ssize(values);
  return values;
}

// Lists the variables that may decide this one, as far as this many clauses lead.
void Tasks::reach(Var var, int steps, std::vector<Var> &reached) const {
  auto is_decided = [&](Var each) { return deciders_[statement_.key(each)] >= 0; };
  auto add = [&](Var each) {
    each = unsigned_var(each);
    domains_.work += 4;
    const bool is_plain = !is_integer(each) && !is_integer(domains_.meaning(each).var);
    if (!domains_.is_fixed(each) && (is_plain || is_decided(each)) &&
        !std::ranges::count(reached, each))
      reached.push_back(each);
  };
  size_t next = reached.size();
  add(var);
  for (; steps > 0 && reached.size() < 4 * kBusiest; --steps)
    for (const size_t end = reached.size(); next < end; ++next) {
      const Var from = reached[next];
      if (is_decided(from) ||
          statement_.clauses_with(from).size() + statement_.clauses_with(from ^ 1).size() >
              kBusiest)
        continue;
      for (Lit side : {from, from ^ 1})
        for (int index : statement_.clauses_with(side))
          std::ranges::for_each(statement_.clause(index), add);
    }
}

// An order depends on the modes of both tasks, so this clock's is the one that most partners show.
int Tasks::group_of(Var clock) {
  std::map<Var, std::vector<Var>> by_partner;
  std::vector<Var> certain;
  for (Var var : features_[clock])
    reach(var, 0, certain);
  for (Var side : {clock, clock ^ 1}) {
    const std::span<const int> rows = statement_.rows_with(side);
    const size_t stride = rows.size() / (2 * kPartners) + 1;
    for (size_t place = 0; place < rows.size(); place += stride) {
      const Statement::Row &row = statement_.rows[rows[place]];
      const auto ends = ends_of(domains_, row.terms);
      if (!ends || (ends->first != clock && ends->second != clock))
        continue;
      const bool is_definition = row.is_equality && row.guard == kTrueLit;
      std::vector<Var> &reached =
          is_definition ? certain : by_partner[ends->first ^ ends->second ^ clock];
      reach(row.guard, kDeepest, reached);
      for (const Sums::Term &term : row.terms)
        reach(term.var, kDeepest, reached);
    }
  }
  // Groups count up from 0, and literals that are in none count down from -1.
  std::map<int, int> votes;
  auto vote = [&](const std::vector<Var> &reached, int weight) {
    std::map<int, int> once;
    for (Var var : reached)
      once[deciders_[statement_.key(var)] >= 0 ? deciders_[statement_.key(var)] : ~var] = weight;
    for (const auto &[candidate, _] : once)
      votes[candidate] += weight;
  };
  vote(certain, 8 * kPartners);
  for (const auto &[_, reached] : by_partner)
    vote(reached, 1);
  std::pair<int, int> best{0, 0};
  for (const auto &[candidate, count] : votes)
    best = std::max(best, {count, candidate});
  if (best.first < 2)
    return -1;
  return best.second >= 0 ? best.second
                          : add_group({{truth(~best.second ^ 1)}, {truth(~best.second)}});
}

void Tasks::add_task(Var clock, int group, const std::vector<Var> &relatives) {
  const std::vector<Facts> options = group < 0 ? std::vector<Facts>(1) : groups_[group].options;
  Item item{group, {}};
  group_in_hand_ = group;
  for (const Facts &facts : options) {
    if (facts.empty())
      domains_.open_level();
    else if (!try_facts(engine_, facts)) { // the same probe has held before
      item.modes.push_back({facts, clock, domains_.lb(clock), domains_.lb(clock) - 1});
      continue;
    }
    auto is_present = [&](Var other) {
      const Reading *taken = reading(other);
      return gates_[other] != kTrueLit && domains_.value(gates_[other]) > 0 &&
             (!taken || taken->task == std::ssize(items));
    };
    const auto present = domains_.value(gates_[clock]) < 0
                             ? std::ranges::find_if(relatives, is_present)
                             : relatives.end();
    const Var anchor = present == relatives.end() ? clock : *present;
    item.modes.push_back(read_mode(anchor, facts, item.modes.size(), options.size()));
    engine_.backtrack(0);
  }
  items.push_back(std::move(item));
}

// The facts hold. The earliest of the clocks that move together becomes the task's time.
Tasks::Mode Tasks::read_mode(Var clock, const Facts &facts, size_t mode, size_t modes) {
  for (const auto &[var, value] : fixed_variables())
    if (is_integer(var) || deciders_[statement_.key(var)] >= 0)
      note(var, mode, modes, {value, 0, true});

  auto is_tie = [&](int index) {
    const Statement::Row &row = statement_.rows[index];
    return row.is_equality && domains_.value(row.guard) > 0;
  };
  std::vector<std::pair<Var, int64_t>> followers{{clock, 0}};
  if (std::ranges::any_of(statement_.rows_with(clock), is_tie)) {
    const std::optional<Values> early = values_near_end(clock), late = values_near_end(clock ^ 1);
    auto find = [](const Values &values, Var var) {
      return std::ranges::lower_bound(values, var, {}, &Values::value_type::first);
    };
    for (const auto &[var, value] : early &&late ? *early : Values()) {
      const auto other = find(*late, var);
      if (!is_integer(var) || var == clock || other == late->end() || other->first != var)
        continue;
      const int64_t time = find(*early, clock)->second, delay = find(*late, clock)->second - time;
      if (other->second == value)
        note(var, mode, modes, {value, 0, true});
      else if (other->second - value == delay && is_time(domains_, var))
        followers.emplace_back(var, value - time);
    }
  }
  std::pair<Var, int64_t> first = followers[0];
  for (const auto &follower : followers)
    if (is_clock(follower.first) && follower.second < first.second)
      first = follower;
  for (const auto &[var, offset] : followers)
    note(var, mode, modes, {offset - first.second, 1, true});
  return {facts, first.first, domains_.lb(first.first), domains_.ub(first.first)};
}

// What is fixed once this signed clock is at or near its least value.
std::optional<Tasks::Values> Tasks::values_near_end(Var side) {
  const int64_t lo = domains_.lb(side), width = domains_.ub(side) - lo;
  for (int eighths = 0; eighths < 4 && width > 0; ++eighths)
    if (try_facts(engine_, fixing(side, domains_.next_value(side, lo + width * eighths / 8)))) {
      const Values values = fixed_variables();
      engine_.backtrack(1);
      return values;
    }
  return std::nullopt;
}

// The first task to show a variable keeps it, and a clock is never a mere constant of a mode.
void Tasks::note(Var var, size_t mode, size_t modes, Cell cell) {
  int &index = reading_of_[statement_.key(var)];
  if (index < 0) {
    const int decider = deciders_[statement_.key(var)];
    if (cell.slope == 0 && (is_clock(var) || (decider >= 0 && decider != group_in_hand_)))
      return;
    index = int(readings_.size());
    readings_.push_back({int(items.size()), std::vector<Cell>(modes), false});
  }
  if (readings_[index].task == std::ssize(items))
    readings_[index].cells[mode] = cell;
}

} // namespace sequences
