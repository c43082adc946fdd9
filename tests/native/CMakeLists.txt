# Real host programs. Each takes the name of one test, and runs it in a process of its own.
find_package(OpenMP REQUIRED)
find_package(MPI REQUIRED)
set(mesh ${PROJECT_SOURCE_DIR}/samples/flower/flower.msh)
configure_file(../fixtures/version-2/line-bars.cusp line-bars.cusp COPYONLY)

function(add_host name library)
  cmake_parse_arguments(PARSE_ARGV 2 host "" "" "SOURCES;TESTS;LAUNCHER")
  add_executable(${name} ${host_SOURCES})
  target_link_libraries(${name} ${library} m)
  target_compile_definitions(${name} PRIVATE _GNU_SOURCE)
  set_target_properties(${name} PROPERTIES Fortran_MODULE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${name}_modules)
  foreach(test ${host_TESTS})
    add_test(NAME ${name}.${test} COMMAND ${host_LAUNCHER} $<TARGET_FILE:${name}> ${test} ${mesh})
    set_tests_properties(${name}.${test} PROPERTIES TIMEOUT 240)
  endforeach()
endfunction()

add_host(c_interface cusp::cusp SOURCES interface.c checks.c
  TESTS handles structs older_structs bad_input callbacks progress mesh_arrays files_and_reports error_bars)
add_host(c_conditions cusp::cusp SOURCES conditions.c checks.c
  TESTS refusals electrode_and_film tensor source_in_open_space matrices)
add_host(c_release_1_0 cusp::cusp SOURCES release_1_0.c TESTS runs)
add_host(c_guest cusp::cusp SOURCES guest.c checks.c
  TESTS floating_point signals locale thread_limit omp_num_threads affinity silence fork fork_while_solving cycles)
target_link_libraries(c_guest Threads::Threads)

add_host(fortran_interface cusp::fortran SOURCES checks.f90 interface.f90
  TESTS data bad_input mesh_arrays point_clouds grids level_set_grid files_and_reports error_bars own_points)
add_host(fortran_conditions cusp::fortran SOURCES checks.f90 conditions.f90
  TESTS refusals electrode_and_film sources_in_open_space matrices)
add_host(fortran_guest cusp::fortran SOURCES checks.f90 guest.f90 TESTS traps openmp)
target_link_libraries(fortran_guest OpenMP::OpenMP_Fortran)
target_compile_options(fortran_guest PRIVATE -ffpe-trap=invalid,zero,overflow)

set(mpirun ${MPIEXEC_EXECUTABLE} --allow-run-as-root --oversubscribe --mca btl self,vader -n 2)
add_host(c_mpi cusp::cusp SOURCES mpi.c checks.c LAUNCHER ${mpirun} TESTS shared_solve bad_rank)
target_link_libraries(c_mpi MPI::MPI_C)
add_host(fortran_mpi cusp::fortran SOURCES checks.f90 mpi.f90 ${PROJECT_SOURCE_DIR}/Bindings/fortran/cusp_mpi.f90
  LAUNCHER ${mpirun} TESTS shared_solve)
target_link_libraries(fortran_mpi MPI::MPI_Fortran)

# A locale with a decimal comma, made here so that the system's own are left alone.
add_test(NAME make_locale COMMAND localedef -i de_DE -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/de_DE)
set_tests_properties(make_locale PROPERTIES FIXTURES_SETUP locale)
set_tests_properties(c_guest.locale PROPERTIES FIXTURES_REQUIRED locale ENVIRONMENT LOCPATH=${CMAKE_CURRENT_BINARY_DIR})
