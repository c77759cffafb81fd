// States a flat model as a graph. A variable that no constraint defines becomes a decision.
#pragma once

#include "anneal/builder.h"
#include "anneal/flat.h"

namespace anneal {

// A flat variable that nothing defines, or one possible member of such a set.
struct Unknown {
  int variable;
  std::optional<int64_t> member;
  int node;
};

// For each possible member of a set, whether it is one.
using Members = std::map<int64_t, Expr>;

// That an expression lies in a range, or with `is_negated` outside it.
struct Condition {
  Expr expr;
  Range range;
  bool is_negated = false;
};

class Translator;

// What a constraint means. A relation gives its condition, and so has `_reif` and `_imp` forms too.
// Any other rule posts itself, and binds the variables at `result`.
struct Rule {
  Condition (*condition)(Translator &, const Call &) = nullptr;
  void (*post)(Translator &, const Call &) = nullptr;
  int result = -1;
};
using Rules = std::unordered_map<std::string_view, Rule>;

void add_builtin_rules(Rules &rules);
void add_set_rules(Rules &rules);
void add_global_rules(Rules &rules);
void add_extensional_rules(Rules &rules);
void add_case_rule(Rules &rules);

// Adds a call for each variable that clauses define case by case.
void add_definitions_by_cases(FlatModel &flat);

class Translator : public Builder {
public:
  Translator(const FlatModel &flat, Graph &graph, int64_t most_terms);

  void translate();

  Expr value(const Atom &atom);
  std::vector<Expr> values(Argument array);
  Members members(const Atom &set);
  Expr has_member(const Atom &set, int64_t member);
  // The values that an integer has in solutions.
  Domain domain(const Atom &atom) const;
  // Whether the current call is free to define it.
  bool can_define(const Atom &atom) const;
  // Defines the atom, or else requires the two to be equal.
  void bind(const Atom &atom, Expr expr);
  void bind(const Atom &set, Members members);
  // Each is made once for an array, however many calls name it.
  Range table_of(Argument constants);
  const std::vector<int> &nodes_of(Argument array);

  std::vector<Unknown> unknowns;

private:
  struct Form {
    enum Reification { plain, reified, implied };
    const Rule *rule;
    Reification reification;
  };

  static Form form_of(std::string_view name);
  void post(const Call &call);
  Expr new_unknown(int variable, std::optional<int64_t> member, const Domain &domain);
  void lay_out(const FlatModel::Array &array);

  // In definitions.cpp.
  void choose_definers();
  int flag_of(const Call &call) const;
  int linear_target(const Call &call) const;
  std::vector<int> definitions_first();

  const FlatModel &flat_;
  std::vector<Form> forms_;   // by call
  std::vector<int> definers_; // by variable, as are the next three
  std::vector<std::optional<Expr>> exprs_;
  std::unordered_map<int, Members> sets_;
  std::vector<bool> is_printed_;
  int current_ = -1;
  std::unordered_map<const Atom *, Range> tables_;
  std::unordered_map<const Atom *, std::vector<int>> arrays_;
};

} // namespace anneal
