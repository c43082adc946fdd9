# The installation can be moved as a whole: every path in it is relative.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/cusp)
set(fortran_sources ${CMAKE_INSTALL_DATADIR}/cusp/fortran)

install(TARGETS cusp EXPORT cusp-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/cusp DESTINATION ${CMAKE_INSTALL_LIBDIR} USE_SOURCE_PERMISSIONS)
install(FILES Bindings/c/cusp.h Bindings/c/cusp_mpi.h TYPE INCLUDE)
install(DIRECTORY Bindings/fortran/ DESTINATION ${fortran_sources} FILES_MATCHING PATTERN *.f90)

install(EXPORT cusp-targets NAMESPACE cusp:: DESTINATION ${package_folder})
configure_package_config_file(cmake/cusp-config.cmake.in package/cusp-config.cmake
  INSTALL_DESTINATION ${package_folder} PATH_VARS fortran_sources)
write_basic_package_version_file(package/cusp-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/package/cusp-config.cmake ${PROJECT_BINARY_DIR}/package/cusp-config-version.cmake
  cmake/cusp-fortran.cmake
  DESTINATION ${package_folder})

function(install_pkg_config package libraries include_suffix)
  file(RELATIVE_PATH prefix_from_pkgconfig /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
  configure_file(cmake/cusp.pc.in package/${package}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/${package}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

install_pkg_config(cusp -lcusp "")
if(CUSP_FORTRAN)
  install(TARGETS cusp_fortran)
  # In a folder of its own, since pkg-config drops -I/usr/include and gfortran does not look there.
  install(DIRECTORY ${PROJECT_BINARY_DIR}/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/cusp)
  install_pkg_config(cusp-fortran "-lcusp_fortran -lcusp" /cusp)
endif()

if(CUSP_PROGRAM)
  file(RELATIVE_PATH program_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/cusp/program)
  configure_file(cmake/cusp.sh.in package/cusp @ONLY)
  install(PROGRAMS ${PROJECT_BINARY_DIR}/package/cusp TYPE BIN)
endif()
