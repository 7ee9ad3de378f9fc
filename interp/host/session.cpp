#include "interp/host/session.h"

#include <algorithm>
#include <cstdio>

#include "interp/builtins/control/evaluation.h"
#include "interp/builtins/system/system.h"
#include "interp/builtins/tables.h"
#include "interp/control/backtrace.h"
#include "interp/control/capture.h"
#include "interp/control/cleanups.h"
#include "interp/control/scheme_thread.h"
#include "interp/control/shared_work.h"
#include "interp/control/upcalls.h"
#include "interp/host/host_function.h"
#include "interp/host/nested_wait.h"
#include "interp/machine/host_segment.h"
#include "interp/machine/services.h"
#include "interp/os/names.h"
#include "interp/tools.h"
#include "interp/tools/primitives.h"
#include "interp/tools/profile.h"
#include "interp/tools/search/director.h"
#include "interp/tools/search/footprints.h"
#include "interp/tools/timeline.h"

namespace graft::interp {
namespace {

constexpr std::string_view control_library = "(graft private control)";
// Slices are counted in polls, and under gc_stress each poll costs a collection.
constexpr unsigned stress_slice = 200;

constexpr std::size_t least_stack = std::size_t{1} << 20;

std::string text_of(Value string) { return to_utf8(string.as<String>().view()); }

std::vector<std::string> texts_of(std::vector<std::string> os_names) {
  for (std::string& name : os_names) name = text_of_os_name(name);
  return os_names;
}

Expander::Settings expander_settings_for(const Options& options) {
  return {.library_path = texts_of(options.library_path),
          .late_library_path = texts_of(options.late_library_path),
          .features = texts_of(options.features),
          .encoding = options.encoding,
          .fold_case = options.fold_case,
          // Each run of a search would otherwise load them for itself.
          .looks_ahead = witness() != nullptr,
          .check_interrupt = &check_for_interrupt};
}

}  // namespace

Context::Settings Session::settings_for(const Options& options) {
  Context::Settings settings;
  settings.scheduler = {
      .workers = options.workers,
      .heartbeat = options.heartbeat,
      .slice = options.gc_stress ? std::min(options.slice, stress_slice) : options.slice,
      .seed = options.seed,
      .jitter_seed = options.jitter_seed,
      .observer = recording_.get()};
  settings.gc_stress = options.gc_stress;
  settings.max_memory = std::max(
      least_memory_limit, options.max_memory != 0 ? options.max_memory : default_memory_limit());
  // Frames are in the heap, and segments are counted only as depth. So deep recursion must meet
  // this limit first, which also leaves memory for its handler.
  settings.max_stack =
      std::clamp(options.max_stack != 0 ? options.max_stack : Options().max_stack, least_stack,
                 std::min(settings.max_memory / 3, Segment::largest_stack));
  if (options.profiler) settings.sampler = make_sampler(options.profiler->profile_);
  return settings;
}

Session::Session(const Options& options)
    : recording_(options.tracer ? options.tracer->timeline_->add_recording() : nullptr),
      main_(context_, options.on_exit),
      context_(settings_for(options), main_, control_upcalls()) {
  if (recording_) recording_->add_lanes(context_.scheduler().worker_count());
  const Context::Visit visit(context_);
  code_ = &CodeStore::current();
  const bool is_steered = witness() != nullptr;
  if (is_steered) search::Director::current().attach(context_);
  code_->open(expander_settings_for(options),
              {.eager = options.eager,
               .seeded = options.seed.has_value(),
               .watch = is_steered ? &search::variable_watch() : nullptr});
  for_each_primitive([&]<class Row>(const Row& primitive) {
    if constexpr (std::is_same_v<Row, Primitive>) {
      if (is_steered) return code_->define(search::watched(primitive));
    }
    code_->define(primitive);
  });
  set_command_line(options.command_line);
}

void Session::start() {
  Root steps = visit([&] {
    Root result(steps_of(code_->expander().require(control_library)));
    code_->find_hooks(control_library);
    return result;
  });
  context_.scheduler().start();
  while (visit([&] { return cdr(steps.get()).is_pair(); })) {
    call([&] { return make_list({body_of_library(car(steps.get()))}); });
    visit([&] {
      finish_library(car(steps.get()));
      steps.set(cdr(steps.get()));
    });
  }
}

bool Session::run_last_cleanups() {
  if (!visit([] { return Cleanups::current().has_had_any(); })) return true;
  return call([&] { return make_list({prelude_value("run-last-cleanups")}); }).as<bool>();
}

// The host's destructors may use Objects, so they run while the heap is still whole.
void Session::close() {
  try {
    run_last_cleanups();
  } catch (const graft::Error& error) {
    std::fputs(error.what(), stderr);
  } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): an exit has nowhere to go.
  }
  context_.scheduler().close();
  visit([&] {
    control::Tree::destroy_all(context_.scheduler());
    for (Managed* object : context_.heap().managed_objects()) release_host_code(*object);
  });
  is_closed_ = true;
  context_.close();
}

const Handle& Session::checked(const conversion::Handle& handle) {
  if (handle == nullptr) throw std::logic_error("graft: this object has been moved from");
  return *handle;
}

Object Session::wrap(Value value) {
  return Object(std::make_shared<Handle>(Handle{shared_from_this(), Root(value)}));
}

Value Session::unwrap(const conversion::Handle& handle) const {
  if (checked(handle).session.get() != this) {
    throw std::invalid_argument("graft: this object belongs to another interpreter");
  }
  return handle->root.get();
}

Value Session::prelude_value(std::string_view name) {
  const std::lock_guard lock(code_->lock());
  return code_->expander().find_in_library(control_library, Symbol::intern(name))->cell.get();
}

Object Session::call(const std::function<Value()>& make_call) {
  HostSegment* host = HostSegment::current(context_);
  if (host == nullptr) return run_main_thread(make_call);
  const Root outcome = host->call_scheme(visit([&] {
    const Value call = make_call();
    return Root(make_list({prelude_value("call-for-host"), car(call), cdr(call)}));
  }));
  return visit([&] {
    if (car(outcome.get()).is_false()) throw error_for(cdr(outcome.get()));
    return wrap(cdr(outcome.get()));
  });
}

Object Session::run_main_thread(const std::function<Value()>& make_call) {
  if (context_.scheduler().is_closing()) {
    throw std::logic_error("graft: this interpreter is being destroyed");
  }
  const NestedWait wait(context_.scheduler());
  const std::lock_guard turn(main_thread_lock_);
  visit([&] { start_main_thread(Root(make_call())); });
  main_.await_work();
  return visit([&] { return conclude(*main_.thread()); });
}

// Mutexes and other threads know the main thread, so all work has the same one until it is killed.
void Session::start_main_thread(const Root& call) {
  const auto permit = await_permit();
  const FrozenTree& work = SchemeThread::work_for(call.get());
  if (main_.thread() == nullptr || main_.thread()->ended.is_open()) {
    main_.set_thread(make_managed<SchemeThread>(context_, work, Value::nil()));
    main_thread_.emplace(main_.thread()->value());
  }
  context_.heap().forget_overrun();
  main_.clear_interrupt();
  main_.begin_work();
  main_.thread()->start_anew(permit, work);
}

// The world may stop meanwhile.
control::Tree::Permit Session::await_permit() {
  for (threads::Backoff backoff;; context_.scheduler().relax(backoff)) {
    if (auto permit = control::Tree::try_permit(context_.scheduler())) return permit;
  }
}

Object Session::conclude(SchemeThread& thread) {
  const Value rest = take_unfinished_work(thread);
  const std::optional<int> status = main_.take_exit_status();
  main_.clear_interrupt();
  // An error of the program says more than the failure to write its output does.
  const bool has_failed = rest.is_false() && thread.outcome == SchemeThread::Outcome::raised;
  try {
    flush_all_ports();
  } catch (const Error&) {
    if (!has_failed) throw;
  }
  if (status) throw Exit(*status);
  if (rest.is_true()) {
    throw Interrupted(wrap(make_subcontinuation(
        rest.as<FrozenTree>().with_root(labels::plain, Value::boolean(false)), false)));
  }
  if (has_failed) throw error_for(thread.result);
  return wrap(thread.outcome == SchemeThread::Outcome::killed ? Value::unspecified()
                                                              : thread.result);
}

// Or #f. The host belongs to no tree, so nothing can keep it from pausing one.
Value Session::take_unfinished_work(SchemeThread& thread) {
  if (main_.main_work() == 0) return Value::boolean(false);
  const auto permit = await_permit();
  const Value rest =
      thread.pause(permit, true) ? thread.take_paused(permit) : Value::boolean(false);
  main_.end_main_work();
  return rest.is_true() ? without_shared_work(rest.as<FrozenTree>(), true).value() : rest;
}

graft::Error Session::error_for(Value failure) {
  const Value reports = cdr(failure);
  return {text_of(car(reports)), text_of(car(cdr(reports))), wrap(car(failure))};
}

void Session::throw_failure(Value raised) {
  const std::string report = describe_raised(raised, {});
  throw graft::Error(report, report, wrap(raised));
}

}  // namespace graft::interp
