#include "sequences/dimensions.h"

#include <map>
#include <numeric>

namespace sequences {

namespace {

constexpr Var kNoVar = Difference::kNoVar;
// An integer with more differences than this outside the arcs, such as a makespan, is no node's.
constexpr size_t kBusiest = 12;

class QuantityFinder {
public:
  QuantityFinder(const Statement &statement, const Effects &effects, int nodes)
      : domains_(statement.domains), effects_(effects), nodes_(nodes),
        parents_(size_t(domains_.integer_count())), mentions_(parents_.size()),
        is_principal_(parents_.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    incident_.fill(2 * size_t(nodes), [&](auto add) {
      for (int arc = 0; arc < arc_count(); ++arc)
        if (const auto [tail, head] = effects.arcs[arc]; tail != head)
          add(2 * size_t(tail), arc), add(2 * size_t(head) + 1, arc);
    });
    for (const Statement::Row &row : statement.rows)
      if (const std::optional<Difference> rule = effects.difference_of(row))
        rules_.push_back(*rule);
    rules_with_.fill(parents_.size(), [&](auto add) {
      for (int index = 0; index < std::ssize(rules_); ++index)
        for (Var var : {rules_[index].earlier, rules_[index].later})
          add(size_t(integer_index(var)), index);
    });
  }

  std::vector<Quantity> find(size_t most) {
    connect();
    std::map<int, int64_t> sizes;
    for (int index = 0; index < std::ssize(parents_); ++index)
      if (mentions_[index])
        sizes[root(integer_var(index))] += mentions_[index];
    std::vector<std::pair<int64_t, int>> ranked;
    for (const auto &[component, size] : sizes)
      if (size >= arc_count() / 2)
        ranked.emplace_back(-size, component);
    std::ranges::sort(ranked);
    ranked.resize(std::min(ranked.size(), most));
    std::vector<Quantity> quantities;
    for (const auto &[_, component] : ranked)
      quantities.push_back(read(component));
    return quantities;
  }

private:
  // What an arc makes of an integer: its distance from the tail's, and its bounds.
  struct Label {
    Var var;
    double distance, lo, hi;
  };
  struct Link {
    size_t from, to;
    double gap;
  };

  int arc_count() const { return int(effects_.arcs.size()); }

  int root(Var var) {
    int index = integer_index(var);
    while (parents_[index] != index)
      index = parents_[index] = parents_[parents_[index]];
    return index;
  }

  // Each integer of an arc's differences, once.
  template <class Visit> void for_each_mention(int arc, Visit visit) {
    seen_.clear();
    for (const Difference &each : effects_.of(arc))
      for (Var var : {each.earlier, each.later})
        if (each.earlier != kNoVar && std::ranges::find(seen_, var) == seen_.end())
          visit(seen_.emplace_back(var));
    domains_.work += 2 + 2 * std::ssize(seen_);
  }

  void connect() {
    for (int arc = 0; arc < arc_count(); ++arc) {
      for_each_mention(arc, [&](Var var) { ++mentions_[integer_index(var)]; });
      for (const Difference &each : effects_.of(arc))
        if (each.earlier != kNoVar)
          parents_[root(each.earlier)] = root(each.later);
    }
    for (const Difference &rule : rules_)
      if (is_local(rule.earlier) && is_local(rule.later))
        parents_[root(rule.earlier)] = root(rule.later);
  }

  bool is_local(Var var) const {
    return rules_with_[size_t(integer_index(var))].size() <= kBusiest;
  }

  // Best is one that arcs on both sides mention, itself or through a rule, and then one that
  // arrivals do.
  Var principal_of(int node, int component) {
    touched_.clear();
    for (int side : {0, 1})
      for (int arc : incident_[2 * size_t(node) + size_t(side)])
        for_each_mention(arc, [&](Var var) {
          if (root(var) == component && counts_[integer_index(var)][side]++ == 0)
            touched_.push_back(var);
        });
    std::tuple<int, bool, int, Var> best{0, false, 0, kNoVar};
    for (Var var : touched_) {
      const auto [out, in] = counts_[integer_index(var)];
      std::array<int, 2> near{out, in};
      for (int index :
           is_local(var) ? rules_with_[size_t(integer_index(var))] : std::span<const int>())
        for (const Var other = rules_[index].earlier ^ rules_[index].later ^ var; int side : {0, 1})
          near[side] = std::max(near[side], counts_[integer_index(other)][side]);
      if (3 * (out + in) >= mentions_[integer_index(var)])
        best = std::max(best, {std::min(near[0], near[1]), in > out, out + in, var});
    }
    for (Var var : touched_)
      counts_[integer_index(var)] = {};
    return std::get<3>(best);
  }

  Quantity read(int component) {
    counts_.resize(parents_.size());
    Quantity quantity;
    for (int node = 0; node < nodes_; ++node) {
      const Var var = principal_of(node, component);
      quantity.signs[0].variables.push_back(var);
      quantity.signs[1].variables.push_back(var == kNoVar ? kNoVar : var ^ 1);
      if (var != kNoVar)
        is_principal_[integer_index(var)] = true;
    }
    const std::vector<Var> &variables = quantity.signs[0].variables;
    for (int arc = 0; arc < arc_count(); ++arc) {
      const Var from = variables[effects_.arcs[arc].tail], to = variables[effects_.arcs[arc].head];
      collect(arc, component, from, to);
      for (int sign : {0, 1})
        quantity.signs[sign].steps.push_back(fold(from, to, sign));
    }
    for (const Difference &rule : rules_)
      if (is_principal(rule.earlier) && is_principal(rule.later) && root(rule.later) == component)
        quantity.rules.push_back(rule);
    return quantity;
  }

  bool is_principal(Var var) const { return is_principal_[integer_index(var)]; }

  size_t label(Var var) {
    const auto found = std::ranges::find(labels_, var, &Label::var);
    if (found != labels_.end())
      return size_t(found - labels_.begin());
    labels_.push_back({var, 0, double(domains_.lb(var)), double(domains_.ub(var))});
    return labels_.size() - 1;
  }

  // The arc's differences, and the rules around their integers that lead to no third node.
  void collect(int arc, int component, Var from, Var to) {
    labels_.clear(), links_.clear();
    auto link = [&](const Difference &each) {
      links_.push_back({label(each.earlier), label(each.later), double(each.gap)});
    };
    for (Var var : {from, to})
      if (var != kNoVar)
        label(var);
    for (const Difference &each : effects_.of(arc)) {
      if (root(each.later) != component)
        continue;
      if (each.earlier != kNoVar)
        link(each);
      else if (Label &bounded = labels_[label(unsigned_var(each.later))]; is_negated(each.later))
        bounded.hi = std::min(bounded.hi, double(-each.gap));
      else
        bounded.lo = std::max(bounded.lo, double(each.gap));
    }
    auto is_near = [&](Var var) {
      return var == from || var == to || (!is_principal(var) && is_local(var));
    };
    for (size_t place = 0, count = labels_.size(); place < count; ++place)
      if (const Var var = labels_[place].var; is_local(var))
        for (int index : rules_with_[size_t(integer_index(var))])
          if (is_near(rules_[index].earlier) && is_near(rules_[index].later))
            link(rules_[index]);
    domains_.work += 10 + 6 * std::ssize(links_);
  }

  // Longest paths. For the negative sign, each link runs the other way.
  Step fold(Var from, Var to, bool is_negative) {
    folded_ = labels_;
    for (Label &each : folded_) {
      each.distance = each.var == from ? 0 : -kInfinity;
      if (is_negative)
        each.lo = -std::exchange(each.hi, -each.lo);
    }
    bool has_changed = true;
    for (size_t round = 0; has_changed && round < folded_.size(); ++round) {
      has_changed = false;
      for (const Link &link : links_) {
        const Label &source = folded_[is_negative ? link.to : link.from];
        Label &target = folded_[is_negative ? link.from : link.to];
        if (target.var == from)
          continue;
        has_changed |=
            source.distance + link.gap > target.distance || source.lo + link.gap > target.lo;
        target.distance = std::max(target.distance, source.distance + link.gap);
        target.lo = std::max(target.lo, source.lo + link.gap);
      }
    }
    Step step{-kInfinity, 0, kInfinity};
    for (const Label &each : folded_) {
      if (each.var == to)
        step.transit = each.distance, step.earliest = each.lo;
      step.latest = std::min(step.latest, each.hi - each.distance);
    }
    return step;
  }

  Domains &domains_;
  const Effects &effects_;
  const int nodes_;
  Occurrences incident_; // by node, the arcs that leave it and then those that arrive
  std::vector<Difference> rules_;
  Occurrences rules_with_;
  std::vector<int> parents_, mentions_; // by integer, as are the next two
  std::vector<bool> is_principal_;
  std::vector<std::array<int, 2>> counts_;

  std::vector<Var> seen_, touched_;
  std::vector<Label> labels_, folded_;
  std::vector<Link> links_;
};

} // namespace

std::vector<Quantity> find_quantities(const Statement &statement, const Effects &effects, int nodes,
                                      size_t most) {
  return QuantityFinder(statement, effects, nodes).find(most);
}

} // namespace sequences
