find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind 3 REQUIRED CONFIG)

# NOMINSIZE, as the linker compiles the whole simulator again with this target's options.
nanobind_add_module(steertwin_python NOMINSIZE NB_SUPPRESS_WARNINGS
  core/campaigns.cpp core/law.cpp core/module.cpp core/runs.cpp core/twin.cpp)
target_compile_options(nanobind-static PRIVATE -w)
target_link_libraries(steertwin_python PRIVATE steertwin_cli fmt::fmt nlohmann_json::nlohmann_json)
target_compile_definitions(steertwin_python PRIVATE STEERTWIN_VERSION="${PROJECT_VERSION}")
set_target_properties(steertwin_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY steertwin)
install(TARGETS steertwin_python DESTINATION steertwin COMPONENT python EXCLUDE_FROM_ALL)

# So that this build folder can go on PYTHONPATH.
file(GLOB modules CONFIGURE_DEPENDS steertwin/*.py)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/steertwin)
foreach(module ${modules})
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${CMAKE_CURRENT_BINARY_DIR}/steertwin/${name} SYMBOLIC)
endforeach()
