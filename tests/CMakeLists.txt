# The tests labelled "concurrent" are those that CI runs under the sanitizers too.
set(GRAFT_TEST_SEEDS 20 CACHE STRING "How many seeded schedules the concurrent scripts run under")

find_package(Catch2 2.13 REQUIRED)
if(NOT TARGET Catch2::Catch2WithMain)
  # Debian ships this compiled, which saves every build a good ten seconds.
  file(CONFIGURE OUTPUT catch_main.cpp
       CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(catch_main STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  add_library(Catch2::Catch2WithMain ALIAS catch_main)
  target_link_libraries(catch_main PUBLIC Catch2::Catch2)
endif()

# Sets `variable` to a program that runs `target`: itself, or else a script that emulates it.
function(graft_runnable variable target)
  set(${variable} $<TARGET_FILE:${target}> PARENT_SCOPE)
  if(CMAKE_CROSSCOMPILING AND CMAKE_CROSSCOMPILING_EMULATOR)
    set(script ${PROJECT_BINARY_DIR}/emulated/${target})
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
    get_target_property(folder ${target} RUNTIME_OUTPUT_DIRECTORY)
    if(NOT folder)
      get_target_property(folder ${target} BINARY_DIR)
    endif()
    file(WRITE ${script} "#!/bin/sh\nexec '${emulator}' '${folder}/${target}' \"$@\"\n")
    file(CHMOD ${script} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
    set(${variable} ${script} PARENT_SCOPE)
  endif()
endfunction()

# graft_add_test(NAME [CONCURRENT] [ENVIRONMENT VARIABLE=VALUE...] COMMAND ...)
function(graft_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test CONCURRENT "" "ENVIRONMENT;COMMAND")
  # CMake emulates the command, but not a program that is among its arguments.
  if(test_COMMAND MATCHES "\\$<TARGET_FILE:([a-z_0-9]+)>")
    graft_runnable(program ${CMAKE_MATCH_1})
    string(REPLACE ${CMAKE_MATCH_0} ${program} test_COMMAND "${test_COMMAND}")
  endif()
  add_test(NAME ${name} COMMAND ${test_COMMAND} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_ENVIRONMENT}" SKIP_RETURN_CODE 77 TIMEOUT 900)
  if(test_CONCURRENT)
    set_tests_properties(${name} PROPERTIES LABELS concurrent)
  endif()
endfunction()

# Builds every source of tests/FOLDER into FOLDER_tests, with the libraries that follow.
function(graft_add_unit_tests folder)
  cmake_parse_arguments(PARSE_ARGV 1 test CONCURRENT "" "")
  graft_sources(sources ${folder}/*.cpp)
  add_executable(${folder}_tests ${sources})
  graft_configure(${folder}_tests)
  graft_precompile(${folder}_tests)
  target_precompile_headers(${folder}_tests PRIVATE precompiled.h)
  # Optimising test code takes far longer than it saves.
  target_compile_options(${folder}_tests PRIVATE -O0)
  target_link_libraries(${folder}_tests PRIVATE Catch2::Catch2WithMain ${test_UNPARSED_ARGUMENTS})
  if(test_CONCURRENT)
    add_dependencies(concurrent_tests ${folder}_tests)
    set(mark CONCURRENT)
  endif()
  graft_add_test(${folder} ${mark} COMMAND ${folder}_tests)
endfunction()

# Builds all that the concurrent tests need.
add_custom_target(concurrent_tests)
add_dependencies(concurrent_tests graft)

graft_add_unit_tests(interp graft::interp fmt::fmt graft::gmp)
graft_add_unit_tests(embedding CONCURRENT graft::interp)
graft_add_unit_tests(runtime CONCURRENT graft::runtime)
graft_add_unit_tests(oracle graft_semantics graft::interp)
# That one keeps two cores busy, and needs its searches to end in time.
set_tests_properties(oracle PROPERTIES PROCESSORS 2)
graft_sources(oracle_sources oracle/*.cpp)
list(FILTER oracle_sources EXCLUDE REGEX "_test\\.cpp$")
set_source_files_properties(${oracle_sources} PROPERTIES
  COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON)

# These look for a fault of optimised code. The flag makes x86-64 keep addresses as AArch64 does.
set(options -O2)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  list(APPEND options -mno-tls-direct-seg-refs)
endif()
set_source_files_properties(runtime/fiber_test.cpp interp/object/current_mutator_test.cpp
  PROPERTIES COMPILE_OPTIONS "${options}" SKIP_PRECOMPILE_HEADERS ON)

if(GRAFT_CHECKS_JUMPS AND NOT CMAKE_CROSSCOMPILING)
  graft_add_test(toolchain/jumps COMMAND tests/toolchain/jumps ${CMAKE_CXX_COMPILER})
endif()

graft_add_unit_tests(command util)
target_compile_definitions(command_tests PRIVATE GRAFT_DOCS="${PROJECT_SOURCE_DIR}/docs")
graft_runnable(command graft)
foreach(tests IN ITEMS command_tests oracle_tests)
  add_dependencies(${tests} graft)
  target_compile_definitions(${tests} PRIVATE GRAFT_COMMAND="${command}")
endforeach()

add_executable(resumable_search ${PROJECT_SOURCE_DIR}/examples/resumable_search.cpp)
graft_configure(resumable_search)
target_link_libraries(resumable_search PRIVATE graft::runtime)
graft_add_test(examples/resumable_search COMMAND resumable_search)

add_executable(embedding ${PROJECT_SOURCE_DIR}/examples/embedding.cpp)
graft_configure(embedding)
target_link_libraries(embedding PRIVATE graft::interp)
graft_add_test(examples/embedding COMMAND embedding)
set_tests_properties(examples/embedding PROPERTIES PASS_REGULAR_EXPRESSION
  "^total: 900\nprice-of: we do not sell caviar\non sale: jam\non sale: scone\non sale: tea\n$")

# The target `reference` regenerates the page, and the test checks that it is current.
set(reference ${PROJECT_SOURCE_DIR}/docs/reference.md)
add_executable(write_reference write_reference.cpp)
graft_configure(write_reference)
target_link_libraries(write_reference PRIVATE graft::interp)
add_custom_target(reference COMMAND write_reference > ${reference})
graft_add_test(reference COMMAND sh -c [["$0" | diff "$1" -]] $<TARGET_FILE:write_reference>
               ${reference})

include(ScriptTests.cmake)

# Each C++ block of the docs is a program, with what it prints in a comment.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set(count 0)
foreach(path IN LISTS pages)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} page)
  while(page MATCHES "```cpp\n([^`]*// ([^\n]*)\n}\n)```(.*)")
    math(EXPR count "${count} + 1")
    set(program "${CMAKE_MATCH_1}")
    set(printed "${CMAKE_MATCH_2}")
    set(page "${CMAKE_MATCH_3}")
    file(CONFIGURE OUTPUT docs_example_${count}.cpp CONTENT "@program@" @ONLY)
    add_executable(docs_example_${count} ${CMAKE_CURRENT_BINARY_DIR}/docs_example_${count}.cpp)
    graft_configure(docs_example_${count})
    target_compile_options(docs_example_${count} PRIVATE -O0)
    target_link_libraries(docs_example_${count} PRIVATE graft::interp)
    graft_add_test(docs/cpp-${count} COMMAND sh -c [[found=$("$0") && test "$found" = "$1"]]
                   $<TARGET_FILE:docs_example_${count}> "${printed}")
  endwhile()
endforeach()

graft_add_test(docs COMMAND tests/docs/run $<TARGET_FILE:graft>)
graft_add_test(docs/wrong COMMAND tests/docs/run $<TARGET_FILE:graft> tests/docs/wrong.md)
set_tests_properties(docs/wrong PROPERTIES PASS_REGULAR_EXPRESSION "\n0 passed, 13 failed, 0 not run")
graft_add_test(docs/paths COMMAND tests/docs/paths docs/papers.md)
graft_add_test(bench COMMAND bench/run --check --graft $<TARGET_FILE:graft>)

if(GRAFT_INSTALL AND PROJECT_IS_TOP_LEVEL AND NOT GRAFT_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  foreach(way deb find-package fetch-content)
    graft_add_test(package/${way} ENVIRONMENT CXX=${CMAKE_CXX_COMPILER}
                   COMMAND tests/package/run ${PROJECT_BINARY_DIR} ${way})
  endforeach()
  # Both write the build folder's lists of installed files.
  set_tests_properties(package/deb package/find-package PROPERTIES RESOURCE_LOCK manifest)
endif()
