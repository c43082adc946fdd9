# Adds cusp::fortran. An installation's users compile it too, since a .mod file suits only the compiler that wrote it.
function(cusp_add_fortran_module source_folder module_folder)
  set(sources
    cusp_c_types.f90 cusp_c_functions.f90 cusp_basics.f90 cusp_fields.f90 cusp_geometries.f90 cusp_problems.f90
    cusp_solutions.f90 cusp_evaluation.f90 cusp_solving.f90 cusp_matrices.f90 cusp.f90)
  list(TRANSFORM sources PREPEND ${source_folder}/)
  add_library(cusp_fortran STATIC ${sources})
  add_library(cusp::fortran ALIAS cusp_fortran)
  set_target_properties(cusp_fortran PROPERTIES Fortran_MODULE_DIRECTORY ${module_folder} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(cusp_fortran INTERFACE $<BUILD_INTERFACE:${module_folder}>)
  target_link_libraries(cusp_fortran PUBLIC cusp::cusp)
  # Local variables must be on the stack, for callers with threads.
  target_compile_options(cusp_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-frecursive>)
endfunction()
