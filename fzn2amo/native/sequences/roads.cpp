#include "sequences/roads.h"

#include <map>
#include <numeric>

namespace sequences {

namespace {

constexpr size_t kSmallestGroup = 2, kFewestRows = 4;
constexpr int64_t kLargestGroup = 4000;

// That of a value at an end of the domain may be a bound's.
Lit literal_of_value(const Domains &domains, Var var, int64_t value) {
  if (const Lit lit = domains.find_equality(var, value))
    return lit;
  if (value == domains.lb(var))
    var ^= 1, value = -value;
  return value == domains.ub(var) ? domains.find_threshold(domains.weakest({var, value}), value)
                                  : kNoLit;
}

// The open literals of each at-most-one, and of each integer that has one for every value.
std::vector<std::vector<Lit>> list_groups(Engine &engine) {
  const Domains &domains = engine.domains;
  std::vector<std::vector<Lit>> groups;
  auto add = [&](std::vector<Lit> members) {
    domains.work += 2 * std::ssize(members);
    std::erase_if(members, [&](Lit lit) { return domains.value(lit) != 0; });
    std::ranges::sort(members);
    if (members.size() >= kSmallestGroup)
      groups.push_back(std::move(members));
  };
  std::ranges::for_each(engine.clauses.at_most_ones(), add);
  for (int index = 0; index < domains.integer_count() && !groups.empty(); ++index) {
    const Var var = integer_var(index);
    const int64_t lo = domains.lb(var), hi = domains.ub(var);
    if (lo == hi || hi - lo > kLargestGroup ||
        std::ssize(domains.equalities(var)) + 2 < domains.size(var))
      continue;
    std::vector<Lit> members;
    for (int64_t value = lo; value <= hi; value = domains.next_value(var, value + 1))
      members.push_back(literal_of_value(domains, var, value));
    if (std::ranges::count(members, kNoLit) == 0)
      add(std::move(members));
  }
  std::ranges::sort(groups);
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  return groups;
}

// Each integer that most of these arcs' differences mention, and those that a rule ties to it.
// With the number of those arcs.
std::vector<std::pair<Var, int>> integers_of(const Statement &statement, const Effects &effects,
                                             std::span<const int> arcs) {
  std::map<Var, std::pair<int, int>> counts; // and the last arc that was counted
  int linked = 0;
  for (int arc : arcs) {
    bool is_linked = false;
    for (const Difference &each : effects.of(arc))
      for (Var var : {each.earlier, each.later})
        if (each.earlier != Difference::kNoVar) {
          auto &[count, last] = counts.try_emplace(var, 0, -1).first->second;
          count += std::exchange(last, arc) != arc;
          is_linked = true;
        }
    linked += is_linked;
    statement.domains.work += 10 * std::ssize(effects.of(arc));
  }
  std::vector<std::pair<Var, int>> found;
  for (const auto &[var, count] : counts)
    if (2 * count.first > linked)
      found.emplace_back(var, count.first);
  for (const auto &[var, count] : std::vector(found))
    for (Var side : {var, var ^ 1})
      for (int index : statement.rows_with(side))
        if (const auto rule = effects.difference_of(statement.rows[index]))
          found.emplace_back(rule->earlier ^ rule->later ^ var, count - 1);
  return found;
}

// From the sums over the depot's arcs. An at-most-one would have made it an ordinary node.
void count_visits(const Statement &statement, Roads &roads) {
  std::vector<Lit> sides[2];
  int forced[2] = {0, 0};
  for (int tail = 0; tail < std::ssize(roads.graph); ++tail)
    for (const Arc &arc : roads.graph[tail])
      if (tail != roads.depot && arc.head != roads.depot)
        continue;
      else if (arc.lit == kTrueLit)
        ++forced[tail == roads.depot];
      else
        sides[tail == roads.depot].push_back(arc.lit);
  int64_t fewest = 0, most = std::ssize(roads.graph) - 1;
  for (int leaves : {0, 1}) {
    std::vector<Lit> &side = sides[leaves];
    std::ranges::sort(side);
    for (int sign = 0; sign < 2 && !side.empty(); ++sign)
      for (int index : statement.rows_with(side[0] ^ sign)) {
        const Statement::Row &row = statement.rows[index];
        int64_t room = row.limit;
        size_t count = 0;
        for (const auto [var, weight] : row.terms)
          if (weight == 1 && std::ranges::binary_search(side, var ^ sign))
            room += is_negated(var ^ sign) == sign ? 0 : sign ? -1 : 1, ++count;
          else
            room -= weight * statement.domains.lb(var);
        if (count == side.size() && row.guard == kTrueLit)
          sign ? fewest = std::max(fewest, forced[leaves] - room)
               : most = std::min(most, forced[leaves] + room);
      }
  }
  roads.most_visits = int(std::max<int64_t>(most, 1));
  roads.fewest_visits = int(std::min<int64_t>(fewest, roads.most_visits));
}

} // namespace

Roads Roads::reversed() const {
  Roads result{Graph(graph.size()), depot, fewest_visits, most_visits};
  for (int tail = 0; tail < std::ssize(graph); ++tail)
    for (const Arc &arc : graph[tail])
      result.graph[arc.head].push_back({tail, arc.lit});
  return result;
}

Graph find_matrix(Engine &engine) {
  const std::vector<std::vector<Lit>> groups = list_groups(engine);
  if (groups.size() < 2 * kFewestRows)
    return {};
  Occurrences groups_with;
  groups_with.fill(2 * size_t(engine.domains.boolean_count()), [&](auto add) {
    for (int index = 0; index < std::ssize(groups); ++index)
      for (Lit lit : groups[index])
        add(size_t(lit), index);
  });
  std::vector<int> sides(groups.size(), -1), largest;
  for (int first = 0; first < std::ssize(groups); ++first) {
    if (sides[first] >= 0)
      continue;
    std::vector<int> reached{first};
    sides[first] = 0;
    bool is_matrix = true;
    for (size_t next = 0; next < reached.size(); ++next)
      for (const int group = reached[next]; Lit lit : groups[group])
        for (int other : groups_with[size_t(lit)]) {
          is_matrix = is_matrix && (other == group || sides[other] != sides[group]);
          if (sides[other] < 0)
            sides[reached.emplace_back(other)] = !sides[group];
          ++engine.domains.work;
        }
    if (is_matrix && reached.size() > largest.size())
      largest = std::move(reached);
  }
  if (largest.size() < 2 * kFewestRows)
    return {};
  std::vector<int> nodes(groups.size());
  for (int node = 0; node < std::ssize(largest); ++node)
    nodes[largest[node]] = node;
  const int spare = int(largest.size());
  Graph matrix(largest.size() + 1);
  for (int group : largest)
    for (Lit lit : groups[group])
      if (const std::span<const int> both = groups_with[size_t(lit)]; sides[group] == 0)
        matrix[nodes[group]].push_back(
            {both.size() < 2 ? spare : nodes[both[0] ^ both[1] ^ group], lit});
      else if (both.size() < 2)
        matrix[spare].push_back({nodes[group], lit});
  return matrix;
}

std::optional<Roads> join_nodes(const Statement &statement, const Graph &matrix,
                                const std::vector<Selection> &selections) {
  const Effects effects(statement, matrix, selections);
  const int spare = int(matrix.size()) - 1;
  Occurrences arcs_of;
  arcs_of.fill(matrix.size(), [&](auto add) {
    for (int arc = 0; arc < std::ssize(effects.arcs); ++arc)
      add(size_t(effects.arcs[arc].tail), arc), add(size_t(effects.arcs[arc].head), arc);
  });
  auto is_row = [&](int group) { return !matrix[group].empty(); };
  // By integer: how often the column and the row that mention it most do so, and their numbers.
  std::map<Var, std::array<std::pair<int, int>, 2>> keenest;
  for (int group = 0; group < spare; ++group)
    for (const auto &[var, count] : integers_of(statement, effects, arcs_of[size_t(group)]))
      keenest[var][is_row(group)] = std::max(keenest[var][is_row(group)], {count, group});
  std::vector<std::tuple<int, int, int>> matches;
  for (const auto &[_, sides] : keenest)
    if (sides[0].first > 0 && sides[1].first > 0)
      matches.emplace_back(-sides[0].first - sides[1].first, sides[0].second, sides[1].second);
  std::ranges::sort(matches);

  std::vector<int> nodes(matrix.size(), -1), starts, ends;
  int count = 0;
  for (const auto &[_, column, row] : matches)
    if (nodes[column] < 0 && nodes[row] < 0)
      nodes[column] = nodes[row] = count++;
  if (4 * count < spare)
    return std::nullopt;
  const int joined = count;
  // A group without a partner is where a route starts or ends.
  for (int group = 0; group < spare; ++group)
    if (nodes[group] < 0)
      (is_row(group) ? starts : ends).push_back(nodes[group] = count++);
  Roads roads;
  if (!arcs_of[size_t(spare)].empty())
    roads.depot = nodes[spare] = count++;
  roads.graph.resize(size_t(count));
  for (int group = 0; group <= spare; ++group)
    for (const Arc &arc : matrix[group])
      if (nodes[group] != nodes[arc.head])
        roads.graph[nodes[group]].push_back({nodes[arc.head], arc.lit});
  if (roads.depot < 0) {
    for (int end : ends)
      for (int start : starts)
        roads.graph[end].push_back({start, kTrueLit});
    return starts.size() == ends.size() ? std::optional(roads) : std::nullopt;
  }
  for (int start : starts)
    roads.graph[roads.depot].push_back({start, kTrueLit});
  for (int end : ends)
    roads.graph[end].push_back({roads.depot, kTrueLit});
  // A model may have no literals for the arcs on one side of the depot.
  const bool lacks_departures = matrix[spare].empty();
  const bool lacks_arrivals = arcs_of[size_t(spare)].size() == matrix[spare].size();
  for (int node = 0; node < joined && (lacks_departures || lacks_arrivals); ++node)
    roads.graph[lacks_arrivals ? node : roads.depot].push_back(
        {lacks_arrivals ? roads.depot : node, kTrueLit});
  count_visits(statement, roads);
  return roads;
}

} // namespace sequences
