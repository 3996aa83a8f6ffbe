set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow
  "$<$<COMPILE_LANGUAGE:CXX>:-Wold-style-cast;-Wnon-virtual-dtor;-Woverloaded-virtual>")

# Fused multiply-adds would make results depend on the processor. Without errno, a square root is
# one instruction with the same result.
# Without traps, a clamp needs no branch.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)

# The stepping path crosses many small files, which only the linker can inline.
include(CheckIPOSupported)
check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)

if(STEERTWIN_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
endif()

if(STEERTWIN_FUZZ)
  # The code is held to GCC's warnings, and Clang's of the same names differ.
  add_compile_options(-fsanitize=fuzzer-no-link -w)
endif()

# Reading the standard library takes a third of the time of a small file.
function(steertwin_precompile target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <chrono> <cmath> <functional> <memory> <optional> <span> <string> <variant>
    <vector> <fmt/format.h>)
endfunction()

# One layer of the architecture: a static library whose headers are named from the project's root.
function(steertwin_layer name)
  add_library(steertwin_${name} STATIC ${ARGN})
  target_include_directories(steertwin_${name} PUBLIC ${PROJECT_SOURCE_DIR})
endfunction()
