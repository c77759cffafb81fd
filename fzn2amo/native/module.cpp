#include "bindings.h"

NB_MODULE(_core, module) {
  bind_parameters(module);
  bind_engine(module);
  bind_search(module);
  bind_relaxation(module);
  bind_local_search(module);
  bind_annealing(module);
  bind_sequences(module);
  bind_detection(module);
  bind_encoding(module);
  bind_process(module);
  bind_scanner(module);
  bind_occurrences(module);
  bind_diagrams(module);
}
