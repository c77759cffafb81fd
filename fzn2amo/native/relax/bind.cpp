#include "engine/conversions.h"
#include "relax/regions.h"
#include "relax/relaxation.h"
#include "relax/rows/linearisation.h"

namespace {

void bind_linearisation(nb::module_ &module) {
  nb::class_<Linearisation>(module, "Linearisation")
      .def(nb::init<Engine &, bool>(), nb::keep_alive<1, 2>())
      .def("minimise",
           [](Linearisation &rows, const Variables &variables, const Weights &weights,
              int64_t offset, OperandTuple cost) {
             rows.minimise(as_terms(variables, weights), offset, as_operand(cost));
           })
      .def("add_sum",
           [](Linearisation &rows, const Variables &variables, const Weights &weights,
              int64_t limit, bool is_equality, Literal guard, bool is_definition) {
             rows.add_sum({as_terms(variables, weights), limit, is_equality, as_lit(guard),
                           is_definition ? as_lit(guard) : kNoLit});
           })
      .def("add_clauses",
           [](Linearisation &rows, const ClauseArray &clauses, bool are_definitions) {
             std::vector<Lit> clause;
             for_each_clause(as_span(clauses), [&](std::span<const Literal> literals) {
               clause.clear();
               std::ranges::transform(literals, std::back_inserter(clause), as_lit);
               rows.add_clause(clause, are_definitions);
             });
           })
      .def("add_group",
           [](Linearisation &rows, const Literals &members, bool is_exactly_one) {
             rows.add_group(converted(members, as_lit), is_exactly_one);
           })
      .def("add_tour",
           [](Linearisation &rows, const ArcTuples &arcs) { rows.add_tour(as_arcs(arcs)); })
      .def("mark_defined", &Linearisation::mark_defined)
      .def(
          "post",
          [](Linearisation &rows) -> Relaxation & {
            return rows.engine.post<Relaxation>(rows.finish(), rows.cost, rows.probes);
          },
          nb::rv_policy::reference, nb::keep_alive<0, 1>());
}

void bind_regions(nb::module_ &module) {
  nb::class_<Regions>(module, "Regions")
      .def(
          "__init__",
          [](Regions *self, Relaxation &relaxation, const Variables &decisions, uint64_t seed) {
            new (self) Regions(relaxation.engine(), relaxation.lp().program,
                               relaxation.root_point(), decisions, seed);
          },
          nb::keep_alive<1, 2>())
      .def_prop_ro("unit_count", &Regions::unit_count)
      .def("choose", [](Regions &regions, int kind,
                        double share) { regions.choose(Regions::Kind(kind), share); })
      .def("fixings", [](const Regions &regions) { return converted(regions.fixings(), as_pair); });
}

} // namespace

void bind_relaxation(nb::module_ &module) {
  nb::class_<Relaxation, Adviser>(module, "Relaxation")
      .def(
          "post_local",
          [](Relaxation &whole) -> Relaxation & { return whole.engine().post<Relaxation>(whole); },
          nb::rv_policy::reference, nb::keep_alive<0, 1>())
      .def("refocus", &Relaxation::refocus)
      .def("strengthen", &Relaxation::strengthen)
      .def("point",
           [](const Relaxation &relaxation) {
             return converted(relaxation.lp().program.columns,
                              [](const Column &it) { return std::pair(it.var, it.value); });
           })
      .def("size",
           [](const Relaxation &relaxation) {
             const Program &program = relaxation.lp().program;
             return std::tuple(program.columns.size(), program.rows.size(), program.parked.size());
           })
      .def_prop_ro("root_solves", &Relaxation::root_solves)
      .def_prop_ro("pivots", [](const Relaxation &it) { return it.lp().pivots(); })
      .def_prop_rw(
          "dives", [](Relaxation &relaxation) { return relaxation.brancher().dives; },
          [](Relaxation &relaxation, bool dives) { relaxation.brancher().dives = dives; });
  bind_linearisation(module);
  bind_regions(module);
}
