#include "engine/conversions.h"
#include "local/jumps.h"
#include "local/tours.h"

void bind_local_search(nb::module_ &module) {
  nb::class_<Proposer>(module, "Proposer")
      .def("adopt_best", &Proposer::adopt_best)
      .def("propose", [](Proposer &proposer, int64_t work, int64_t ceiling) {
        return converted(proposer.propose(work, ceiling), as_pair);
      });

  nb::class_<Jumps, Proposer>(module, "Jumps")
      .def(
          "__init__",
          [](Jumps *jumps, Engine &engine, const std::vector<std::pair<Var, AtomPairs>> &choices,
             const Variables &variables, const Weights &weights, int64_t offset, uint64_t seed) {
            UnitProgram::Choices options;
            for (const auto &[var, pairs] : choices)
              options[var] = converted(pairs, as_atom);
            new (jumps) Jumps(engine, options, as_terms(variables, weights), offset, seed);
          },
          nb::keep_alive<1, 2>())
      .def_prop_ro("has_objective", &Jumps::has_objective)
      .def_prop_ro("blindness", &Jumps::blindness);

  nb::class_<Tours, Proposer>(module, "Tours")
      .def(
          "__init__",
          [](Tours *tours, Engine &engine, const ArcTuples &arcs, const std::vector<Weights> &costs,
             uint64_t seed) { new (tours) Tours(engine, as_arcs(arcs), costs, seed); },
          nb::keep_alive<1, 2>())
      .def_ro_static("FEWEST_NODES", &Tours::kFewestNodes);
}
