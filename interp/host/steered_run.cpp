#include "interp/host/steered_run.h"

#include "interp/tools/search/director.h"

namespace graft::interp::search {

void steer_this_process(Supervisor& supervisor) { threads::steering = new Director(supervisor); }

void end_steered_run(int status) {
  if (witness() != nullptr) Director::current().end_program(status);
}

}  // namespace graft::interp::search
