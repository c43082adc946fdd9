# A user's project. The test copies the flower sample in beside it.
cmake_minimum_required(VERSION 3.20)
project(downstream LANGUAGES Fortran)

find_package(cusp 1.0 REQUIRED)
add_executable(flower flower.f90)
target_link_libraries(flower cusp::fortran)
