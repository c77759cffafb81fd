#include "bindings.h"

NB_MODULE(_core, module) {
  bind_detection(module);
  bind_encoding(module);
  bind_process(module);
  bind_scanner(module);
}
