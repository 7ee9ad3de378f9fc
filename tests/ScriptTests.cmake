# Registers examples/ and each folder of scheme-tests/, in every mode that it is run in.

# These are not about threads, and run in one mode. Every other folder runs in all modes.
set(sequential_folders data errors limits numbers syntax trampoline)
# These are about concurrency, and run under many seeds and under the sanitizers too.
set(concurrent_folders concurrency control engines literal papers stopping stress vproc)

# graft_add_scripts(NAME FLAGS [CONCURRENT] [LIGHT] FOLDER...), where LIGHT skips heavy tests.
function(graft_add_scripts name flags)
  cmake_parse_arguments(PARSE_ARGV 2 scripts "CONCURRENT;LIGHT" "" "")
  graft_add_test(${name} ENVIRONMENT "GRAFT_FLAGS=${flags}"
                 COMMAND scheme-tests/run $<TARGET_FILE:graft> ${scripts_UNPARSED_ARGUMENTS})
  if(scripts_CONCURRENT)
    set_property(TEST ${name} PROPERTY LABELS concurrent)
  endif()
  if(scripts_LIGHT)
    set_property(TEST ${name} APPEND PROPERTY ENVIRONMENT GRAFT_SKIP_HEAVY=1)
  endif()
endfunction()

file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/scheme-tests/*/*)
list(FILTER entries EXCLUDE REGEX "^scheme-tests/fixture/")
set(folders examples)
foreach(entry IN LISTS entries)
  if(entry MATCHES "^(.*)/.*\\.scm$")
    list(APPEND folders ${CMAKE_MATCH_1})
  elseif(NOT IS_DIRECTORY ${PROJECT_SOURCE_DIR}/${entry} AND entry MATCHES "^[^/]*/([^.]*)$")
    # A file with no suffix is a program that tests the graft that it is given.
    graft_add_test(${CMAKE_MATCH_1} COMMAND ${entry} $<TARGET_FILE:graft>)
  endif()
endforeach()
list(REMOVE_DUPLICATES folders)
set_tests_properties(explore/rate PROPERTIES RUN_SERIAL ON)

set(seeded_folders examples/papers)
foreach(folder IN LISTS folders)
  cmake_path(GET folder FILENAME name)
  set(mark "")
  if(name IN_LIST concurrent_folders)
    set(mark CONCURRENT)
    list(APPEND seeded_folders ${folder})
  endif()
  if(name IN_LIST sequential_folders)
    graft_add_scripts(${name}/default "" ${folder})
  else()
    graft_add_scripts(${name}/workers-1 "--workers 1" ${folder})
    graft_add_scripts(${name}/workers-2 "--workers 2" ${folder})
    graft_add_scripts(${name}/workers-4 "--workers 4" ${mark} ${folder})
    graft_add_scripts(${name}/eager "--workers 2 --eager" ${mark} ${folder})
  endif()
  graft_add_scripts(${name}/gc-stress "--workers 2 --gc-stress" ${mark} LIGHT ${folder})
endforeach()

foreach(seed RANGE 1 ${GRAFT_TEST_SEEDS})
  graft_add_scripts(seed/${seed} "--seed ${seed}" CONCURRENT LIGHT ${seeded_folders})
endforeach()
