#include "sequences/network.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "sequences/formula.h"

namespace sequences {

namespace {

constexpr Var kNoVar = Difference::kNoVar;
// Each of these is a matrix of all the arcs.
constexpr size_t kMostQuantities = 5, kMostBudgets = 3, kMostSteps = 16'000'000;
constexpr double kDearestArc = double(int64_t(1) << 32);
constexpr int kMostLabels = 2000;

class NetworkReader {
public:
  NetworkReader(const Statement &statement, const Roads &roads,
                const std::vector<Selection> &selections)
      : statement_(statement), domains_(statement.domains), roads_(roads), selections_(selections),
        nodes_(int(roads.graph.size())), effects_(statement, roads.graph, selections),
        costs_(effects_.arcs.size()) {
    network_.stops.resize(size_t(nodes_));
    sort_quantities();
  }

  // Then the arcs lead to predecessors. Costs on times can be read only in the other direction.
  bool runs_backwards() const {
    int votes = 0;
    for (const Dimension &dimension : dimensions_)
      if (can_overflow(dimension))
        votes += std::ranges::any_of(dimension.variables, is_negated) ? 1 : -1;
    return votes > 0;
  }

  std::optional<Network> read(Var cost) {
    find_depots();
    read_labels();
    read_rules();
    read_cost(cost);
    read_limits();
    simplify_dimensions();
    read_ceilings();
    const size_t stops = size_t(nodes_ + roads_.most_visits - 1);
    if (std::ranges::all_of(network_.stops, &Network::Stop::is_depot) ||
        stops * stops * std::max<size_t>(dimensions_.size(), 1) > kMostSteps ||
        std::ranges::any_of(costs_, [](double each) { return std::abs(each) > kDearestArc; }))
      return std::nullopt;
    fill_matrices();
    return std::move(network_);
  }

private:
  struct Place {
    int dimension, node;
  };
  struct Sum {
    double constant = 0;
    std::vector<std::pair<int, double>> arcs;
    std::vector<std::tuple<int, int, double>> labels; // a node, its label and the amount
  };

  int arc_count() const { return int(effects_.arcs.size()); }
  bool is_loop(int arc) const { return effects_.arcs[arc].tail == effects_.arcs[arc].head; }

  // A quantity that never changes along an arc is a label.
  void sort_quantities() {
    for (Quantity &quantity : find_quantities(statement_, effects_, nodes_, kMostQuantities)) {
      bool is_label = true, carries[2] = {false, false};
      for (int sign : {0, 1})
        for (int arc = 0; arc < arc_count(); ++arc)
          if (const Step &step = quantity.signs[sign].steps[arc]; step.carries() && !is_loop(arc))
            carries[sign] = true, is_label = is_label && step.transit == 0;
      if (is_label && carries[0] && carries[1] && !label_)
        label_ = std::move(quantity);
      else
        for (int sign : {0, 1})
          if (carries[sign])
            add_dimension(std::move(quantity.signs[sign]), sign ? 1 : 0, quantity.rules);
    }
  }

  void add_dimension(Dimension dimension, int sign, const std::vector<Difference> &rules) {
    const int index = int(dimensions_.size());
    for (int node = 0; node < nodes_; ++node)
      if (dimension.variables[node] != kNoVar)
        places_.emplace(dimension.variables[node], Place{index, node});
    for (const auto [earlier, later, gap] : rules)
      rules_.push_back(sign ? Difference{later ^ 1, earlier ^ 1, gap}
                            : Difference{earlier, later, gap});
    dimensions_.push_back(std::move(dimension));
  }

  // By node: whether the dimension runs into it, and out of it.
  std::vector<std::array<bool, 2>> flows_of(const Dimension &dimension) const {
    std::vector<std::array<bool, 2>> flows(size_t(nodes_), {false, false});
    for (int arc = 0; arc < arc_count(); ++arc)
      if (dimension.steps[arc].carries() && !is_loop(arc))
        flows[effects_.arcs[arc].head][0] = flows[effects_.arcs[arc].tail][1] = true;
    return flows;
  }

  // At a depot all dimensions start afresh, or one does and the model fixes an arc.
  void find_depots() {
    std::vector<int> restarts(network_.stops.size());
    int counted = 0;
    auto count_restarts = [&](const Dimension &dimension) {
      const auto flows = flows_of(dimension);
      for (int node = 0; node < nodes_; ++node)
        restarts[node] += !flows[node][0] || !flows[node][1];
      ++counted;
    };
    std::ranges::for_each(dimensions_, count_restarts);
    if (label_)
      count_restarts(label_->signs[0]);
    std::vector<bool> is_linked(restarts.size());
    for (int tail = 0; tail < nodes_; ++tail)
      for (const auto [head, lit] : roads_.graph[tail])
        if (head == tail)
          network_.stops[tail].is_optional = true;
        else if (lit == kTrueLit)
          is_linked[tail] = is_linked[head] = true;
    for (int node = 0; node < nodes_; ++node) {
      Network::Stop &stop = network_.stops[node];
      stop.is_depot =
          node == roads_.depot || (roads_.depot < 0 && !stop.is_optional && restarts[node] > 0 &&
                                   (restarts[node] == counted || is_linked[node]));
    }
    if (std::ranges::none_of(network_.stops, &Network::Stop::is_depot)) {
      auto rank = [&](int node) {
        return std::pair(!network_.stops[node].is_optional, restarts[node]);
      };
      std::vector<int> nodes(restarts.size());
      std::iota(nodes.begin(), nodes.end(), 0);
      network_.stops[std::ranges::max(nodes, {}, rank)].is_depot = true;
    }
  }

  // A depot has a label if all of its arcs give the next stop the same one.
  void read_labels() {
    if (!label_)
      return;
    const std::vector<Var> &variables = label_->signs[0].variables;
    std::map<double, int> numbers;
    std::vector<std::set<double>> given(variables.size());
    for (int arc = 0; arc < arc_count(); ++arc)
      if (const auto [tail, head] = effects_.arcs[arc]; network_.stops[tail].is_depot &&
                                                        !network_.stops[head].is_depot &&
                                                        variables[head] != kNoVar)
        given[tail].insert(
            {label_->signs[0].steps[arc].earliest, -label_->signs[1].steps[arc].earliest});
    for (int node = 0; node < nodes_; ++node)
      if (given[node].size() == 1 && std::ssize(numbers) < kMostLabels) {
        const auto [place, is_new] = numbers.emplace(*given[node].begin(), int(numbers.size()));
        network_.stops[node].label = place->second;
        if (is_new)
          label_values_.push_back(int64_t(place->first));
      }
    for (int node = 0; node < nodes_; ++node) {
      if (variables[node] == kNoVar || network_.stops[node].is_depot)
        continue;
      for (int64_t value : label_values_)
        network_.stops[node].is_barred.push_back(!domains_.contains(variables[node], value));
      if (const auto [place, is_new] = labelled_.emplace(variables[node], node); !is_new)
        companions_.emplace(std::minmax(node, place->second));
    }
    for (const Difference &rule : label_->rules)
      if (rule.gap == 0 && labelled_.contains(rule.earlier) && labelled_.contains(rule.later))
        companions_.emplace(std::minmax(labelled_[rule.earlier], labelled_[rule.later]));
    for (const auto &[lit, result, entry] : selections_)
      if (domains_.is_fixed(entry.var) && labelled_.contains(subject_of(lit)))
        label_tables_[unsigned_var(result.var)].push_back({lit, result, entry});
  }

  // Two stops that share a vehicle, one before the other, are a pickup and its delivery.
  void read_rules() {
    for (const auto [earlier, later, gap] : rules_) {
      const auto [dimension, first] = places_.at(earlier);
      const int second = places_.at(later).node;
      Network::Stop &one = network_.stops[first], &other = network_.stops[second];
      if (first == second || one.is_depot || other.is_depot)
        continue;
      if (gap >= 0 && companions_.contains(std::minmax(first, second)))
        pair_up(first, second);
      one.precedences.push_back(int(network_.precedences.size()));
      other.precedences.push_back(int(network_.precedences.size()));
      network_.precedences.push_back({dimension, first, second, double(gap)});
    }
    for (const auto &[one, other] : companions_) // their windows may be what orders them
      if (std::ranges::count(roads_.graph[one], other, &Arc::head))
        pair_up(one, other);
      else
        pair_up(other, one);
  }

  void pair_up(int first, int second) {
    Network::Stop &one = network_.stops[first], &other = network_.stops[second];
    if (one.partner < 0 && other.partner < 0)
      one.partner = second, other.partner = first, other.is_second = true;
  }

  // The integer that a literal speaks of, or the variable itself.
  Var subject_of(Var var) const {
    if (is_integer(var))
      return unsigned_var(var);
    const Var equated = domains_.equality_of(var).var;
    return unsigned_var(equated ? equated : domains_.meaning(var).var);
  }

  // Of a signed variable, when its subject has this value.
  int64_t value_of(Var var, int64_t value) const {
    if (is_integer(var))
      return is_negated(var) ? -value : value;
    const Fact equality = domains_.equality_of(var);
    const Domains::Meaning &meaning = domains_.meaning(var);
    const bool holds = equality.var
                           ? (value_of(equality.var, value) == equality.bound) != is_negated(var)
                           : value_of(meaning.var, value) >= meaning.bound;
    return holds - is_negated(var);
  }

  bool is_tabulated(Var var) const {
    const Var subject = subject_of(var);
    return effects_.table(unsigned_var(var)) || labelled_.contains(subject) ||
           (is_integer(subject) && effects_.table(subject)) || label_tables_.contains(subject);
  }

  // Adds a variable that arcs or a label decide.
  void add_term(Var var, double weight, Sum &sum) const {
    const Var subject = subject_of(var);
    const Effects::Table *table = is_integer(subject) ? effects_.table(subject) : nullptr;
    const Effects::Table *direct = effects_.table(unsigned_var(var));
    if (direct && !is_integer(var) && (direct->values.size() == 1 || !table) &&
        !labelled_.contains(subject)) {
      const double signed_weight = is_negated(var) ? -weight : weight;
      sum.constant += signed_weight * double(direct->base);
      for (const auto &[arc, value] : direct->values)
        sum.arcs.emplace_back(arc, signed_weight * double(value - direct->base));
    } else if (table) {
      for (const auto &[arc, value] : table->values)
        sum.arcs.emplace_back(arc, weight * double(value_of(var, value)));
    } else {
      sum.constant += weight * double(domains_.lb(var));
      for (int label = 0; label < std::ssize(label_values_); ++label)
        if (const auto [node, value] = labelled_value(var, label); value > domains_.lb(var))
          sum.labels.emplace_back(node, label, weight * double(value - domains_.lb(var)));
      domains_.work += std::ssize(label_values_);
    }
  }

  // The node whose label decides the variable, and its value under this label.
  std::pair<int, int64_t> labelled_value(Var var, int label) const {
    if (const auto node = labelled_.find(subject_of(var)); node != labelled_.end())
      return {node->second, value_of(var, label_values_[label])};
    for (const auto &[lit, result, entry] : label_tables_.at(subject_of(var)))
      if (value_of(lit, label_values_[label]) == truth(lit).bound) {
        const int64_t value = (domains_.lb(entry) - result.shift) / result.scale;
        return {labelled_.at(subject_of(lit)), value_of(var, value_of(result.var, value))};
      }
    return {0, domains_.lb(var)};
  }

  void read_cost(Var cost) {
    auto is_input = [&](Var var) { return places_.contains(var) || is_tabulated(var); };
    Sum sum;
    add_cost(Formula::Builder(formula_, statement_, is_input).least(cost), 1, sum);
    network_.base_cost = sum.constant;
    for (const auto &[arc, amount] : sum.arcs)
      costs_[arc] += amount;
  }

  void add_cost(int index, double weight, Sum &sum) {
    const Formula::Node &node = formula_.nodes[index];
    if (node.is_input && !places_.contains(node.var))
      return add_term(node.var, weight, sum);
    if (const auto ramp = as_ramp(node))
      return add_ramp(*ramp, weight, false);
    std::vector<std::pair<int, Network::Ramp>> peak;
    const Formula::Case *longest = nullptr;
    for (const Formula::Case &each : node.cases) {
      if (const auto ramp = as_ramp(node, each))
        peak.push_back(*ramp);
      if (each.guard < 0 && (!longest || each.terms.size() > longest->terms.size()))
        longest = &each;
    }
    if (peak.size() > 1 && !std::exchange(has_peak_, true)) {
      for (const auto &ramp : peak)
        add_ramp(ramp, weight, true);
    } else if (longest) {
      in_cost_.insert(unsigned_var(node.var));
      sum.constant += weight * longest->constant;
      for (const auto [operand, factor] : longest->terms)
        add_cost(operand, weight * factor, sum);
    } else {
      sum.constant += weight * node.floor;
    }
  }

  // With its stop, if the node depends on one stop's value alone.
  std::optional<std::pair<int, Network::Ramp>> as_ramp(const Formula::Node &node) const {
    if (const auto place = places_.find(node.var); node.is_input && place != places_.end())
      return std::pair(place->second.node,
                       Network::Ramp{place->second.dimension, 1, 0, -kInfinity, kInfinity, false});
    // Cases that are no ramps restate an arc, unless all are such.
    std::optional<std::pair<int, Network::Ramp>> found;
    for (const Formula::Case &each : node.cases)
      if (const auto ramp = as_ramp(node, each); ramp && found && ramp->first != found->first)
        return std::nullopt;
      else if (ramp && (!found || ramp->second.offset > found->second.offset))
        found = ramp;
    return found;
  }

  std::optional<std::pair<int, Network::Ramp>> as_ramp(const Formula::Node &node,
                                                       const Formula::Case &sum) const {
    std::optional<std::pair<int, Network::Ramp>> found;
    double constant = sum.constant;
    for (const auto [index, weight] : sum.terms) {
      const Formula::Node &operand = formula_.nodes[index];
      if (!operand.is_input && operand.cases.empty()) {
        constant += weight * operand.floor;
        continue;
      }
      if (found || !(found = as_ramp(operand)))
        return std::nullopt;
      scale(found->second, weight);
    }
    if (!found || sum.guard >= 0)
      return std::nullopt;
    Network::Ramp &ramp = found->second;
    ramp.offset += constant;
    ramp.floor = std::clamp(ramp.floor + constant, node.floor, node.ceiling);
    ramp.ceiling = std::clamp(ramp.ceiling + constant, node.floor, node.ceiling);
    return found;
  }

  static void scale(Network::Ramp &ramp, double weight) {
    for (double *part : {&ramp.slope, &ramp.offset, &ramp.floor, &ramp.ceiling})
      *part *= weight;
  }

  void add_ramp(std::pair<int, Network::Ramp> ramp, double weight, bool is_in_peak) {
    scale(ramp.second, weight);
    ramp.second.is_in_peak = is_in_peak;
    network_.stops[ramp.first].ramps.push_back(ramp.second);
  }

  // Sums over many arcs, such as a length, and sums over the stops of one vehicle.
  void read_limits() {
    auto is_known = [&](Var var) { return !domains_.is_fixed(var) && is_tabulated(var); };
    auto is_cost = [&](Var var) { return in_cost_.contains(unsigned_var(var)); };
    for (const Statement::Row &row : statement_.rows) {
      if (row.guard != kTrueLit || row.terms.size() < 3 ||
          std::ranges::count_if(row.terms, is_known, &Sums::Term::var) < 3 ||
          std::ranges::any_of(row.terms, is_cost, &Sums::Term::var))
        continue;
      Sum sum;
      for (const auto [var, weight] : row.terms)
        if (is_known(var))
          add_term(var, double(weight), sum);
        else
          sum.constant += double(weight * domains_.lb(var));
      if (sum.arcs.empty() ||
          (sum.labels.empty() && spans_nodes(sum) && budgets_.size() < kMostBudgets))
        (sum.arcs.empty() ? label_limits_ : budgets_)
            .emplace_back(double(row.limit) - sum.constant, sum);
    }
    for (const auto &[limit, _] : budgets_)
      network_.limits.push_back(limit);
    for (const auto &[limit, sum] : label_limits_) {
      for (const auto &[node, label, amount] : sum.labels) {
        network_.stops[node].shares.resize(label_values_.size());
        network_.stops[node].shares[label].push_back({int(network_.limits.size()), amount});
      }
      network_.limits.push_back(limit);
    }
    domains_.work += 2 * std::ssize(statement_.rows);
  }

  // A sum over the arcs of one node is a degree or a definition.
  bool spans_nodes(const Sum &sum) const {
    const Effects::Ends first = effects_.arcs[sum.arcs[0].first];
    auto all_touch = [&](int node) {
      return std::ranges::all_of(sum.arcs, [&](const auto &entry) {
        return effects_.arcs[entry.first].tail == node || effects_.arcs[entry.first].head == node;
      });
    };
    return !all_touch(first.tail) && !all_touch(first.head);
  }

  // Then a value is the sum of the transits since the last restart.
  bool never_waits(const Dimension &dimension) const {
    for (int arc = 0; arc < arc_count(); ++arc)
      if (const Step &step = dimension.steps[arc]; step.carries() && !is_loop(arc))
        if (step.earliest >
            double(domains_.lb(dimension.variables[effects_.arcs[arc].tail])) + step.transit)
          return false;
    return true;
  }

  // If each route's end has the same linear cost on a plain sum, that is a cost on the arcs.
  void move_ramps_to_arcs(int index) {
    const Dimension &dimension = dimensions_[index];
    const auto flows = flows_of(dimension);
    auto is_here = [&](const Network::Ramp &ramp) { return ramp.dimension == index; };
    double slope = 0, offset = 0;
    for (int node = 0; node < nodes_; ++node) {
      const std::vector<Network::Ramp> &ramps = network_.stops[node].ramps;
      const bool is_end = flows[node][0] && !flows[node][1];
      if (std::ranges::count_if(ramps, is_here) != is_end)
        return;
      if (!is_end)
        continue;
      const Network::Ramp &ramp = *std::ranges::find_if(ramps, is_here);
      const double least =
          ramp.slope * double(domains_.lb(dimension.variables[node])) + ramp.offset;
      if (ramp.is_in_peak || ramp.floor > least || ramp.ceiling < kInfinity ||
          node == roads_.depot || (slope != 0 && slope != ramp.slope))
        return;
      slope = ramp.slope, offset += ramp.offset;
    }
    for (int arc = 0; arc < arc_count() && slope != 0; ++arc) {
      const Step &step = dimension.steps[arc];
      const auto [arrives, leaves] = flows[effects_.arcs[arc].head];
      if (!is_loop(arc) && (arrives || leaves))
        costs_[arc] += slope * (step.carries() ? step.transit : step.earliest);
    }
    network_.base_cost += offset;
    for (Network::Stop &stop : network_.stops)
      std::erase_if(stop.ramps, is_here);
  }

  // Drops the second sign of a plain sum, which the first satisfies, and puts capacities first.
  void simplify_dimensions() {
    std::vector<int> kept[2];
    std::set<Var> settled;
    for (int index = 0; index < std::ssize(dimensions_); ++index)
      if (can_overflow(dimensions_[index])) {
        kept[0].push_back(index);
        if (never_waits(dimensions_[index])) {
          move_ramps_to_arcs(index);
          settled.insert(dimensions_[index].variables.begin(), dimensions_[index].variables.end());
        }
      }
    settled.erase(kNoVar);
    for (int index = 0; index < std::ssize(dimensions_); ++index) {
      auto is_here = [&](const auto &each) { return each.dimension == index; };
      const bool is_needed =
          std::ranges::none_of(dimensions_[index].variables,
                               [&](Var var) { return settled.contains(var ^ 1); }) ||
          std::ranges::any_of(network_.precedences, is_here) ||
          std::ranges::any_of(network_.stops, [&](const Network::Stop &stop) {
            return std::ranges::any_of(stop.ramps, is_here);
          });
      if (is_needed && !can_overflow(dimensions_[index]))
        kept[1].push_back(index);
    }
    network_.capacities = int(kept[0].size());
    kept[0].insert(kept[0].end(), kept[1].begin(), kept[1].end());
    auto renumber = [&](int &index) {
      index = int(std::ranges::find(kept[0], index) - kept[0].begin());
    };
    for (Network::Precedence &each : network_.precedences)
      renumber(each.dimension);
    for (Network::Stop &stop : network_.stops)
      for (Network::Ramp &ramp : stop.ramps)
        renumber(ramp.dimension);
    std::vector<Dimension> dimensions;
    for (int index : kept[0])
      dimensions.push_back(std::move(dimensions_[index]));
    dimensions_ = std::move(dimensions);
    network_.dimensions = int(dimensions_.size());
  }

  // Rows such as `load[i] <= size[vehicle[i]]`.
  void read_ceilings() {
    for (int index = 0; index < network_.capacities && !label_values_.empty(); ++index)
      for (int node = 0; node < nodes_; ++node)
        if (const Var var = dimensions_[index].variables[node]; var != kNoVar)
          for (int row : statement_.rows_with(var))
            read_ceiling(statement_.rows[row], var, index, node);
  }

  void read_ceiling(const Statement::Row &row, Var var, int dimension, int node) {
    if (row.guard != kTrueLit || row.terms.size() != 2)
      return;
    const bool is_first = row.terms[0].var == var;
    const Sums::Term &bounded = row.terms[!is_first], &other = row.terms[is_first];
    const Var subject = subject_of(other.var);
    if (!labelled_.contains(subject) && !label_tables_.contains(subject))
      return;
    std::vector<double> &ceilings = network_.stops[node].ceilings;
    ceilings.resize(label_values_.size() * dimensions_.size(), kInfinity);
    for (int label = 0; label < std::ssize(label_values_); ++label) {
      const double taken = double(other.weight) * double(labelled_value(other.var, label).second);
      double &ceiling = ceilings[size_t(label * network_.dimensions + dimension)];
      ceiling = std::min(ceiling, std::floor((double(row.limit) - taken) / double(bounded.weight)));
    }
  }

  static bool can_overflow(const Dimension &dimension) {
    return std::ranges::any_of(dimension.steps, [](const Step &step) { return step.transit > 0; });
  }

  // The depot gets a stop for each visit.
  void fill_matrices() {
    std::vector<std::vector<int>> stops_of(network_.stops.size());
    for (int node = 0; node < nodes_; ++node) {
      stops_of[node].push_back(node);
      for (const Dimension &dimension : dimensions_)
        network_.stops[node].variables.push_back(dimension.variables[node]);
    }
    for (int visit = 1; visit < roads_.most_visits; ++visit) {
      stops_of[roads_.depot].push_back(network_.size());
      network_.stops.push_back(network_.stops[roads_.depot]);
    }
    const size_t arcs = network_.stops.size() * network_.stops.size();
    network_.literals.assign(arcs, kFalseLit);
    network_.costs.assign(arcs, Network::kMissing);
    network_.budgets.assign(budgets_.size(), std::vector<double>(arcs));
    network_.steps.resize(arcs * dimensions_.size());
    auto for_each_copy = [&](int tail, int head, auto visit) {
      for (int from : stops_of[tail])
        for (int to : stops_of[head])
          visit(network_.arc(from, to));
    };
    int number = 0;
    for (int tail = 0; tail < nodes_; ++tail)
      for (const auto [head, lit] : roads_.graph[tail]) {
        for_each_copy(tail, head, [&](size_t arc) {
          network_.literals[arc] = lit, network_.costs[arc] = costs_[number];
        });
        ++number;
      }
    for (size_t index = 0; index < budgets_.size(); ++index)
      for (const auto &[taken, amount] : budgets_[index].second.arcs)
        for_each_copy(effects_.arcs[taken].tail, effects_.arcs[taken].head,
                      [&](size_t arc) { network_.budgets[index][arc] += amount; });
    for (size_t index = 0; index < dimensions_.size(); ++index)
      fill_steps(index, for_each_copy);
    for (int visit = roads_.fewest_visits; roads_.depot >= 0 && visit < roads_.most_visits; ++visit)
      for (int head : stops_of[roads_.depot]) { // a route that is not needed stays empty
        const size_t arc = network_.arc(stops_of[roads_.depot][visit], head);
        network_.literals[arc] = kTrueLit, network_.costs[arc] = 0;
      }
    domains_.work += int64_t(arcs * (1 + dimensions_.size()));
  }

  // A missing arc passes a value on unchanged. No value runs through the first depot.
  void fill_steps(size_t index, auto for_each_copy) {
    const Dimension &dimension = dimensions_[index];
    const auto flows = flows_of(dimension);
    const int origin = int(std::ranges::find_if(network_.stops, &Network::Stop::is_depot) -
                           network_.stops.begin());
    auto set = [&](int tail, int head, Step step) {
      if (tail == origin && step.carries())
        step = {-kInfinity, step.after(double(domains_.lb(dimension.variables[tail]))), kInfinity};
      for_each_copy(tail, head,
                    [&](size_t arc) { network_.steps[arc * dimensions_.size() + index] = step; });
    };
    for (int tail = 0; tail < nodes_; ++tail)
      for (int head = 0; head < nodes_; ++head) {
        const Var from = dimension.variables[tail], to = dimension.variables[head];
        set(tail, head,
            {flows[tail][1] && flows[head][0] ? 0 : -kInfinity,
             to == kNoVar ? 0 : double(domains_.lb(to)),
             from == kNoVar ? kInfinity : double(domains_.ub(from))});
      }
    for (int arc = 0; arc < arc_count(); ++arc)
      set(effects_.arcs[arc].tail, effects_.arcs[arc].head, dimension.steps[arc]);
  }

  const Statement &statement_;
  Domains &domains_;
  const Roads &roads_;
  const std::vector<Selection> &selections_;
  const int nodes_;
  const Effects effects_;
  Network network_;

  std::vector<Dimension> dimensions_;
  std::unordered_map<Var, Place> places_; // by signed variable
  std::vector<Difference> rules_;

  std::optional<Quantity> label_;
  Weights label_values_;
  std::unordered_map<Var, int> labelled_; // by a label's variable: its first node
  std::unordered_map<Var, std::vector<Selection>> label_tables_;
  std::set<std::pair<int, int>> companions_;

  Formula formula_;
  std::vector<double> costs_; // by the arc's number
  std::set<Var> in_cost_;
  bool has_peak_ = false;
  std::vector<std::pair<double, Sum>> budgets_, label_limits_;
};

} // namespace

std::optional<Network> read_network(const Statement &statement, const Roads &roads,
                                    const std::vector<Selection> &selections, Var cost) {
  if (NetworkReader reader(statement, roads, selections); !reader.runs_backwards())
    return reader.read(cost);
  return NetworkReader(statement, roads.reversed(), selections).read(cost);
}

} // namespace sequences
