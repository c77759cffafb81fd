#include "bindings.h"
#include "detect/mutex_graph.h"

void bind_detection(nb::module_ &module) {
  nb::class_<MutexGraph>(module, "MutexGraph")
      .def(nb::init<Engine &, const std::vector<Literals> &, const Literals &, int64_t>())
      .def("cover", &MutexGraph::cover)
      .def_prop_ro("mutex_count", &MutexGraph::mutex_count);
}
