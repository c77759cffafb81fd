// The C++ side of fzn2amo/parameters, which has each one's default, range and reason.
#pragma once

#include <cstdint>

// Call these once, at namespace scope. Python fills in the value when it loads the module, and
// keeps it up to date. A name that its table lacks stops the import.
const int64_t &parameter(const char *name);
const double &real_parameter(const char *name);
