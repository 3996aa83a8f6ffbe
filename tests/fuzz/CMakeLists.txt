# Only the "fuzz" preset links these. In the others they are targets that nothing builds, which is
# enough for the linter to find their options.
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source ${sources})
  cmake_path(GET source STEM name)
  if(STEERTWIN_FUZZ)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()

  if(name STREQUAL log_fuzzer)
    target_link_libraries(${name} PRIVATE steertwin_bus fmt::fmt)
  else()
    target_link_libraries(${name} PRIVATE steertwin_sim fmt::fmt)
  endif()
endforeach()
