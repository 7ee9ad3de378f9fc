# readline is under the GPL, so only the command links it.
graft_find_library(readline readline/readline.h)

# The label semantics, which the tests link too.
graft_sources(semantics semantics/*.cpp)
add_library(graft_semantics STATIC ${semantics})
graft_configure(graft_semantics)
target_link_libraries(graft_semantics PUBLIC Boost::headers)

graft_sources(sources *.cpp)
list(REMOVE_ITEM sources ${semantics})
add_executable(graft ${sources})
graft_configure(graft)
set_target_properties(graft PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(graft PRIVATE graft_semantics graft::interp graft::runtime)
if(GRAFT_STATIC AND NOT GRAFT_SANITIZE)
  graft_link_statically(graft)
endif()
target_link_libraries(graft PRIVATE graft::readline fmt::fmt)
