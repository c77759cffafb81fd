cmake_minimum_required(VERSION 3.18...3.31)
project(fzn2amo LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
option(FZN2AMO_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(FZN2AMO_CHECKS "Check the invariants of the C++ code" OFF)

if(MSVC)
  message(FATAL_ERROR "fzn2amo needs 128-bit integers, which MSVC lacks. See docs/install.md.")
endif()

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS fzn2amo/native/*.cpp)
nanobind_add_module(_core NOMINSIZE ${sources})
target_include_directories(_core PRIVATE fzn2amo/native)
target_link_libraries(_core PRIVATE Threads::Threads)
target_compile_options(_core PRIVATE -Wall -Wextra)
# Fused multiplication, the default on ARM, rounds differently, and a seed would give another search.
target_compile_options(_core PRIVATE -ffp-contract=off)

# Propagation runs through many small functions in different files, which this lets GCC inline.
include(CheckIPOSupported)
check_ipo_supported(RESULT has_link_time_optimisation)
if(has_link_time_optimisation AND SKBUILD AND NOT MINGW)
  set_property(TARGET _core PROPERTY INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
endif()

if(MINGW)
  target_link_options(_core PRIVATE -static) # or the wheel would need MinGW's DLLs
endif()

if(FZN2AMO_CHECKS OR FZN2AMO_SANITIZE)
  target_compile_definitions(_core PRIVATE FZN2AMO_CHECKS)
endif()

if(FZN2AMO_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_core PRIVATE ${sanitizers} -g -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()

install(TARGETS _core LIBRARY DESTINATION fzn2amo/native)
install(DIRECTORY mznlib DESTINATION fzn2amo)
