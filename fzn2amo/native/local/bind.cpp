#include "engine/conversions.h"
#include "local/tours.h"

void bind_local_search(nb::module_ &module) {
  nb::class_<Proposer>(module, "Proposer")
      .def("adopt_best", &Proposer::adopt_best)
      .def("propose", [](Proposer &proposer, int64_t work, int64_t ceiling) {
        return converted(proposer.propose(work, ceiling), as_pair);
      });

  nb::class_<Tours, Proposer>(module, "Tours")
      .def(
          "__init__",
          [](Tours *tours, Engine &engine, const ArcTuples &arcs, const std::vector<Weights> &costs,
             uint64_t seed) { new (tours) Tours(engine, as_arcs(arcs), costs, seed); },
          nb::keep_alive<1, 2>())
      .def_ro_static("FEWEST_NODES", &Tours::kFewestNodes);
}
