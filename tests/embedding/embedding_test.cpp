#include <atomic>
#include <catch2/catch.hpp>
#include <cstdint>
#include <optional>
#include <thread>

#include "interp/interpreter.h"

namespace {

using Catch::Contains;
using graft::Interpreter;
using graft::Object;

graft::Options with_workers(unsigned count, bool gc_stress = false) {
  graft::Options options;
  options.workers = count;
  options.gc_stress = gc_stress;
  return options;
}

// (through thunk) calls back into Scheme from a C++ frame, which `frames` counts while it lives.
struct Host {
  struct Frame {
    explicit Frame(std::atomic<int>& all) : count(all) { ++count; }
    ~Frame() { --count; }
    std::atomic<int>& count;
  };

  explicit Host(const graft::Options& options = with_workers(2)) : scheme(options) {
    scheme.define("through", [this](const Object& thunk) {
      const Frame frame(frames);
      return scheme.call(thunk);
    });
  }
  std::string operator()(std::string_view text) { return scheme.evaluate(text).written(); }

  std::atomic<int> frames{0};
  Interpreter scheme;
};

void collect(Interpreter& scheme, std::uint64_t times) {
  for (const std::uint64_t goal = scheme.statistics().collections + times;
       scheme.statistics().collections < goal;) {
    scheme.evaluate("(do ((i 0 (+ i 1))) ((= i 20000)) (make-vector 30 i))");
  }
}

// Interrupts `text` once it has called (begun), and returns the rest.
Object interrupted_in(Interpreter& scheme, std::string_view text) {
  std::jthread interrupter;
  scheme.define("begun", [&] {
    interrupter = std::jthread([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
      scheme.interrupt();
    });
  });
  try {
    scheme.evaluate(text);
  } catch (const graft::Interrupted& interrupted) {
    return interrupted.rest();
  }
  throw std::logic_error("it was not interrupted");
}

int twice(int n) { return 2 * n; }

}  // namespace

TEST_CASE("values convert in both directions") {
  Host host;
  Interpreter& scheme = host.scheme;
  const auto round_trip = [&]<class T>(const T& value) {
    return scheme.call("values", value).template as<T>() == value;
  };
  CHECK(round_trip(true));
  CHECK(round_trip(INT64_MIN));
  CHECK(round_trip(UINT64_MAX));
  CHECK(round_trip(std::uint8_t{255}));
  CHECK(round_trip(1e300));
  CHECK(round_trip(std::string("λ\0x", 4)));
  CHECK(round_trip(std::vector<std::vector<bool>>{{true, false}, {}}));
  CHECK(scheme.call("list", UINT64_MAX, "a", std::vector{1.5}).written() ==
        "(18446744073709551615 \"a\" (1.5))");
  CHECK(scheme.evaluate("#(1 1/2)").as<std::vector<double>>() == std::vector{1.0, 0.5});
  CHECK(scheme.evaluate("'(a b)").as<std::vector<Object>>().at(1).written() == "b");
}

TEST_CASE("a value of another type or out of range is refused") {
  Interpreter scheme(with_workers(1));
  CHECK(scheme.evaluate("127").is<std::int8_t>());
  CHECK_FALSE(scheme.evaluate("128").is<std::int8_t>());
  CHECK_FALSE(scheme.evaluate("(expt 2 64)").is<std::uint64_t>());
  CHECK_FALSE(scheme.evaluate("2.0").is<int>());
  CHECK_FALSE(scheme.evaluate("0").is<bool>());
  CHECK_FALSE(scheme.evaluate("+i").is<double>());
  CHECK_FALSE(scheme.evaluate("'#0=(1 . #0#)").is<std::vector<int>>());
  CHECK_THROWS_WITH(scheme.evaluate("-1").as<unsigned>(),
                    Contains("expected an integer from 0 to 4294967295, got -1"));
  CHECK_THROWS_AS(scheme.evaluate("'(1 a)").as<std::vector<int>>(), graft::Error);
}

TEST_CASE("define and lookup act as the top level does") {
  Host host;
  Interpreter& scheme = host.scheme;
  CHECK(scheme.call("parallel-map", twice, std::vector{1, 2}).written() == "(2 4)");
  CHECK_THROWS_WITH(scheme.lookup("no-such-name"), Contains("no-such-name"));
  CHECK_THROWS_AS(scheme.lookup("lambda"), graft::Error);
  CHECK_THROWS_WITH(scheme.call(scheme.evaluate("5")), Contains("not a procedure"));

  CHECK(host("(define (one) 1) (define (f x) (list (car x) (one))) (f '(7))") == "(7 1)");
  scheme.define("car", [](const Object&) { return "mine"; });
  scheme.define("one", [] { return 2; });
  CHECK(host("(f '(7))") == "(\"mine\" 2)");
  CHECK(host("(map + '(1) '(2))") == "(3)");
  scheme.define("when", 3);
  CHECK(scheme.lookup("when").as<int>() == 3);
}

TEST_CASE("a host function is a procedure like any other") {
  Host host;
  host.scheme.define("twice", twice);
  host.scheme.define("count", [n = std::make_unique<int>(0)]() mutable { return ++*n; });
  host.scheme.define("nothing", [] {});
  host.scheme.define("adder", [](int a) { return [a](int b) { return a + b; }; });
  CHECK(host("(count) (list (apply twice '(4)) (count) ((adder 1) 2) twice)") ==
        "(8 2 3 #<procedure twice>)");
  CHECK_FALSE(host.scheme.evaluate("(nothing)").is_worth_printing());
  CHECK_THROWS_WITH(host("(twice)"), Contains("twice: expected 1 argument, got 0"));
  CHECK_THROWS_WITH(host("(twice 'a)"),
                    Contains("<text>:1:1: error: twice: expected an exact integer, got a"));
}

TEST_CASE("exceptions cross a host function in both directions") {
  Host host;
  host.scheme.define("fail", [] { throw std::runtime_error("no luck"); });
  host.scheme.define("odd", [] { throw 5; });
  host.scheme.define("leave", [] { throw graft::Exit(3); });
  host.scheme.define("attempt", [&](const Object& thunk) {
    try {
      return host.scheme.call(thunk);
    } catch (const graft::Error& error) {
      return error.raised();
    }
  });
  CHECK_THROWS_WITH(host("\n(fail)"), Contains("<text>:2:1: error: fail: no luck"));
  CHECK_THROWS_WITH(host("(odd)"), Contains("odd: it threw something"));
  CHECK(host("(attempt (lambda () (raise 'up)))") == "up");
  CHECK(host("(define x (list 1)) (guard (e (#t (eq? e x))) (through (lambda () (raise x))))") ==
        "#t");
  CHECK(host("(through (lambda () (guard (e (#t (list e))) (through (lambda () (raise 1))))))") ==
        "(1)");
  CHECK(host.frames == 0);

  const auto status_of = [&](std::string_view text) {
    try {
      host(text);
    } catch (const graft::Exit& exit) {
      return exit.status();
    }
    return -1;
  };
  CHECK(status_of("(dynamic-wind list leave (lambda () (set! x 'left)))") == 3);
  CHECK(host("x") == "left");
  CHECK(status_of("(through (lambda () (exit 4)))") == 4);
  CHECK(status_of("(through (lambda () (emergency-exit 5)))") == 5);
}

TEST_CASE("a callback is part of the caller's computation") {
  Host host(with_workers(2, GENERATE(false, true)));
  host.scheme.define("run", [&](const std::string& text) { return host.scheme.evaluate(text); });
  CHECK(host("(define p (make-parameter 1)) (parameterize ((p 2)) (through p))") == "2");
  CHECK(host("(+ 1 (run \"(define y 20) (call/cc (lambda (k) (k (* 2 y))))\"))") == "41");
  CHECK(host("(call-with-values (lambda () (through (lambda () (values 1 2)))) list)") == "(1 2)");
  CHECK(host(R"((define c (make-channel))
                (pcall list (through (lambda () (channel-receive c)))
                            (through (lambda () (channel-send c 'hi) 'sent))))") == "(hi sent)");
  CHECK(host("(let deep ((n 50)) (if (= n 0) 0 (+ 1 (through (lambda () (deep (- n 1)))))))") ==
        "50");
}

TEST_CASE("endless recursion through a host function is an error") {
  graft::Options options = with_workers(1);
  options.max_stack = std::size_t{16} << 20;
  Host host(options);
  CHECK_THROWS_WITH(host("(define (f) (through f)) (f)"), Contains("stack overflow"));
  CHECK(host("(through list)") == "()");
}

TEST_CASE("continuations work within callbacks and out of them, but not into them") {
  Host host(with_workers(2, GENERATE(false, true)));
  CHECK(host("(call/cc (lambda (k) (through (lambda () (through (lambda () (k 'out)))))))") ==
        "out");
  CHECK(host.frames == 0);
  CHECK(host(R"((through (lambda ()
                  (let ((n 0) (again #f))
                    (list (call/cc (lambda (k) (set! again k))))
                    (set! n (+ n 1))
                    (if (< n 3) (through (lambda () (again #f))) n)))))") == "3");
  CHECK(host.frames == 0);
  CHECK(host(R"((define log '())
                (call/cc (lambda (k)
                  (through (lambda ()
                    (dynamic-wind list (lambda () (k 1)) (lambda () (set! log '(after))))))))
                log)") == "(after)");
  host("(define inside (through (lambda () (call/cc values))))");
  CHECK_THROWS_WITH(host("(inside 1)"), Contains("host function that is no longer there"));
}

TEST_CASE("a subcontinuation through a host function resumes once") {
  Host host(with_workers(2, GENERATE(false, true)));
  host("(define k (spawn (lambda (c) (+ 1 (through (lambda () (* 2 (c values))))))))");
  CHECK(host.frames == 1);
  CHECK(host("(thread-join (thread-fork (lambda () (k 20))))") == "41");
  CHECK(host.frames == 0);
  CHECK_THROWS_WITH(host("(k 1)"), Contains("only once") && Contains("host function"));

  // Here the host function is in a branch that is stopped by its sibling, and under a wind.
  host(R"((define ready (make-channel)) (define go (make-channel 1))
          (define (wait) (channel-send ready #t) (channel-receive go))
          (define k (spawn (lambda (c)
                      (pcall list (dynamic-wind list (lambda () (through wait)) list)
                                  (begin (channel-receive ready) (c values)))))))");
  CHECK(host.frames == 1);
  CHECK(host("(channel-send go 'a) (k 'b)") == "(a b)");
  CHECK_THROWS_WITH(host("(k 'c)"), Contains("only once") && Contains("cannot be copied"));

  // A capture in the after thunk copies frames that hold the host function.
  host(R"((define left? #f)
          (define k (spawn (lambda (outer)
                      ((spawn (lambda (c)
                         (dynamic-wind list
                                       (lambda () (through (lambda () (c values))))
                                       (lambda () (unless left? (set! left? #t) (outer values))))))
                       'd)))))");
  CHECK(host("(k)") == "d");
  CHECK_THROWS_WITH(host("(k)"), Contains("only once"));
}

TEST_CASE("dropping a computation runs the destructors of its host functions") {
  Host host;
  host("(do ((i 0 (+ i 1))) ((= i 200)) (spawn (lambda (c) (through (lambda () (c not))))))");
  for (int i = 0; i < 100 && host.frames > 0; ++i) {
    host("(define ballast (make-vector 4000000 0))");
    collect(host.scheme, 1);
  }
  CHECK(host.frames == 0);
}

TEST_CASE("destroying an interpreter lets go of all that the host gave it") {
  auto token = std::make_shared<int>();
  std::optional<Object> survivor;
  std::string last_words;
  {
    Interpreter scheme(with_workers(2));
    survivor = scheme.evaluate("(list car)");
    const auto on_drop = [&last_words, list = *survivor](void*) { last_words += list.written(); };
    scheme.define("hold", [&, token, list = *survivor](const Object& thunk) {
      const std::shared_ptr<void> guard(nullptr, on_drop);
      const auto copy = token;  // NOLINT(performance-unnecessary-copy-initialization): it counts.
      scheme.call(thunk);
    });
    scheme.evaluate(R"((define k (spawn (lambda (c) (hold (lambda () (c values))))))
                       (define c (make-channel))
                       (thread-fork (lambda () (hold (lambda () (channel-send c 1) (sleep 1000)))))
                       (channel-receive c))");
  }
  CHECK(token.use_count() == 1);
  CHECK(last_words == "(#<procedure car>)(#<procedure car>)");
  CHECK_THROWS_AS(survivor->written(), std::logic_error);
}

TEST_CASE("objects follow their values through collections") {
  Interpreter scheme(with_workers(2));
  const Object text = scheme.evaluate("(list (string #\\a))");
  collect(scheme, 3);
  CHECK(text.written() == "(\"a\")");
}

TEST_CASE("a host function that waits holds up no collection") {
  Host host;
  std::atomic<bool> entered = false;
  std::atomic<bool> released = false;
  host.scheme.define("stall", [&] {
    entered = true;
    while (!released) std::this_thread::yield();
    return "done";
  });
  host("(define t (thread-fork stall))");
  while (!entered) std::this_thread::yield();
  collect(host.scheme, 2);
  released = true;
  CHECK(host("(thread-join t)") == "\"done\"");
}

TEST_CASE("host functions run on several workers while the heap moves") {
  graft::Options options = with_workers(4);
  options.eager = true;
  Host host(options);
  CHECK(host(R"((define (sum n)
                  (if (= n 0)
                      (vector-length (make-vector 2000 0))
                      (through (lambda () (pcall + (sum (- n 1)) (sum (- n 1)))))))
                (sum 11))") == "4096000");
  CHECK(host.scheme.statistics().collections > 0);
  CHECK(host.frames == 0);
}

TEST_CASE("an interrupt stops a callback, which can be resumed") {
  Host host;
  host.scheme.define("interrupt", [&] { host.scheme.interrupt(); });
  try {
    host(R"((define stop? #f)
            (+ 1 (through (lambda () (interrupt) (let spin () (if stop? 41 (spin)))))))");
    FAIL("it was not interrupted");
  } catch (const graft::Interrupted& interrupted) {
    CHECK(host.frames == 1);
    host.scheme.define("stop?", true);
    CHECK(host.scheme.call(interrupted.rest()).as<int>() == 42);
    CHECK_THROWS_WITH(host.scheme.call(interrupted.rest()), Contains("only once"));
  }
}

TEST_CASE("an interrupt abandons a long primitive, which starts again on resumption") {
  Host host;
  host("(define size 50000000) (define effects 0) (define (three a b c) (list a (odd? b) c))");
  // Had the power been finished, the new size would not show.
  const auto resumed = [&](std::string_view text) {
    host("(set! size 50000000)");
    const Object rest = interrupted_in(host.scheme, text);
    host("(set! size 0)");
    collect(host.scheme, 1);
    return host.scheme.call(rest).written();
  };
  CHECK(resumed(R"((let ((kept (list 'kept)))
                     (begun)
                     (three (cons 1 kept) (expt 6 size) kept)))") == "((1 kept) #t (kept))");
  CHECK(resumed(R"((begin (begun)
                          (cdr (list (set! effects (+ effects 1)) (odd? (expt 6 size))))))") ==
        "(#t)");
  CHECK(host("effects") == "1");
  CHECK(resumed("(eval '(begin (begun) (list (odd? (expt 6 size)))))") == "(#t)");
  CHECK(resumed("(pcall list (begin (begun) (odd? (expt 6 size))) (list 2))") == "(#t (2))");
}

TEST_CASE("an interrupt in the expander or the printer loses nothing") {
  Host host;
  host(R"((define-syntax endless (syntax-rules () ((_) 'short) ((_ x) (endless x))))
          (define form (list 'endless 0))
          (define (doubled n) (if (= n 0) '() (let ((half (doubled (- n 1)))) (cons half half))))
          (define datum (doubled 25))
          (define port (open-output-string)))");
  const Object expanding = interrupted_in(host.scheme, "(begin (begun) (list (eval form)))");
  const Object printing = interrupted_in(host.scheme, "(begin (begun) (write datum port))");
  host("(set-cdr! form '()) (set-car! datum 1) (set-cdr! datum 2)");
  CHECK(host.scheme.call(expanding).written() == "(short)");
  host.scheme.call(printing);
  CHECK(host("(get-output-string port)") == "\"(1 . 2)\"");
}

TEST_CASE("a null string is #f, and a stack limit of 0 is the default") {
  graft::Options options = with_workers(1);
  options.max_stack = GENERATE(0, 1);
  Host host(options);
  host.scheme.define("none", []() -> const char* { return nullptr; });
  CHECK(host("(map (lambda (f) (f)) (list none))") == "(#f)");
}

TEST_CASE("a backtrace goes on through a host function") {
  Host host;
  CHECK_THROWS_WITH(host(R"((define (inner x) (+ 1 (car x)))
                            (define (outer) (+ 1 (through (lambda () (+ 1 (inner 1))))))
                            (+ 1 (outer)))"),
                    Contains("in inner, called at") && Contains("in outer, called at"));
}

TEST_CASE("all evaluations have one main thread, until it is killed") {
  Host host;
  host("(import (srfi 18)) (define main (current-thread)) (define m (make-mutex)) (mutex-lock! m)");
  CHECK_THROWS_AS(host("(car 1)"), graft::Error);
  interrupted_in(host.scheme, "(begin (begun) (let spin () (spin)))");
  CHECK(host("(list (eq? main (current-thread)) (eq? main (mutex-state m)))") == "(#t #t)");
  host("(thread-kill main)");
  CHECK(host("(list (eq? main (current-thread)) (mutex-state m))") == "(#f abandoned)");
}

TEST_CASE("a library whose body was interrupted can be imported again") {
  Host host;
  host.scheme.define("stay", true);
  host(R"((define-library (slow)
            (export answer)
            (import (scheme base) (scheme eval) (scheme repl))
            (begin (eval '(when stay (begun) (let spin () (spin))) (interaction-environment))
                   (define answer 42))))");
  interrupted_in(host.scheme, "(import (slow))");
  CHECK(host("(set! stay #f) (import (slow)) answer") == "42");
}

TEST_CASE("interpreters are independent, and one can use another") {
  Interpreter outer(with_workers(1));
  Interpreter inner(with_workers(1));
  outer.define("x", 1);
  inner.define("x", 2);
  outer.define("ask", [&](const std::string& text) { return inner.evaluate(text).as<int>(); });
  outer.define("foreign", [&] { return inner.lookup("x"); });
  inner.define("ask-back", [&] { return outer.evaluate("x").as<int>(); });
  CHECK(outer.evaluate("(list x (ask \"x\"))").written() == "(1 2)");
  CHECK(inner.evaluate("(ask-back)").as<int>() == 1);
  CHECK_THROWS_WITH(outer.evaluate("(ask \"(car 0)\")"), Contains("car: expected a pair"));
  CHECK_THROWS_WITH(outer.evaluate("(ask \"(ask-back)\")"), Contains("waiting for the code"));
  CHECK_THROWS_WITH(outer.evaluate("(foreign)"), Contains("another interpreter"));
  CHECK_THROWS_AS(outer.define("y", inner.lookup("x")), std::invalid_argument);

  outer.define("fresh", [] { return Interpreter(with_workers(1)).evaluate("(* 6 7)").as<int>(); });
  CHECK(outer.evaluate("(fresh)").as<int>() == 42);
}

TEST_CASE("threads of the host share an interpreter") {
  Host host;
  std::atomic<int> sum = 0;
  {
    std::vector<std::jthread> threads;
    for (int i = 0; i < 3; ++i) {
      threads.emplace_back([&] {
        for (int n = 1; n <= 50; ++n) {
          sum += host.scheme.call("through", [n] { return n; }).as<int>();
        }
      });
    }
  }
  CHECK(sum == 3 * 1275);
}
