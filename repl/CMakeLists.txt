# readline is under the GPL, so only the command links it.
graft_find_library(readline readline/readline.h)

graft_sources(sources *.cpp)
add_executable(graft ${sources})
graft_configure(graft)
set_target_properties(graft PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(graft PRIVATE graft::interp graft::runtime)
if(GRAFT_STATIC AND NOT GRAFT_SANITIZE)
  graft_link_statically(graft)
endif()
target_link_libraries(graft PRIVATE graft::readline fmt::fmt)
