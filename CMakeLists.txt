cmake_minimum_required(VERSION 3.20)

file(STRINGS Directory.Build.props version_line REGEX "<Version>")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(CuspInterop VERSION ${version} LANGUAGES C)

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux" OR NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  message(FATAL_ERROR "The native library is for Linux on x86-64. Elsewhere, use the C# library or the dotnet tool.")
endif()

set(CUSP_LEVELS "v2;v3;v4" CACHE STRING "The x86-64 levels to build an engine for: v2 (portable), v3 (AVX2), v4 (AVX-512)")
set(CUSP_TORCH none CACHE STRING "The libtorch of the torch back end: none, cpu, cuda, or installed for your own")
set_property(CACHE CUSP_TORCH PROPERTY STRINGS none cpu cuda installed)
option(CUSP_PROGRAM "Build the cusp program" ON)
option(CUSP_FORTRAN "Build the Fortran module, if there is a compiler" ON)
option(CUSP_SAMPLES "Build the samples" ON)
option(CUSP_TESTS "Build the tests of the C and Fortran interfaces" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_C_STANDARD 11)

if(CUSP_FORTRAN)
  include(CheckLanguage)
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
  else()
    message(STATUS "No Fortran compiler: the Fortran module is left as source")
    set(CUSP_FORTRAN OFF)
  endif()
endif()

# Warnings stop the project's own test build, but not a user's build with a newer compiler.
add_compile_options(
  "$<$<OR:$<COMPILE_LANGUAGE:C>,$<COMPILE_LANG_AND_ID:Fortran,GNU>>:-Wall;-Wextra;$<$<BOOL:${CUSP_TESTS}>:-Werror>>")

include(cmake/Managed.cmake)

file(GLOB front_sources CONFIGURE_DEPENDS Native/Front/*.c)
add_library(cusp SHARED ${front_sources})
add_library(cusp::cusp ALIAS cusp)
add_dependencies(cusp managed)
find_package(Threads REQUIRED)
target_compile_definitions(cusp PRIVATE _GNU_SOURCE)
target_include_directories(cusp PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/Bindings/c>)
target_link_libraries(cusp PRIVATE m Threads::Threads ${CMAKE_DL_LIBS})
# The runtime cannot be unloaded, and it calls back into this library.
target_link_options(cusp PRIVATE LINKER:-z,nodelete)
set_target_properties(cusp PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} C_VISIBILITY_PRESET hidden)

include(cmake/cusp-fortran.cmake)
if(CUSP_FORTRAN)
  cusp_add_fortran_module(${PROJECT_SOURCE_DIR}/Bindings/fortran ${PROJECT_BINARY_DIR}/include)
endif()

include(cmake/Install.cmake)

if(CUSP_TESTS)
  enable_testing()
  add_subdirectory(tests/native)
endif()
if(CUSP_SAMPLES)
  add_subdirectory(samples)
endif()
