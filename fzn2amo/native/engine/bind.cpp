#include <nanobind/stl/array.h>

#include "bindings.h"
#include "engine/dive.h"
#include "detect/mutex_graph.h"

namespace {

using ItemTuples = std::vector<std::tuple<int, Literal, bool, int64_t>>;

std::vector<Dive::Item> as_items(const ItemTuples &tuples) {
  std::vector<Dive::Item> items;
  for (const auto &[integer, literal, mirrored, target] : tuples)
    items.push_back({integer, literal, mirrored, target});
  return items;
}

} // namespace

void bind_detection(nb::module_ &module) {
  nb::class_<Engine>(module, "Engine")
      .def(nb::init<int>())
      .def_ro_static("MAGNITUDE", &Engine::kMagnitude)
      .def_rw("work", &Engine::work)
      .def_rw("work_limit", &Engine::work_limit)
      .def("grow", &Engine::grow)
      .def("add_clause", [](Engine &engine, const Literals &clause) { engine.add_clause(clause); })
      .def("add_clauses",
           [](Engine &engine, const ClauseArray &clauses) {
             for_each_clause(as_span(clauses), [&](auto clause) { engine.add_clause(clause); });
           })
      .def("add_at_most_one", &Engine::add_at_most_one)
      .def("add_integer", &Engine::add_integer)
      .def("add_linear", &Engine::add_linear)
      .def("add_product", &Engine::add_product)
      .def("tighten", &Engine::tighten)
      .def("slack", &Engine::slack)
      .def("settle", &Engine::settle)
      .def("refutes", &Engine::refutes)
      .def("value", &Engine::value)
      .def("fixed", &Engine::trail)
      .def("bounds", [](const Engine &engine) {
        std::vector<std::pair<int64_t, int64_t>> bounds;
        for (const Engine::Integer &integer : engine.integers())
          bounds.emplace_back(integer.lo, integer.hi);
        return bounds;
      });

  nb::class_<MutexGraph>(module, "MutexGraph")
      .def(nb::init<Engine &, const std::vector<Literals> &, const Literals &>())
      .def("cover", &MutexGraph::cover)
      .def_prop_ro("mutex_count", &MutexGraph::mutex_count);

  nb::class_<Dive>(module, "Dive")
      .def(nb::init<Engine &>(), nb::keep_alive<1, 2>())
      .def("add_phase",
           [](Dive &dive, const ItemTuples &items, int pick, int value) {
             dive.add_phase(as_items(items), Dive::Pick(pick), Dive::Try(value));
           })
      .def("hold", [](Dive &dive, const ItemTuples &items) { dive.hold(as_items(items)); })
      .def("run", [](Dive &dive, int64_t conflicts) { return int(dive.run(conflicts)); })
      .def("rewind", &Dive::rewind)
      .def("truths", [](const Dive &dive) { return as_bytearray(dive.truths); })
      .def_ro("values", &Dive::values);
}
