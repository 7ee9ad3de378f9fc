// The oracle against outcomes worked out from the papers and from graft's documented rules.
#include <catch2/catch.hpp>
#include <optional>
#include <string>

#include "tests/oracle/verdict.h"

namespace graft::oracle {
namespace {

// `wind` emits its mark on the way in, and the negative on the way out. `then-go-back` gives its
// argument, but the first time invokes the continuation of the latest `checkpoint` with 10 instead.
constexpr const char* helpers = R"scheme(
(define (wind mark body) (dynamic-wind (lambda () (emit mark)) body (lambda () (emit (- mark)))))
(define (checkpoint) (call/cc (lambda (k) (store! shelf-a k))))
(define (then-go-back x) (if (< (box-fetch-and-add! fuel 1) 1) ((unbox shelf-a) 10) x))
)scheme";

Outcomes outcomes(const std::string& expression, const std::string& earlier_forms = "") {
  const std::optional<Verdict> verdict =
      judge(helpers + earlier_forms + "(conclude (lambda () " + expression + "))");
  return verdict ? verdict->outcomes : Outcomes{"no verdict"};
}

TEST_CASE("oracle: operands are evaluated from left to right") {
  CHECK(outcomes("(- (emit 5) (* 2 (emit 1)))") == Outcomes{"(3 (5 1) 0 0)"});
  CHECK(outcomes("(if (< 1 1) (emit 2) (emit 3))") == Outcomes{"(3 (3) 0 0)"});
  CHECK(outcomes("(let ((x 1)) (+ (let ((x 10)) x) x))") == Outcomes{"(11 () 0 0)"});
}

TEST_CASE("oracle: a subcontinuation reaches to its root, and composes") {
  const auto with_receiver = [](const std::string& body) {
    return outcomes("(+ 1000 (spawn (lambda (c) (* 120 (c (lambda (k) " + body + "))))))");
  };
  CHECK(with_receiver("7") == Outcomes{"(1007 () 0 0)"});
  CHECK(with_receiver("(+ 1 (k 1))") == Outcomes{"(1121 () 0 0)"});
  CHECK(with_receiver("(k (k 1))") == Outcomes{"(15400 () 0 0)"});
}

TEST_CASE("oracle: a controller needs its root, which a subcontinuation brings back") {
  const Outcomes error{"((uncaught -1) () 0 0)"};
  CHECK(outcomes("((spawn (lambda (c) c)) (lambda (k) 1))") == error);
  CHECK(outcomes("(spawn (lambda (c) (c (lambda (k) (c (lambda (j) 1))))))") == error);
  CHECK(outcomes("((spawn (lambda (c) (c (c (lambda (k) (k (lambda (j) j))))))) 42)") ==
        Outcomes{"(42 () 0 0)"});
}

TEST_CASE("oracle: a controller passes other roots, and takes the nearer instance of its own") {
  CHECK(outcomes("(spawn (lambda (c) (+ 1 (spawn (lambda (d) (+ 10 (c (lambda (k) 100))))))))") ==
        Outcomes{"(100 () 0 0)"});
  CHECK(outcomes(R"((spawn (lambda (c)
                      (define (cut) (c (lambda (j) 100)))
                      (+ 1 ((c (lambda (k) (k (lambda () (+ 10 (k cut)))))))))))") ==
        Outcomes{"(111 () 0 0)"});
}

TEST_CASE("oracle: a continuation replaces the whole path, roots included") {
  CHECK(outcomes("(+ 1 (call/cc (lambda (k) (+ 10 (k 100)))))") == Outcomes{"(101 () 0 0)"});
  CHECK(outcomes(R"((then-go-back
                     (spawn (lambda (c) (let ((y (checkpoint))) (+ 5 (c (lambda (j) (emit y)))))))))") ==
        Outcomes{"(10 (0 10) 0 0)"});
}

TEST_CASE("oracle: a pcall gives every interleaving of its branches") {
  CHECK(outcomes("(pcall + (begin (emit 1) (emit 2)) (emit 3))") ==
        Outcomes{"(5 (1 2 3) 0 0)", "(5 (1 3 2) 0 0)", "(5 (3 1 2) 0 0)"});
  CHECK(outcomes(
            "(define (bump) (store! counter-a (+ (unbox counter-a) 1))) (pcall + (bump) (bump))") ==
        Outcomes{"(0 () 1 0)", "(0 () 2 0)"});
  CHECK(outcomes("(define (bump) (box-fetch-and-add! counter-b 1)) (pcall + (bump) (bump))") ==
        Outcomes{"(1 () 0 2)"});
}

TEST_CASE("oracle: a capture stops a sibling anywhere, and each copy goes on from there") {
  CHECK(outcomes(R"((spawn (lambda (c) (pcall + (+ (emit 1) (emit 2))
                                               (c (lambda (k) (emit 0) (+ (k 10) (k 20))))))))") ==
        Outcomes{"(36 (0 1 2 1 2) 0 0)", "(36 (1 0 2 2) 0 0)", "(36 (1 2 0) 0 0)"});
}

TEST_CASE("oracle: the loser of a race for a controller is captured undone") {
  CHECK(outcomes(R"((spawn (lambda (c) (pcall + (c (lambda (k) (k (emit 1))))
                                               (c (lambda (k) (k (emit 2))))))))") ==
        Outcomes{"(3 (1 2) 0 0)", "(3 (2 1) 0 0)"});
}

TEST_CASE("oracle: a jump replaces one branch, ends a pcall, or enters one again") {
  CHECK(outcomes("(pcall + (call/cc (lambda (k) (+ 5 (k 10)))) (emit 1))") ==
        Outcomes{"(11 (1) 0 0)"});
  CHECK(outcomes("(call/cc (lambda (k) (pcall + (k 10) (emit 1))))") ==
        Outcomes{"(10 () 0 0)", "(10 (1) 0 0)"});
  CHECK(outcomes("(then-go-back (pcall + (checkpoint) (box-fetch-and-add! counter-a 1)))") ==
        Outcomes{"(10 () 1 0)"});
}

TEST_CASE("oracle: entering a pcall again starts only a branch that never returned") {
  CHECK(outcomes(R"((then-go-back (call/cc (lambda (j)
                      (pcall + (let ((y (checkpoint))) (if (< y 1) (j 0) y)) (emit 1))))))") ==
        Outcomes{"(11 (1) 0 0)", "(11 (1 1) 0 0)"});
  CHECK(outcomes("(then-go-back (pcall + (emit 1) (checkpoint)))") == Outcomes{"(11 (1) 0 0)"});
}

TEST_CASE("oracle: winds follow captures and jumps") {
  CHECK(outcomes(R"((define (receiver k) (emit 0) (+ (k 1) (k 2)))
                    (define (body c) (wind 8 (lambda () (wind 9 (lambda () (c receiver))))))
                    (wind 7 (lambda () (spawn body))))") ==
        Outcomes{"(3 (7 8 9 -9 -8 0 8 9 -9 -8 8 9 -9 -8 -7) 0 0)"});
  CHECK(outcomes(R"((wind 7 (lambda ()
                      (let ((y (wind 8 checkpoint))) (wind 9 (lambda () (then-go-back y)))))))") ==
        Outcomes{"(10 (7 8 -8 9 -9 8 -8 9 -9 -7) 0 0)"});
}

TEST_CASE("oracle: a capture splits no thunk, and leaves children's winds before parents'") {
  CHECK(outcomes(R"((define (sibling)
                      (dynamic-wind (lambda () (emit 1) (emit 2)) (lambda () (emit 3))
                                    (lambda () (emit 4) (emit 5))))
                    (spawn (lambda (c)
                      (wind 9 (lambda () (pcall + (sibling) (c (lambda (k) (emit 0)))))))))") ==
        Outcomes{"(0 (9 -9 0) 0 0)", "(0 (9 1 2 4 5 -9 0) 0 0)", "(0 (9 1 2 3 4 5 -9 0) 0 0)"});
}

TEST_CASE("oracle: no sibling runs on while a capture or jump runs its after thunks") {
  const Outcomes stopped_first{"(0 (7 -7) 0 0)", "(0 (7 1 -7) 0 0)", "(0 (1 7 -7) 0 0)"};
  CHECK(outcomes("(spawn/exit (lambda (k) (pcall + (wind 7 (lambda () (k 0))) (emit 1))))") ==
        stopped_first);
  CHECK(outcomes("(call/cc (lambda (k) (pcall + (wind 7 (lambda () (k 0))) (emit 1))))") ==
        stopped_first);
}

TEST_CASE("oracle: a thunk is stopped at its own controller call, and goes on from there") {
  CHECK(outcomes(R"((spawn (lambda (c)
                      (dynamic-wind (lambda () (emit (c (lambda (k) (+ (k 1) (k 2))))))
                                    (lambda () 10) (lambda () (emit 3))))))") ==
        Outcomes{"(20 (1 3 2 3) 0 0)"});
  // The second capture holds the first, which ends when it is resumed.
  CHECK(outcomes(R"((spawn (lambda (c)
                      (dynamic-wind list (lambda () (c (lambda (k) (emit 1))))
                                    (lambda () (c (lambda (k) (emit 2) (+ 10 (k 0)))))))))") ==
        Outcomes{"(11 (2 1) 0 0)"});
}

TEST_CASE("oracle: an after thunk cannot cancel another branch's capture") {
  CHECK(outcomes(R"((define (sibling)
                      (guard (e (#t (emit 2)))
                        (dynamic-wind (lambda () (emit 7)) list (lambda () (raise (emit 1))))))
                    (spawn (lambda (c) (pcall + (sibling) (c (lambda (k) (emit 0)))))))") ==
        Outcomes{"(0 (0) 0 0)", "(0 (7 1 0) 0 0)", "(0 (7 1 2 0) 0 0)"});
}

TEST_CASE("oracle: an after thunk that raises past a capture ends it") {
  CHECK(
      outcomes(R"((define (sibling) (dynamic-wind (lambda () (emit 7)) list (lambda () (raise 1))))
                    (spawn (lambda (c)
                      (wind 9 (lambda () (pcall + (sibling) (c (lambda (k) (emit 0)))))))))") ==
      Outcomes{"(0 (9 -9 0) 0 0)", "((uncaught 1) (9 7 -9) 0 0)"});
}

TEST_CASE("oracle: a handler runs at the raise, under the handler outside it") {
  const auto handling = [](const std::string& handler, const std::string& body) {
    return outcomes("(with-exception-handler (lambda (x) " + handler + ") (lambda () " + body +
                    "))");
  };
  CHECK(handling("(+ x 1)", "(* 2 (raise-continuable 10))") == Outcomes{"(22 () 0 0)"});
  CHECK(handling("(emit x)", "(raise 10)") == Outcomes{"((uncaught -1) (10) 0 0)"});
  CHECK(handling("(raise (+ x 1))", "(raise 10)") == Outcomes{"((uncaught 11) () 0 0)"});
}

TEST_CASE("oracle: a guard unwinds before it tests, and rewinds if it declines") {
  const auto with_limit = [](const std::string& limit) {
    return outcomes(
        "(with-exception-handler (lambda (x) (emit (* 2 x))) (lambda () (guard (y ((< y " + limit +
        ") (emit y))) (wind 7 (lambda () (raise-continuable 21))))))");
  };
  CHECK(with_limit("22") == Outcomes{"(21 (7 -7 21) 0 0)"});
  CHECK(with_limit("21") == Outcomes{"(42 (7 -7 7 42 -7) 0 0)"});
  CHECK(outcomes("(guard (x ((< x 9) (emit x))) (pcall + (wind 7 (lambda () 0)) (raise 1)))") ==
        Outcomes{"(1 (1) 0 0)", "(1 (7 -7 1) 0 0)"});
}

TEST_CASE("oracle: a handler or binding inside a root travels, and one outside does not") {
  const auto resumed = [](const std::string& under, const std::string& look) {
    const std::string definitions = "(define (under n body) " + under +
                                    ") (define (look c) (c values) " + look + ")" +
                                    "(define (resume k) (under 2 (lambda () (k 0))))";
    CHECK(outcomes("(resume (spawn (lambda (c) (under 1 (lambda () (look c))))))", definitions) ==
          Outcomes{"(1 () 0 0)"});
    CHECK(outcomes("(resume (under 1 (lambda () (spawn look))))", definitions) ==
          Outcomes{"(2 () 0 0)"});
  };
  resumed("(with-exception-handler (lambda (x) n) body)", "(raise-continuable 0)");
  resumed("(parameterize ((setting n)) (body))", "(setting)");
}

TEST_CASE("oracle: copies share a variable that was made before the capture, and no other") {
  const std::string bump = "(lambda (k) (+ (k 0) (k 0)))";
  CHECK(outcomes("(spawn (lambda (c) (let ((v 0)) (c " + bump + ") (set! v (+ v 1)) v)))") ==
        Outcomes{"(3 () 0 0)"});
  CHECK(outcomes("(spawn (lambda (c) (let ((v (c " + bump + "))) (set! v (+ v 1)) v)))") ==
        Outcomes{"(2 () 0 0)"});
  CHECK(outcomes("(let ((v 0)) (pcall list (set! v (+ v 1)) (set! v (+ v 2))) v)") ==
        Outcomes{"(1 () 0 0)", "(2 () 0 0)", "(3 () 0 0)"});
}

TEST_CASE("oracle: one-shot roots, shift, and several values") {
  CHECK(outcomes("(spawn/one-shot (lambda (c) (emit (c (lambda (k) (k 1) (k 2))))))") ==
        Outcomes{"((uncaught -1) (1) 0 0)"});
  CHECK(outcomes("(+ 1 (reset (* 2 (shift k (k (k 5))))))") == Outcomes{"(21 () 0 0)"});
  CHECK(outcomes("(reset (+ 1 (shift k (+ 10 (shift j 100)))))") == Outcomes{"(100 () 0 0)"});
  CHECK(outcomes("(reset (+ (shift k (* 2 (k 1))) (shift j 100)))") == Outcomes{"(200 () 0 0)"});
  CHECK(
      outcomes("(spawn (lambda (c) (call-with-values (lambda () (c (lambda (k) (k 5 3)))) -)))") ==
      Outcomes{"(2 () 0 0)"});
}

TEST_CASE("oracle: after a form that was entered again, the next one not yet read follows") {
  CHECK(outcomes("v", "(define v (emit (checkpoint))) (emit 1) (emit (then-go-back 2))") ==
        Outcomes{"(10 (0 1 10) 0 0)"});
}

TEST_CASE("oracle: it has no verdict on what may not end, or is left open") {
  const Outcomes none{"no verdict"};
  CHECK(outcomes("((lambda (k) (k k)) (lambda (k) (k k)))") == none);
  CHECK(outcomes("(checkpoint) ((unbox shelf-a) 0)") == none);
  CHECK(outcomes(R"((spawn/exit (lambda (k)
                      (pcall + (dynamic-wind list list (lambda () (k 1))) (k 2)))))") == none);
}

}  // namespace
}  // namespace graft::oracle
