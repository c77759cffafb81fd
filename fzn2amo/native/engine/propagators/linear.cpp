#include "engine/propagators/linear.h"

#include <cmath>

#include "engine/engine.h"

Sums::Sums(Engine &engine) : engine_(engine), domains_(engine.domains) {}

int Sums::add(Lit guard, std::vector<Term> terms, int64_t limit) {
  engine_.rewind();
  // Slacks start from the root's bounds, and catch up with what is set but not yet propagated.
  auto span_of = [&](const Term &term) {
    return -term.weight * (domains_.root_lb(term.var ^ 1) + domains_.root_lb(term.var));
  };
  double magnitude = std::abs(double(limit));
  for (Term &term : terms) {
    const double ends =
        double(std::max(-domains_.root_lb(term.var), -domains_.root_lb(term.var ^ 1)));
    magnitude += std::abs(double(term.weight)) * std::max(ends, 1.);
    if (magnitude >= double(kMagnitude))
      return -1;
    if (term.weight < 0)
      term = {term.var ^ 1, -term.weight};
  }
  if (magnitude >= double(kMagnitude))
    return -1;
  std::erase_if(terms, [&](const Term &term) {
    if (span_of(term) == 0)
      limit -= term.weight * domains_.root_lb(term.var);
    return span_of(term) == 0;
  });
  std::ranges::stable_sort(terms, std::greater(), span_of);

  if (vacant_.empty()) {
    vacant_.push_back(int(sums_.size()));
    sums_.emplace_back();
    states_.emplace_back();
  }
  const int index = vacant_.back();
  vacant_.pop_back();
  const bool is_difference = terms.size() == 2 && is_integer(terms[0].var) &&
                             is_integer(terms[1].var) && terms[0].weight == terms[1].weight;
  Sum sum{std::move(terms), {}, limit, is_difference, 0};
  State state{limit, 0, guard, true};
  if (is_difference) {
    sum.limit = floor_div(limit, sum.terms[0].weight);
    for (int side : {0, 1}) {
      sum.terms[side].weight = 1;
      const Edge edge{sum.terms[!side].var ^ 1, guard, index, -sum.limit};
      engine_.hooks_of(sum.terms[side].var).sums.edges.push_back(edge);
    }
  } else {
    for (const Term &term : sum.terms) {
      sum.spans.push_back(span_of(term));
      state.slack -= term.weight * domains_.root_lb(term.var);
      engine_.hooks_of(term.var).sums.weights.push_back({index, term.weight});
    }
    state.widest = sum.spans.empty() ? 0 : sum.spans[0];
  }
  if (guard != kTrueLit)
    engine_.hooks_of(guard).sums.guarded.push_back(index);
  unordered_ += domains_.value(guard) > 0;
  sums_[index] = std::move(sum);
  states_[index] = state;
  queue_.push(index);
  return index;
}

void Sums::retire(const std::vector<int> &indices) {
  engine_.rewind();
  std::vector<Var> touched;
  for (int index : indices) {
    INVARIANT(!sums_[index].is_retired);
    touched.push_back(states_[index].guard);
    for (const Term &term : sums_[index].terms)
      touched.push_back(term.var);
    sums_[index] = {{}, {}, 0, false, 0, true};
    states_[index] = {0, 0, kFalseLit, false};
    vacant_.push_back(index);
  }
  std::ranges::sort(touched);
  touched.erase(std::unique(touched.begin(), touched.end()), touched.end());
  auto is_retired = [&](const auto &hook) { return sums_[hook.sum].is_retired; };
  for (Var var : touched) {
    Hooks &hooks = engine_.hooks_of(var).sums;
    std::erase_if(hooks.weights, is_retired);
    std::erase_if(hooks.edges, is_retired);
    std::erase_if(hooks.guarded, [&](int index) { return sums_[index].is_retired; });
  }
}

void Sums::wake(int index) {
  State &state = states_[index];
  const int8_t guard = domains_.value(state.guard);
  if (guard > 0 || (guard == 0 && state.slack < 0)) {
    state.is_queued = true;
    queue_.push(index);
  }
}

void Sums::sleep() {
  while (!queue_.empty())
    states_[queue_.pop()].is_queued = false;
}

bool Sums::push(int index, Var source, const Edge &edge) {
  const Fact fact{edge.target, domains_.lb(source) + edge.offset};
  const int8_t guard = domains_.value(edge.guard);
  if (guard > 0)
    return domains_.holds(fact) ||
           (engine_.infer(fact, {Reason::kSum, index}) && engine_.cycles.check(edge.target));
  return guard < 0 || fact.bound <= domains_.ub(edge.target) ||
         engine_.infer(truth(edge.guard ^ 1), {Reason::kSumGuard, index});
}

bool Sums::push_both_ways(int index) {
  const Sum &sum = sums_[index];
  const Var first = sum.terms[0].var, second = sum.terms[1].var;
  const Lit guard = states_[index].guard;
  domains_.work += 4;
  return push(index, first, {second ^ 1, guard, index, -sum.limit}) &&
         push(index, second, {first ^ 1, guard, index, -sum.limit});
}

bool Sums::follow(const Hooks &hooks, Var var) {
  domains_.work += int64_t(hooks.edges.size());
  for (const Edge &edge : hooks.edges)
    if (domains_.value(edge.guard) >= 0 && !push(edge.sum, var, edge))
      return false;
  for (int index : hooks.guarded) {
    if (sums_[index].is_difference) {
      if (!push_both_ways(index))
        return false;
    } else if (const State &state = states_[index];
               state.slack < state.widest && !state.is_queued) {
      wake(index);
    }
  }
  return true;
}

bool Sums::propagate_next() {
  const int index = queue_.pop();
  State &state = states_[index];
  const Sum &sum = sums_[index];
  state.is_queued = false;
  domains_.work += 4;
  if (sum.is_difference)
    return push_both_ways(index);
  const int64_t slack = state.slack;
  if (slack < 0)
    return engine_.infer(truth(state.guard ^ 1), {Reason::kSumGuard, index});
  if (domains_.value(state.guard) <= 0)
    return true;
  size_t place = 0;
  for (; place < sum.terms.size() && sum.spans[place] > slack; ++place) {
    const auto [var, weight] = sum.terms[place];
    const int64_t lo = domains_.lb(var);
    if (weight * (domains_.ub(var) - lo) <= slack)
      continue;
    if (!engine_.infer({var ^ 1, -lo - floor_div(slack, weight)}, {Reason::kSum, index}) ||
        (is_integer(var) && !engine_.cycles.check(var ^ 1)))
      return false;
  }
  domains_.work += int64_t(place);
  return true;
}

void Sums::explain(Reason reason, Fact fact, int position, Facts &out) {
  Sum &sum = sums_[reason.data];
  const bool is_of_term = reason.source == Reason::kSum;
  ++sum.uses;
  lows_.resize(sum.terms.size());
  int64_t spare = -sum.limit - 1;
  for (size_t place = 0; place < sum.terms.size(); ++place) {
    const auto [var, weight] = sum.terms[place];
    const bool is_pushed = is_of_term && var == (fact.var ^ 1);
    lows_[place] = is_pushed ? domains_.root_lb(var) : domains_.lb_at(var, position);
    spare += weight * (is_pushed ? 1 - fact.bound : lows_[place]);
  }
  INVARIANT(spare >= 0);
  if (is_of_term && states_[reason.data].guard != kTrueLit)
    out.push_back(truth(states_[reason.data].guard));
  add_needed_bounds(domains_, sum.terms, lows_, spare, out);
}

void Sums::name_source(int index, Var var, std::vector<Source> &sources, Facts &conditions) const {
  const Sum &sum = sums_[index];
  const Term *pushed = &*std::ranges::find(sum.terms, var ^ 1, &Term::var), *source = nullptr;
  int latest = -1;
  for (const Term &term : sum.terms)
    if (&term != pushed && is_integer(term.var) && term.weight == pushed->weight &&
        domains_.last_event(term.var) > latest)
      latest = domains_.last_event(term.var), source = &term;
  int64_t rest = -sum.limit;
  for (const Term &term : sum.terms)
    if (&term != pushed && &term != source) {
      rest += term.weight * domains_.lb(term.var);
      conditions.push_back({term.var, domains_.lb(term.var)});
    }
  conditions.push_back(truth(states_[index].guard));
  if (source)
    sources.push_back({source->var, ceil_div(rest, pushed->weight)});
}

void add_needed_bounds(const Domains &domains, std::span<const Sums::Term> terms,
                       const Weights &lows, int64_t spare, Facts &out) {
  domains.work += 2 * int64_t(terms.size());
  size_t widest = SIZE_MAX;
  int64_t its_weight = 1;
  for (size_t place = terms.size(); place-- > 0;) {
    const auto [var, weight] = terms[place];
    if (const int64_t gain = weight * (lows[place] - domains.root_lb(var)); gain <= spare) {
      spare -= gain;
      continue;
    }
    if (is_integer(var))
      widest = out.size(), its_weight = weight;
    out.push_back({var, lows[place]});
  }
  if (widest != SIZE_MAX)
    out[widest].bound -= floor_div(spare, its_weight);
}
