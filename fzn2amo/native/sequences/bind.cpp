#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/unique_ptr.h>

#include "engine/propagators/registration.h"
#include "sequences/route_planner.h"
#include "sequences/shop_planner.h"

using namespace sequences;

template <> struct Argument<Resource> : TupleArgument<Resource, std::vector<Task>, Operand> {};

namespace {

// A result, and the literals and the entries of its cases.
using Lookup = std::tuple<OperandTuple, std::vector<Literal>, std::vector<OperandTuple>>;

std::vector<Selection> as_selections(const std::vector<Lookup> &lookups) {
  std::vector<Selection> selections;
  for (const auto &[result, literals, entries] : lookups)
    for (size_t place = 0; place < literals.size(); ++place)
      selections.push_back(
          {as_lit(literals[place]), as_operand(result), as_operand(entries.at(place))});
  return selections;
}

// Without arcs, it looks for a matrix of groups. Lookups are asked for only when they are needed.
std::unique_ptr<Planner> plan_routes(Engine &engine, const std::optional<ArcTuples> &arcs,
                                     const std::function<std::vector<Lookup>()> &lookups, Var cost,
                                     uint64_t seed) {
  if (!engine.settle())
    return nullptr;
  Graph graph = arcs ? as_arcs(*arcs) : find_matrix(engine);
  if (graph.empty())
    return nullptr;
  for (std::vector<Arc> &out : graph)
    std::erase_if(out, [&](const Arc &arc) { return engine.domains.value(arc.lit) < 0; });
  const std::vector<Selection> selections = as_selections(lookups());
  const Statement statement(engine);
  const auto roads = arcs ? Roads{std::move(graph)} : join_nodes(statement, graph, selections);
  auto network = roads ? read_network(statement, *roads, selections, cost) : std::nullopt;
  return network ? std::make_unique<RoutePlanner>(engine, std::move(*network), seed) : nullptr;
}

std::unique_ptr<Planner> plan_shop(Engine &engine,
                                   const Argument<std::vector<Resource>>::Python &resources,
                                   Var cost, int64_t work, uint64_t seed) {
  if (!engine.settle() || (resources.empty() && !has_orders(engine)))
    return nullptr;
  std::optional<Shop> shop =
      read_shop(Statement(engine), Argument<std::vector<Resource>>::read(resources), cost, work);
  return shop ? std::make_unique<ShopPlanner>(engine, std::move(*shop), seed) : nullptr;
}

} // namespace

void bind_sequences(nb::module_ &module) {
  nb::class_<Planner>(module, "Planner")
      .def("improve", &Planner::improve)
      .def("adopt_best", &Planner::adopt_best)
      .def("facts", [](const Planner &planner) { return converted(planner.facts(), as_pair); })
      .def_prop_ro("cost", [](const Planner &planner) { return planner.best.cost; })
      .def_prop_ro("excess", [](const Planner &planner) { return planner.best.excess; });
  module.def("plan_routes", &plan_routes, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
             nb::arg(), nb::keep_alive<0, 1>());
  module.def("plan_shop", &plan_shop, nb::keep_alive<0, 1>());
}
