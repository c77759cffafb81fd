#include "engine/conversions.h"
#include "relax/relaxation.h"

void bind_relaxation(nb::module_ &module) {
  nb::class_<Relaxation, Adviser>(module, "Relaxation")
      .def_static(
          "post",
          [](Engine &engine, const Variables &variables, const Weights &weights, int64_t offset,
             OperandTuple cost) -> Relaxation & {
            return engine.post<Relaxation>(as_terms(variables, weights), offset, as_operand(cost));
          },
          nb::rv_policy::reference, nb::keep_alive<0, 1>())
      .def("add_row",
           [](Relaxation &relaxation, const Variables &variables, const Weights &weights,
              int64_t limit, bool is_equality) {
             relaxation.add_row(as_terms(variables, weights), limit, is_equality);
           })
      .def("add_tour", [](Relaxation &relaxation,
                          const ArcTuples &arcs) { relaxation.add_tour(as_arcs(arcs)); })
      .def("strengthen", &Relaxation::strengthen)
      .def("point", &Relaxation::point)
      .def_rw("probes", &Relaxation::probes);
}
