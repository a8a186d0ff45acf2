# What 'cmake --install' and CPack's Debian package carry.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set_target_properties(imbibe PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON) # finds a site's deal.II
install(TARGETS imbibe)
install(PROGRAMS ${PROJECT_BINARY_DIR}/imbibe-plot ${PROJECT_BINARY_DIR}/imbibe-paraview TYPE BIN)
install(DIRECTORY prm DESTINATION share/imbibe)
install(FILES source/tools/paraview_scene.py DESTINATION share/imbibe/tools)
install(DIRECTORY source/tools/imbibe DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)
install(FILES README.md TYPE DOC)
install(DIRECTORY doc TYPE DOC FILES_MATCHING PATTERN *.md PATTERN *.png PATTERN scripts EXCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/imbibe)
target_include_directories(imbibe_library SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
target_compile_features(imbibe_library PUBLIC cxx_std_17)
set_target_properties(imbibe_library PROPERTIES EXPORT_NAME imbibe)
install(TARGETS imbibe_library EXPORT imbibeTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT imbibeTargets NAMESPACE imbibe:: DESTINATION ${package_folder})
configure_package_config_file(source/imbibeConfig.cmake.in imbibeConfig.cmake INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(imbibeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/imbibeConfig.cmake ${PROJECT_BINARY_DIR}/imbibeConfigVersion.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The imbibe maintainers")
set(CPACK_PACKAGE_DESCRIPTION "The program links GSL (GPL-3 or later) and p4est (GPL-2 or later). Whoever passes it on must
do so under version 3 of the GNU General Public License, with the source. See doc/cluster.md.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3-matplotlib")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "paraview, python3-paraview, libdeal.ii-dev")
include(CPack)
