# Each sample checks its own answer, and so is also a test.
set(flower_mesh ${CMAKE_CURRENT_SOURCE_DIR}/flower/flower.msh)

add_executable(flower_c flower/flower.c)
target_link_libraries(flower_c cusp::cusp m)
add_test(NAME flower_c COMMAND flower_c ${flower_mesh})

if(CUSP_FORTRAN)
  add_executable(flower_fortran flower/flower.f90)
  target_link_libraries(flower_fortran cusp::fortran)
  add_test(NAME flower_fortran COMMAND flower_fortran ${flower_mesh})

  add_executable(immersed_interface
    immersed_interface/examples.f90 immersed_interface/linear_systems.f90 immersed_interface/iim.f90
    immersed_interface/network.f90 immersed_interface/main.f90)
  target_link_libraries(immersed_interface cusp::fortran)
  add_test(NAME immersed_interface COMMAND immersed_interface)
endif()
