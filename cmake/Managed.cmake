# The target "managed": all that the .NET SDK builds, laid out in lib/cusp as it is installed.
find_program(DOTNET dotnet HINTS ENV DOTNET_ROOT DOC "The .NET 10 SDK's dotnet command" REQUIRED)

if(NOT CUSP_TORCH MATCHES "^(none|cpu|cuda|installed)$")
  message(FATAL_ERROR "CUSP_TORCH is \"${CUSP_TORCH}\". It must be none, cpu, cuda or installed.")
endif()
if(NOT CUSP_LEVELS MATCHES "^v[234](;v[234])*$")
  message(FATAL_ERROR "CUSP_LEVELS is \"${CUSP_LEVELS}\". It must be a list of v2, v3 and v4.")
endif()

set(folder ${PROJECT_BINARY_DIR}/lib/cusp)
set(work ${PROJECT_BINARY_DIR}/managed)
# The analyzers run in ./build.sh test. A newer SDK's must not stop a user's build.
set(publish ${DOTNET} publish --configuration Release --verbosity quiet -nodeReuse:false
  -p:RunAnalyzers=false -p:CuspTorch=${CUSP_TORCH})

# The steps share the projects' obj folders, so they are one command and run in turn.
set(steps COMMAND ${CMAKE_COMMAND} -E rm -rf ${folder} COMMAND ${CMAKE_COMMAND} -E make_directory ${folder})
foreach(level ${CUSP_LEVELS})
  list(APPEND steps
    COMMAND ${CMAKE_COMMAND} -E echo "Compiling the engine for x86-64-${level}"
    COMMAND ${publish} Native/Engine -p:IlcInstructionSet=x86-64-${level} --output ${work}/${level}
    COMMAND ${CMAKE_COMMAND} -E copy ${work}/${level}/Cusp.Native.so ${folder}/engine-x86-64-${level}.so)
endforeach()
if(NOT CUSP_TORCH STREQUAL "none")
  list(APPEND steps COMMAND ${publish} Managed/Libtorch --output ${folder}/torch)
endif()
if(CUSP_PROGRAM)
  list(APPEND steps
    COMMAND ${CMAKE_COMMAND} -E echo "Compiling the cusp program"
    COMMAND ${publish} Managed/Cusp.Cli --runtime linux-x64 --no-self-contained --output ${folder}/program)
  set(program_folder ../lib/cusp/program)
  configure_file(cmake/cusp.sh.in bin/cusp @ONLY)
endif()

file(GLOB_RECURSE sources Managed/*.cs Managed/*.csproj Managed/*.props Native/*.cs Native/*.csproj)
list(FILTER sources EXCLUDE REGEX "/(Managed|Native)/[^/]+/(bin|obj)/")
add_custom_command(
  OUTPUT ${work}/stamp
  ${steps}
  COMMAND ${CMAKE_COMMAND} -E touch ${work}/stamp
  DEPENDS ${sources} Directory.Build.props ${work}/choices
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Building with the .NET SDK"
  USES_TERMINAL VERBATIM)
file(CONFIGURE OUTPUT ${work}/choices CONTENT "${CUSP_LEVELS} ${CUSP_TORCH} ${CUSP_PROGRAM} ${sources}")
add_custom_target(managed DEPENDS ${work}/stamp)
