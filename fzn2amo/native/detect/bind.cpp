#include "bindings.h"
#include "detect/modular.h"
#include "detect/mutex_graph.h"
#include "detect/probing.h"
#include "engine/conversions.h"

void bind_symmetry(nb::module_ &module);

namespace {

std::vector<Literals> edge_cover(const std::vector<std::pair<int, int>> &pairs) {
  Literals names;
  for (const auto &[first, second] : pairs)
    names.insert(names.end(), {first, second});
  auto tidy = [](std::vector<int> &items) {
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
  };
  tidy(names);
  auto vertex = [&](int name) {
    return int(std::ranges::lower_bound(names, name) - names.begin());
  };
  Graph graph(int(names.size()));
  for (const auto &[first, second] : pairs)
    if (first != second) {
      graph.edges[vertex(first)].push_back(vertex(second));
      graph.edges[vertex(second)].push_back(vertex(first));
    }
  std::ranges::for_each(graph.edges, tidy);
  return named(graph.cover_edges(INT64_MAX), names);
}

} // namespace

void bind_detection(nb::module_ &module) {
  nb::class_<MutexGraph>(module, "MutexGraph")
      .def(nb::init<Engine &, const std::vector<Literals> &, const Literals &, int64_t>())
      .def("cover", &MutexGraph::cover)
      .def("cliques", &MutexGraph::cliques)
      .def("equivalences", &MutexGraph::equivalences)
      .def_prop_ro("mutex_count", &MutexGraph::mutex_count);
  bind_symmetry(module);
  module.def("edge_cover", &edge_cover);
  module.def("most_true", [](Engine &engine, const Literals &literals, int limit, int64_t work) {
    return most_true(engine, converted(literals, as_lit), limit, work);
  });
  module.def("shave", &shave);
  module.def("bounds_under", &bounds_under);
  module.def("has_no_solution_modulo", &has_no_solution_modulo);
}
