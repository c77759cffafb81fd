#include "bindings.h"
#include "detect/modular.h"
#include "detect/mutex_graph.h"
#include "detect/probing.h"
#include "engine/conversions.h"

void bind_symmetry(nb::module_ &module);

void bind_detection(nb::module_ &module) {
  nb::class_<MutexGraph>(module, "MutexGraph")
      .def(nb::init<Engine &, const std::vector<Literals> &, const Literals &, int64_t>())
      .def("cover", &MutexGraph::cover)
      .def("cliques", &MutexGraph::cliques)
      .def("equivalences", &MutexGraph::equivalences)
      .def_prop_ro("mutex_count", &MutexGraph::mutex_count);
  bind_symmetry(module);
  module.def("edge_cover", [](const std::vector<std::pair<int, int>> &edges) {
    int64_t work = 0;
    return cover_edges(edges, work);
  });
  module.def("most_true", [](Engine &engine, const Literals &literals, int limit, int64_t work) {
    return most_true(engine, converted(literals, as_lit), limit, work);
  });
  module.def("shave", &shave);
  module.def("bounds_under", &bounds_under);
  module.def("has_no_solution_modulo", &has_no_solution_modulo);
}
