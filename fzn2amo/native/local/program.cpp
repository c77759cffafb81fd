#include "local/program.h"
#include "parameters.h"

static const int64_t &most_unit_options = parameter("local.most_unit_options");

#include <optional>

namespace {

constexpr Fact kNothing{kTrueLit, 1};
// Rows are built only while they have fewer entries than this in all.
constexpr int64_t kMostEntries = 3'000'000;

class Builder {
public:
  Builder(UnitProgram &program, Engine &engine, const UnitProgram::Choices &choices)
      : program_(program), engine_(engine), domains_(engine.domains), choices_(choices),
        unit_of_integer_(size_t(domains_.integer_count()), -1),
        option_of_literal_(2 * size_t(domains_.boolean_count()), -1) {}

  void add_groups() {
    std::vector<std::vector<Lit>> groups = engine_.clauses.at_most_ones();
    auto is_taken = [&](Lit lit) { return !is_plain(lit) || has_option(lit); };
    std::ranges::stable_sort(groups, std::greater(), &std::vector<Lit>::size);
    for (std::vector<Lit> &members : groups) {
      std::erase_if(members, [&](Lit lit) { return domains_.value(lit) < 0; });
      if (members.size() < 2 || std::ranges::any_of(members, is_taken))
        continue;
      Facts none;
      for (Lit lit : members)
        none.push_back(truth(lit ^ 1));
      const bool is_exactly_one = engine_.refutes(none);
      open_unit();
      for (Lit lit : members)
        option_of_literal_[lit] = add_option(truth(lit));
      if (!is_exactly_one)
        add_option(kNothing);
    }
  }

  bool add_terms(std::span<const Sums::Term> terms) {
    return std::ranges::all_of(terms, [&](Sums::Term own) { return add(own.var, own.weight); });
  }

  // guard -> terms <= limit
  void add_row(Lit guard, std::span<const Sums::Term> terms, int64_t limit) {
    int64_t excess = -limit;
    for (const auto [var, weight] : terms)
      excess += weight * (weight > 0 ? domains_.ub(var) : domains_.lb(var));
    if (excess <= 0 || domains_.value(guard) < 0)
      return;
    const bool is_stated = entries_ < kMostEntries && excess < kMagnitude / 4 && add_terms(terms) &&
                           add_literal(guard, excess);
    UnitProgram::Inequality row = take_row(limit + excess);
    if (is_stated && !row.entries.empty())
      program_.rows.push_back(std::move(row));
    program_.left_out += !is_stated;
  }

  // At most `limit` of the literals hold, or of their negations.
  void add_count(std::span<const Lit> literals, bool is_negated, int64_t limit) {
    terms_.clear();
    for (Lit lit : literals) {
      terms_.push_back({lit ^ is_negated, 1});
      limit -= (lit ^ is_negated) & 1;
    }
    add_row(kTrueLit, terms_, limit);
  }

  // Each unit's weights are shifted so that a weight that all its options share costs no entries.
  UnitProgram::Inequality take_row(int64_t limit) {
    UnitProgram::Inequality row{{}, limit - std::exchange(constant_, 0)};
    std::ranges::sort(touched_);
    touched_.erase(std::ranges::unique(touched_).begin(), touched_.end());
    for (size_t place = 0; place < touched_.size();) {
      const auto [first, end] = program_.units[program_.options[touched_[place]].unit];
      const size_t last = place + size_t(end - first) - 1;
      const bool is_full = last < touched_.size() && touched_[last] == end - 1;
      const int64_t shift = is_full ? weights_[first] : 0;
      row.limit -= shift;
      for (; place < touched_.size() && touched_[place] < end; ++place)
        if (const int64_t weight = std::exchange(weights_[touched_[place]], 0) - shift)
          row.entries.push_back({touched_[place], weight});
    }
    domains_.work += 10 + 6 * std::ssize(touched_);
    entries_ += std::ssize(row.entries);
    touched_.clear();
    return row;
  }

private:
  bool is_plain(Lit lit) const {
    return !domains_.value(lit) && !is_integer(domains_.meaning(lit).var) &&
           !domains_.equality_of(lit).var;
  }
  bool has_option(Lit lit) const {
    return option_of_literal_[lit] >= 0 || option_of_literal_[lit ^ 1] >= 0;
  }

  void open_unit() {
    const int first = int(program_.options.size());
    program_.units.push_back({first, first});
  }
  int add_option(Fact first, Fact second = kNothing) {
    program_.options.push_back({int(program_.units.size()) - 1, {first, second}, {}});
    weights_.push_back(0);
    return program_.units.back().end++;
  }
  void weigh(int option, int64_t weight) {
    touched_.push_back(option);
    weights_[option] += weight;
  }

  // The options of an integer's positive side, by ascending value, unless it is too wide.
  std::optional<std::span<const UnitProgram::Option>> options_of(Var var) {
    int &unit = unit_of_integer_[integer_index(var)];
    if (unit < 0) {
      if (choices_.contains(var) || domains_.size(var) > most_unit_options)
        return std::nullopt;
      unit = int(program_.units.size());
      open_unit();
      for (int64_t value = domains_.lb(var); value <= domains_.ub(var);
           value = domains_.next_value(var, value + 1))
        add_option({var, value}, {var ^ 1, -value});
    }
    const auto [first, end] = program_.units[unit];
    return std::span(program_.options).subspan(size_t(first), size_t(end - first));
  }
  int index_of(const UnitProgram::Option &option) const {
    return int(&option - program_.options.data());
  }
  static int64_t value_of(const UnitProgram::Option &option) { return option.facts[0].bound; }

  // Adds the weight if the integer lies in `lo..hi`, by the fewer of the options.
  bool add_range(Var var, int64_t lo, int64_t hi, int64_t weight) {
    if (!(var & 1))
      return add_range(var ^ 1, -hi, -lo, weight);
    const auto options = options_of(var);
    if (!options)
      return false;
    const auto first = std::ranges::lower_bound(*options, lo, {}, value_of);
    const auto end = std::ranges::upper_bound(*options, hi, {}, value_of);
    auto weigh_all = [&](auto from, auto to, int64_t own) {
      for (; from != to; ++from)
        weigh(index_of(*from), own);
    };
    if (2 * (end - first) <= std::ssize(*options)) {
      weigh_all(first, end, weight);
    } else {
      constant_ += weight;
      weigh_all(options->begin(), first, -weight);
      weigh_all(end, options->end(), -weight);
    }
    return true;
  }

  bool add_literal(Lit lit, int64_t weight) {
    if (domains_.value(lit)) {
      constant_ += weight * (domains_.value(lit) > 0);
      return true;
    }
    if (const auto [bound, var, _] = domains_.meaning(lit); is_integer(var))
      return add_range(var, bound, kMagnitude, weight);
    const auto [var, value] = domains_.equality_of(lit);
    if (!var && !has_option(lit)) {
      open_unit();
      add_option(truth(lit | 1));
      option_of_literal_[lit & ~1] = add_option(truth(lit & ~1));
    }
    if (var ? lit & 1 : option_of_literal_[lit] < 0) {
      constant_ += weight;
      lit ^= 1, weight = -weight;
    }
    if (var)
      return add_range(var, value, value, weight);
    weigh(option_of_literal_[lit], weight);
    return true;
  }

  bool add(Var var, int64_t weight) {
    if (domains_.is_fixed(var)) {
      constant_ += weight * domains_.lb(var);
      return true;
    }
    if (!is_integer(var))
      return add_literal(var & ~1, var & 1 ? -weight : weight);
    if (!(var & 1))
      return add(var ^ 1, -weight);
    if (const auto choice = choices_.find(var); choice != choices_.end())
      return std::ranges::all_of(choice->second, [&](Domains::Atom own) {
        return domains_.value(own.lit) < 0 || add_literal(own.lit, weight * own.value);
      });
    const auto options = options_of(var);
    for (const UnitProgram::Option &option : options.value_or(std::span<UnitProgram::Option>()))
      weigh(index_of(option), weight * value_of(option));
    return options.has_value();
  }

  UnitProgram &program_;
  Engine &engine_;
  Domains &domains_;
  const UnitProgram::Choices &choices_;
  std::vector<int> unit_of_integer_, option_of_literal_;
  // The row that is being built.
  Weights weights_; // by option
  std::vector<int> touched_;
  int64_t constant_ = 0;
  std::vector<Sums::Term> terms_;
  int64_t entries_ = 0;
};

// Whether a row's activity, and a move's change of it, are sure to fit 64 bits.
bool is_modest(const Domains &domains, std::span<const Sums::Term> terms,
               const UnitProgram::Choices &choices) {
  double magnitude = 0;
  for (const auto [var, weight] : terms) {
    double reach = double(std::max(-domains.lb(var), domains.ub(var)));
    if (const auto choice = is_integer(var) ? choices.find(var | 1) : choices.end();
        choice != choices.end())
      for (const Domains::Atom &option : choice->second)
        reach += std::abs(double(option.value));
    magnitude += std::abs(double(weight)) * reach;
  }
  return magnitude < double(kMagnitude) / 8;
}

} // namespace

UnitProgram::UnitProgram(Engine &engine, const Choices &choices,
                         const std::vector<Sums::Term> &objective) {
  if (!engine.settle())
    return;
  Builder builder(*this, engine, choices);
  builder.add_groups();
  const bool is_stated =
      is_modest(engine.domains, objective, choices) && builder.add_terms(objective);
  if (Inequality row = builder.take_row(0); is_stated && !row.entries.empty()) {
    has_objective = true;
    objective_offset = -row.limit;
    rows.push_back(std::move(row));
  }
  engine.sums.for_each([&](Lit guard, std::span<const Sums::Term> terms, int64_t limit) {
    if (is_modest(engine.domains, terms, choices))
      builder.add_row(guard, terms, limit);
  });
  engine.clauses.for_each_stated([&](std::span<const Lit> clause) {
    builder.add_count(clause, true, std::ssize(clause) - 1);
  });
  for (const std::vector<Lit> &members : engine.clauses.at_most_ones())
    builder.add_count(members, false, 1);
  for (int row = 0; row < int(rows.size()); ++row)
    for (const auto [option, weight] : rows[row].entries)
      options[option].column.push_back({row, weight});
}
