# What `cmake --install` and CPack give. The Python extension goes only into wheels.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

add_library(headers INTERFACE)
target_sources(headers INTERFACE FILE_SET HEADERS BASE_DIRS firmware_core/port FILES
  firmware_core/port/steertwin_controller.h firmware_core/port/steertwin_firmware.h)
target_include_directories(headers INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

set(data ${CMAKE_INSTALL_DATADIR}/steertwin)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/steertwin)
install(TARGETS steertwin headers EXPORT steertwin-targets FILE_SET HEADERS)
install(DIRECTORY parameters scenarios DESTINATION ${data})
install(DIRECTORY examples DESTINATION ${data} FILES_MATCHING
        PATTERN *.c PATTERN *.py PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

install(EXPORT steertwin-targets NAMESPACE steertwin:: DESTINATION ${config})
configure_package_config_file(cmake/steertwin-config.cmake.in steertwin-config.cmake
                              INSTALL_DESTINATION ${config} PATH_VARS data)
# What works with one release works with every later one.
write_basic_package_version_file(steertwin-config-version.cmake COMPATIBILITY AnyNewerVersion
                                 ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/steertwin-config.cmake
              ${PROJECT_BINARY_DIR}/steertwin-config-version.cmake DESTINATION ${config})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The steertwin authors")
set(CPACK_PACKAGE_DESCRIPTION "Runs steering firmware against a virtual CAN bus and a model of a car,
and judges scenarios and recorded logs against the specification.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
