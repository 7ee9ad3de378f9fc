#include "interp/host/main_thread.h"

#include "interp/control/deadlock.h"
#include "interp/machine/witness.h"

namespace graft::interp {

MainThread::MainThread(Context& context, std::function<void(int)> on_exit)
    : context_(context), on_exit_(std::move(on_exit)) {
  sem_init(&news_, 0, 0);
}

void MainThread::await_work() {
  if (witness() != nullptr) return context_.run_steered([&] { return is_working(); });
  while (is_working()) sem_wait(&news_);
}

void MainThread::end_main_work() {
  if (witness() != nullptr) witness()->note_status();
  work_ = 0;
  sem_post(&news_);
}

void MainThread::interrupt() {
  interrupted_ = true;
  context_.alert_machines();
  sem_post(&news_);
}

void MainThread::request_exit(int status) {
  if (witness() != nullptr) witness()->note_status();
  if (on_exit_) on_exit_(status);
  int none = no_exit;
  exit_status_.compare_exchange_strong(none, status);
  sem_post(&news_);
}

std::optional<int> MainThread::take_exit_status() {
  const int status = exit_status_.exchange(no_exit);
  return status == no_exit ? std::nullopt : std::optional(status);
}

void MainThread::on_standstill() {
  if (is_working()) raise_deadlock(context_, *thread_);
}

}  // namespace graft::interp
