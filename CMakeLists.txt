cmake_minimum_required(VERSION 3.21)
project(graft VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "A Scheme in which a running parallel computation is a value")

option(GRAFT_COMMAND "Build the graft command, which needs readline" ${PROJECT_IS_TOP_LEVEL})
option(GRAFT_TESTS "Build the tests, which need Catch2 and the command" ${GRAFT_COMMAND})
option(GRAFT_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(GRAFT_STATIC "Link the command's libraries into it, where there are archives of them" ON)
option(GRAFT_MIMALLOC "Allocate with mimalloc, rather than with the C library" ON)
option(GRAFT_WERROR "Treat compiler warnings as errors" OFF)
option(GRAFT_FUZZ "Build the libFuzzer target, which needs clang" OFF)
set(GRAFT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as thread or address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of a release build" FORCE)
  endif()
elseif(NOT GRAFT_INSTALL)
  # The enclosing project builds only what it links.
  set(only_on_demand EXCLUDE_FROM_ALL)
endif()

include(cmake/Dependencies.cmake)
include(cmake/EmbedPrelude.cmake)
include(cmake/StaticLinking.cmake)
include(cmake/Targets.cmake)

add_subdirectory(runtime ${only_on_demand})
add_subdirectory(interp ${only_on_demand})

if(GRAFT_COMMAND)
  add_subdirectory(repl)
endif()

if(GRAFT_INSTALL)
  include(cmake/Install.cmake)
endif()

if(GRAFT_COMMAND AND GRAFT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(GRAFT_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
