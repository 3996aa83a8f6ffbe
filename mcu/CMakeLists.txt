# firmware_core for a Cortex-M4F. It is a project of its own, as a CMake build has one compiler.
cmake_minimum_required(VERSION 3.25)
set(CMAKE_TOOLCHAIN_FILE ${CMAKE_CURRENT_LIST_DIR}/cortex-m4f.cmake)
project(steertwin_mcu LANGUAGES CXX ASM)
cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH root)

# The host's warnings and floating-point rules.
include(${root}/cmake/compiler.cmake)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
set(optimisation -O3 -ffunction-sections -fdata-sections)
set(cxx_options ${optimisation} -DNDEBUG -fno-exceptions -fno-rtti -fno-threadsafe-statics
                -Wdouble-promotion)
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:${cxx_options}>")
include_directories(${root})

add_subdirectory(${root}/firmware_core firmware_core)
target_compile_options(steertwin_firmware_core PRIVATE -flto)
# Reading these takes most of the time of each small file.
target_precompile_headers(steertwin_firmware_core PRIVATE <algorithm> <array> <cmath> <span>)

# The core is optimised as a whole, and once, so that each image holds the very code that the replay
# checks.
add_executable(firmware_core.o $<FILTER:$<TARGET_OBJECTS:steertwin_firmware_core>,EXCLUDE,gch$>)
set_target_properties(firmware_core.o PROPERTIES LINKER_LANGUAGE CXX)
target_link_options(firmware_core.o PRIVATE ${optimisation} -r -flto=auto -flinker-output=nolto-rel)

add_library(runtime OBJECT runtime/start.S runtime/memory.cpp)
# Or the compiler would turn these loops into calls to themselves.
set_source_files_properties(runtime/memory.cpp PROPERTIES
                            COMPILE_OPTIONS -fno-tree-loop-distribute-patterns)
add_library(board OBJECT board/main_loop.cpp board/mps2.cpp)
target_compile_options(board PRIVATE -fstack-usage)
add_library(replay OBJECT replay/meter.cpp replay/probes.S replay/replay.cpp replay/semihosting.cpp)

# Links NAME.elf, which starts at the function ENTRY.
function(steertwin_image name entry objects)
  set(core $<TARGET_FILE:firmware_core.o>)
  set(scripts ${PROJECT_SOURCE_DIR}/runtime/image.ld ${PROJECT_SOURCE_DIR}/runtime/forbidden.ld)
  add_executable(${name}.elf)
  target_link_libraries(${name}.elf PRIVATE runtime ${objects} ${core} gcc)
  set_target_properties(${name}.elf PROPERTIES LINK_DEPENDS "${core};${scripts}")
  list(TRANSFORM scripts PREPEND -T)
  target_link_options(${name}.elf PRIVATE -nostdlib ${scripts}
                      LINKER:--gc-sections,--fatal-warnings,--defsym=run_image=${entry})
endfunction()

foreach(platform fca_wk2 ford_u6 oscc_v1_1 oscc_v1_2)
  steertwin_image(${platform} run_${platform} board)
endforeach()
steertwin_image(replay run_replay replay)

# Nothing is left out of this one, so that the link's rules cover every module.
steertwin_image(whole_core run_fca_wk2 board)
target_link_options(whole_core.elf PRIVATE LINKER:--no-gc-sections)
