# What graft's libraries are built on. scripts/setup installs it on Debian, and
# graft-config.cmake.in finds it again for the users of an installed graft.
include(${CMAKE_CURRENT_LIST_DIR}/FindLibrary.cmake)

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED CONFIG COMPONENTS context)
find_package(fmt REQUIRED)

graft_find_library(gmp gmp.h)
graft_find_library(unistring unistr.h)
if(GRAFT_MIMALLOC)
  graft_find_library(mimalloc mimalloc.h)
endif()
