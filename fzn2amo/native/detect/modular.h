#pragma once

#include <cstdint>
#include <utility>
#include <vector>

// Terms of a variable and a weight, over distinct variables, and what they add up to.
using Equation = std::pair<std::vector<std::pair<int, int>>, int>;

// Gaussian elimination modulo a small prime. No number is negative. It gives up after some work.
bool has_no_solution_modulo(std::vector<Equation> equations, int prime, int64_t work);
