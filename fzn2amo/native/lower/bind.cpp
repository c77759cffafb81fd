#include <nanobind/stl/optional.h>

#include "bindings.h"
#include "lower/diagram.h"

namespace {

using States = Automaton::States;
using Symbols = Automaton::Symbols;

std::optional<Diagram> unroll(const Automaton &automaton, const std::vector<Symbols> &domains) {
  Diagram diagram;
  if (!automaton.unroll(domains, diagram))
    return std::nullopt;
  return diagram;
}

std::vector<std::vector<int>> symbols_read(const Diagram &diagram) {
  std::vector<std::vector<int>> positions;
  for (const Diagram::Layer &layer : diagram.layers)
    positions.push_back(layer.read);
  return positions;
}

nb::tuple encode(const Diagram &diagram, const std::vector<Literals> &symbols, Literal variables) {
  for (size_t depth = 0; depth < diagram.layers.size(); ++depth)
    if (symbols.at(depth).size() != diagram.layers[depth].read.size())
      throw nb::value_error("each symbol that a layer reads needs one literal");
  const Literals clauses = diagram.encode(symbols, variables);
  return nb::make_tuple(nb::bytes(clauses.data(), clauses.size() * sizeof(Literal)), variables);
}

} // namespace

void bind_diagrams(nb::module_ &module) {
  nb::class_<Diagram>(module, "Diagram").def("read", &symbols_read).def("encode", &encode);
  nb::class_<Automaton>(module, "Automaton")
      .def(nb::init<Automaton::State, States, const States &, const Symbols &, const States &>())
      .def_static("of_rows", &Automaton::of_rows)
      .def("unroll", &unroll);
}
