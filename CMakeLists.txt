cmake_minimum_required(VERSION 3.25)
project(steertwin VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A deterministic simulator for steer-by-wire modules on CAN")

option(STEERTWIN_TESTS "Build the tests and the benchmarks" ON)
option(STEERTWIN_PYTHON "Build the Python extension, which needs nanobind" OFF)
option(STEERTWIN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(STEERTWIN_FUZZ "Build the libFuzzer targets, which needs Clang" OFF)

include(cmake/compiler.cmake)
# A newer compiler's warnings must not stop an installation.
set(CMAKE_COMPILE_WARNING_AS_ERROR ${STEERTWIN_TESTS})
# The program and the shared libraries have their objects in common. With hidden symbols, position
# independence costs the program nothing.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(fmt 9 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(LIBDEFLATE deflate REQUIRED)

add_subdirectory(bus)
add_subdirectory(firmware_core)
add_subdirectory(models)
add_subdirectory(spec)
add_subdirectory(sim)
add_subdirectory(reports)
add_subdirectory(cli)
add_subdirectory(examples)
if(STEERTWIN_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/install.cmake)

if(STEERTWIN_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
