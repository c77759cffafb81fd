#include "engine/conversions.h"
#include "engine/search/exchange.h"
#include "engine/search/search.h"

void bind_search(nb::module_ &module) {
  nb::class_<Adviser>(module, "Adviser");

  nb::class_<Exchange>(module, "Exchange")
      .def(nb::init<Engine &, Var>(), nb::keep_alive<1, 2>())
      .def("take",
           [](Exchange &exchange) {
             const auto [batch, count] = exchange.take();
             return std::pair(nb::bytes(batch.data(), batch.size() * sizeof(int64_t)), count);
           })
      .def("receive", [](Exchange &exchange, const nb::bytes &data) {
        Exchange::Batch batch(data.size() / sizeof(int64_t));
        std::copy_n(data.c_str(), batch.size() * sizeof(int64_t),
                    reinterpret_cast<char *>(batch.data()));
        return exchange.receive(batch);
      });

  nb::class_<Search>(module, "Search")
      .def(nb::init<Engine &, uint64_t>(), nb::keep_alive<1, 2>())
      .def("run", [](Search &search, int64_t work,
                     int64_t conflicts) { return int(search.run(work, conflicts)); })
      .def("assume",
           [](Search &search, const std::vector<FactPair> &assumptions,
              const std::vector<FactPair> &held, int slips) {
             search.assume(converted(assumptions, as_fact), converted(held, as_fact), slips);
           })
      .def("add_branching",
           [](Search &search, const std::vector<OperandTuple> &operands, int pick, int value) {
             search.add_branching({converted(operands, as_operand), {}, Pick(pick), Try(value)});
           })
      .def("add_set_branching",
           [](Search &search, const std::vector<AtomPairs> &sets, int pick, int value) {
             auto as_set = [&](const auto &members) { return converted(members, as_atom); };
             search.add_branching({{}, converted(sets, as_set), Pick(pick), Try(value)});
           })
      .def("set_restarts",
           [](Search &search, int kind, int64_t scale, double base) {
             search.set_restarts(Search::Restarts(kind), scale, base);
           })
      .def("prefer", [](Search &search,
                        const Literals &literals) { search.prefer(converted(literals, as_lit)); })
      .def("keep_low", &Search::keep_low)
      .def("exclude", &Search::exclude)
      .def_rw("uses_activity", &Search::uses_activity)
      .def_rw("follows_best", &Search::follows_best)
      .def_rw("adviser", &Search::adviser, nb::arg().none())
      .def_ro("core", &Search::core);
}
