#include <algorithm>
#include <charconv>
#include <string>

#include "bindings.h"
#include "encode/binary.h"
#include "encode/counters.h"
#include "encode/definitions.h"
#include "encode/exclusions.h"
#include "encode/mdd.h"

namespace {

using LadderPair = std::pair<Weights, Literals>;

nb::bytes as_dimacs(const Literals &clauses) {
  std::string text;
  char digits[16];
  for (Literal literal : clauses) {
    text.append(digits, std::to_chars(digits, std::end(digits), literal).ptr);
    text += literal ? ' ' : '\n';
  }
  return nb::bytes(text.data(), text.size());
}

// Moves the clauses that begin within the first `share` of the literals to the end.
void rotate_clauses(Literals &clauses, double share) {
  const auto inside = clauses.begin() + std::ptrdiff_t(share * double(clauses.size()));
  if (const auto end = std::find(inside, clauses.end(), 0); share > 0 && end != clauses.end())
    std::rotate(clauses.begin(), end + 1, clauses.end());
}

// The clauses as lists, and the greatest name. A variable with no name takes the next above `top`.
nb::tuple renamed_clauses(const Cnf &cnf, Weights names, int64_t top) {
  names.resize(size_t(cnf.variable_count()) + 1);
  std::vector<nb::object> objects(slot_count(cnf.variable_count()));
  nb::list clauses;
  for_each_clause(cnf.buffer(), [&](std::span<const Literal> clause) {
    nb::object list = nb::steal(PyList_New(Py_ssize_t(clause.size())));
    if (!list.is_valid())
      throw nb::python_error();
    for (Py_ssize_t i = 0; const Literal literal : clause) {
      nb::object &object = objects[slot(literal)];
      if (!object.is_valid()) {
        int64_t &name = names[std::abs(literal)];
        name = name ? name : ++top;
        object = nb::int_(literal > 0 ? name : -name);
      }
      PyList_SetItem(list.ptr(), i++, object.inc_ref().ptr());
    }
    clauses.append(list);
  });
  return nb::make_tuple(clauses, top);
}

// Calls `add(solver, clause)` for each clause, going round from `start`, a fraction of the way in.
// One object for each literal saves making millions.
void feed(Numbering &numbering, nb::callable add, nb::handle solver, double start) {
  Literals clauses = numbering.take_clauses();
  rotate_clauses(clauses, start);
  const bool is_large = clauses.size() > size_t(numbering.variable_count());
  std::vector<nb::object> objects(is_large ? slot_count(numbering.variable_count()) : 0);
  auto object_of = [&](Literal literal) -> nb::object {
    if (!is_large)
      return nb::int_(literal);
    nb::object &object = objects[slot(literal)];
    return object.is_valid() ? object : object = nb::int_(literal);
  };
  for_each_clause(clauses, [&](std::span<const Literal> clause) {
    nb::object tuple = nb::steal(PyTuple_New(Py_ssize_t(clause.size())));
    if (!tuple.is_valid())
      throw nb::python_error();
    for (size_t i = 0; i < clause.size(); ++i)
      PyTuple_SET_ITEM(tuple.ptr(), Py_ssize_t(i), object_of(clause[i]).release().ptr());
    add(solver, tuple);
  });
}

void bind_formula(nb::module_ &module) {
  nb::class_<Cnf>(module, "Cnf")
      .def(nb::init<int, const Literals &, int64_t>())
      .def("fresh", &Cnf::fresh, nb::arg("count") = 1)
      .def("add", [](Cnf &cnf, const Literals &clause) { cnf.add(clause); })
      .def("add_chain",
           [](Cnf &cnf, const Literals &chain) {
             for (size_t i = 1; i < chain.size(); ++i)
               cnf.add({-chain[i - 1], chain[i]});
           })
      .def("add_conjunctions",
           [](Cnf &cnf, const Literals &results, const Literals &left, const Literals &right) {
             for (size_t i = 0; i < results.size(); ++i) {
               cnf.add({-results[i], left.at(i)});
               cnf.add({-results[i], right.at(i)});
               cnf.add({results[i], -left[i], -right[i]});
             }
           })
      .def("value", &Cnf::value)
      .def("count_used_variables",
           [](const Cnf &cnf) {
             Numbering numbering(cnf);
             numbering.take_clauses();
             return numbering.variable_count();
           })
      .def("clauses",
           [](const Cnf &cnf) {
             std::vector<Literals> clauses;
             for_each_clause(cnf.buffer(),
                             [&](auto lits) { clauses.emplace_back(lits.begin(), lits.end()); });
             return clauses;
           })
      .def("check_room", &Cnf::check_room)
      .def("renamed_clauses", &renamed_clauses)
      .def("is_satisfied_by",
           [](const Cnf &cnf, nb::bytearray truths) {
             return cnf.is_satisfied_by(
                 {static_cast<const uint8_t *>(truths.data()), truths.size()});
           })
      .def_prop_ro("variable_count", &Cnf::variable_count)
      .def_prop_ro("has_empty_clause", &Cnf::has_empty_clause)
      .def_prop_ro("clause_count", &Cnf::clause_count);

  nb::class_<Numbering>(module, "Numbering")
      .def(nb::init<const Cnf &>(), nb::keep_alive<1, 2>())
      .def("feed", &feed, nb::arg("add"), nb::arg("solver"), nb::arg("start") = 0.0)
      .def("take_dimacs", [](Numbering &numbering) { return as_dimacs(numbering.take_clauses()); })
      .def("to_solver", &Numbering::to_solver)
      .def("from_solver", &Numbering::from_solver)
      .def("lookup", &Numbering::lookup)
      .def("lookup_all",
           [](const Numbering &numbering, Literals literals) {
             for (Literal &literal : literals)
               literal = numbering.lookup(literal);
             std::erase(literals, 0);
             return literals;
           })
      .def("truths", [](const Numbering &numbering,
                        const Literals &model) { return as_bytearray(numbering.truths(model)); })
      .def_prop_ro("variable_count", &Numbering::variable_count);

  nb::class_<Definitions>(module, "Definitions")
      .def(
          "__init__",
          [](Definitions *self, Cnf &cnf, const ClauseArray &clauses) {
            new (self) Definitions(cnf, as_span(clauses));
          },
          nb::keep_alive<1, 2>())
      .def("add_clauses",
           [](Definitions &definitions, const ClauseArray &clauses) {
             for_each_clause(as_span(clauses),
                             [&](auto clause) { definitions.add_clause(clause); });
           })
      .def("need",
           [](Definitions &definitions, const Literals &literals) { definitions.need(literals); })
      .def("is_needed", &Definitions::is_needed)
      .def("repair", [](const Definitions &definitions, nb::bytearray truths, Literal first,
                        Literal last) {
        definitions.repair({static_cast<uint8_t *>(truths.data()), truths.size()}, first, last);
      });

  nb::class_<Exclusions>(module, "Exclusions")
      .def(nb::init<Cnf &>(), nb::keep_alive<1, 2>())
      .def("learn_pairs", &Exclusions::learn_pairs)
      .def("learn_clique", &Exclusions::learn_clique)
      .def("post", &Exclusions::post)
      .def("enforce", &Exclusions::enforce);
}

void bind_sums(nb::module_ &module) {
  nb::class_<Mdd>(module, "Mdd")
      .def("__init__",
           [](Mdd *self, std::vector<std::tuple<Weights, Literals, bool>> tuples, Weights caps) {
             std::vector<Mdd::Layer> layers;
             for (auto &[weights, literals, ordered] : tuples)
               layers.push_back({std::move(weights), std::move(literals), ordered});
             new (self) Mdd(std::move(layers), caps);
           })
      .def("build", &Mdd::build)
      .def("encode", &Mdd::encode)
      .def("node",
           [](const Mdd &mdd, size_t index) {
             const Mdd::Node &node = mdd.nodes().at(index);
             std::vector<std::pair<Literal, int>> edges;
             for (size_t edge = node.first_edge; edge < node.last_edge; ++edge)
               edges.emplace_back(mdd.edges()[edge].literal, mdd.edges()[edge].child);
             return std::pair(node.layer, edges);
           })
      .def_prop_ro("node_count", [](const Mdd &mdd) { return mdd.nodes().size() - 2; })
      .def_prop_ro("edge_count", [](const Mdd &mdd) { return mdd.edges().size(); });

  module.def("add_ladders", [](Cnf &cnf, const LadderPair &a, const LadderPair &b, int64_t floor,
                               int64_t cap, bool two_way) {
    Ladder sum = add_ladders(cnf, {a.first, a.second}, {b.first, b.second}, floor, cap, two_way);
    return LadderPair(std::move(sum.weights), std::move(sum.literals));
  });
  module.def("bound_ladders", [](Cnf &cnf, const LadderPair &a, const LadderPair &b, int64_t bound,
                                 bool exceeds, Literal guard) {
    bound_ladders(cnf, {a.first, a.second}, {b.first, b.second}, bound, exceeds, guard);
  });
  module.def("merge_runs", &merge_runs);
  module.def("add_columns", &add_columns);
  module.def("post_at_most", &post_at_most);
  module.def("channel", &channel);
}

} // namespace

void bind_encoding(nb::module_ &module) {
  bind_formula(module);
  bind_sums(module);
}
