#include "engine/propagators/registration.h"

namespace {

// The engine at its root, where Python may look at it or add to it.
Domains &root(Engine &engine) {
  engine.rewind();
  return engine.domains;
}

Var add_integer(Engine &engine, const Weights &starts, const Weights &ends, AtomPairs thresholds,
                AtomPairs equalities) {
  const Var var = root(engine).new_integer(starts, ends);
  std::ranges::sort(thresholds);
  std::ranges::sort(equalities);
  for (const auto &[value, literal] : thresholds)
    engine.domains.name_threshold(as_lit(literal), {var ^ 1, -value});
  for (const auto &[value, literal] : equalities) {
    engine.domains.name_equality(as_lit(literal), var, value);
    if (engine.domains.is_fixed(var))
      engine.require(truth(as_lit(literal)));
  }
  return var;
}

void bind_building(nb::class_<Engine> &engines) {
  engines.def("new_literal", [](Engine &engine) { return as_literal(root(engine).new_boolean()); })
      .def("new_guard", [](Engine &engine) { return as_literal(root(engine).new_guard()); })
      .def("retire_guard",
           [](Engine &engine, Literal guard) { engine.retire_guard(as_lit(guard)); })
      .def("add_integer", &add_integer)
      .def("literal_of",
           [](Engine &engine, FactPair fact) {
             return as_literal(root(engine).literal_of(as_fact(fact), true));
           })
      .def("equalities",
           [](Engine &engine, Var var, const Weights &values) {
             return converted(values, [&](int64_t value) {
               return as_literal(root(engine).equality(var, value));
             });
           })
      .def("require", [](Engine &engine, FactPair fact) { engine.require(as_fact(fact)); })
      .def("add_clause",
           [](Engine &engine, const Literals &literals) {
             std::vector<Lit> clause = converted(literals, as_lit);
             engine.add_clause(clause);
           })
      .def("add_clauses",
           [](Engine &engine, const ClauseArray &clauses) {
             std::vector<Lit> clause;
             for_each_clause(as_span(clauses), [&](std::span<const Literal> literals) {
               clause.clear();
               std::ranges::transform(literals, std::back_inserter(clause), as_lit);
               engine.add_clause(clause);
             });
           })
      .def("add_at_most_one",
           [](Engine &engine, const Literals &members) {
             engine.add_at_most_one(converted(members, as_lit));
           })
      .def("add_sum",
           [](Engine &engine, Literal guard, const Variables &variables, const Weights &weights,
              int64_t limit) {
             return engine.sums.add(as_lit(guard), as_terms(variables, weights), limit);
           })
      .def("retire_sums",
           [](Engine &engine, const std::vector<int> &indices) { engine.sums.retire(indices); });
}

// Python names variables only through these, so that it need not know how they are numbered.
void bind_variables(nb::module_ &module) {
  module.def("integer_variable", integer_var)
      .def("boolean_variable", [](Literal literal) { return as_lit(std::abs(literal)); })
      .def("is_integer", is_integer)
      .def("index_of", [](Var var) { return is_integer(var) ? integer_index(var) : var >> 1; })
      .def("truth", [](Literal literal) { return as_pair(truth(as_lit(literal))); })
      .def("negation", [](FactPair fact) { return as_pair(~as_fact(fact)); })
      .def("upper_bound", [](Var var, int64_t value) { return FactPair(var ^ 1, -value); });
}

void bind_state(nb::class_<Engine> &engines) {
  engines.def("settle", &Engine::settle)
      .def("refutes",
           [](Engine &engine, const Literals &literals) {
             return engine.refutes(
                 converted(literals, [](Literal literal) { return truth(as_lit(literal)); }));
           })
      .def("value",
           [](const Engine &engine, Literal literal) {
             const Lit lit = as_lit(literal);
             auto holds = [&](Lit side) {
               return engine.domains.held_at(truth(side), engine.domains.root_size());
             };
             return holds(lit) - holds(lit ^ 1);
           })
      .def("bounds",
           [](const Engine &engine, Var var) {
             const int root = engine.domains.root_size();
             return std::pair(engine.domains.lb_at(var, root),
                              -engine.domains.lb_at(var ^ 1, root));
           })
      .def("next_value",
           [](Engine &engine, Var var, int64_t value) { return root(engine).round_up(var, value); })
      .def("fixed",
           [](Engine &engine, int count) {
             Literals fixed;
             for (Literal variable = 1; variable <= count; ++variable)
               if (const int8_t value = root(engine).value(as_lit(variable)))
                 fixed.push_back(value * variable);
             return fixed;
           })
      .def("learned_pairs",
           [](const Engine &engine, int count) {
             std::vector<std::pair<Literal, Literal>> pairs;
             for (const auto &[first, second] : engine.clauses.learned_pairs())
               if (std::max(first, second) >> 1 <= count)
                 pairs.emplace_back(as_literal(first), as_literal(second));
             return pairs;
           })
      .def("sum_uses",
           [](const Engine &engine, const std::vector<int> &indices) {
             return converted(indices, [&](int index) { return engine.sums.uses(index); });
           })
      .def("best_truths", [](const Engine &engine) { return as_bytearray(engine.best.truths); })
      .def("best_values", [](const Engine &engine) { return engine.best.values; })
      .def_prop_rw(
          "work", [](const Engine &engine) { return engine.domains.work; },
          [](Engine &engine, int64_t work) { engine.domains.work = work; })
      .def_prop_ro("boolean_count",
                   [](const Engine &engine) { return engine.domains.boolean_count(); })
      .def_prop_ro("sum_count", [](const Engine &engine) { return engine.sums.count(); })
      .def_ro("conflicts", &Engine::conflicts)
      .def_ro("decisions", &Engine::decisions)
      .def_ro("is_consistent", &Engine::is_consistent);
}

void bind_audit(nb::class_<Engine> &engines) {
  engines.def_rw("is_audited", &Engine::is_audited)
      .def_prop_ro("reductions", [](const Engine &engine) { return engine.clauses.reductions(); })
      .def("take_claims",
           [](Engine &engine) {
             return converted(std::exchange(engine.claims, {}), [&](const Claim &claim) {
               return std::tuple(claim.reason.source, claim.reason.data,
                                 converted(claim.facts, as_pair));
             });
           })
      .def("take_cuts",
           [](Engine &engine) {
             return converted(std::exchange(engine.cuts, {}), [](const auto &cut) {
               auto as_term_pair = [](Sums::Term term) { return FactPair(term.var, term.weight); };
               return std::tuple(cut.kind, converted(cut.terms, as_term_pair), cut.limit);
             });
           })
      .def("meaning", [](const Engine &engine, Literal literal) {
        const Lit lit = as_lit(literal);
        const Domains::Meaning &meaning = engine.domains.meaning(lit);
        return std::pair(FactPair(meaning.var, meaning.bound),
                         as_pair(engine.domains.equality_of(lit)));
      });
}

} // namespace

void bind_engine(nb::module_ &module) {
  module.attr("MAGNITUDE") = kMagnitude;
  bind_variables(module);
  nb::class_<Engine> engines(module, "Engine");
  engines.def(nb::init<int>());
  bind_building(engines);
  for (const auto &bind_propagator : propagator_bindings())
    bind_propagator(engines);
  bind_state(engines);
  bind_audit(engines);
}
