#include "tests/oracle/printer.h"

namespace graft::oracle {
namespace {

// The shelves let a procedure outlive its scope, and fuel ends the loops that this allows. A
// handler sees an error of the system's as -1.
constexpr const char* for_both = R"scheme(
(define result (box 0))
(define counter-a (box 0))
(define counter-b (box 0))
(define fuel (box 0))
(define shelf-a (box values))
(define shelf-b (box values))
(define setting (make-parameter 0))
(define (store! place contents) (set-box! place contents) 0)
(define (code raised) (if (number? raised) raised -1))
(define (attempt thunk) (emit (guard (raised (#t (code raised))) (thunk))))
(define (conclude thunk)
  (set-box! result (guard (raised (#t (list 'uncaught (code raised)))) (thunk))))
)scheme";

constexpr const char* for_graft = R"scheme(
(define trace (box '()))
(define (emit n)
  (let ((old (unbox trace)))
    (if (box-compare-and-swap! trace old (cons n old)) n (emit n))))
(define (dawdle turns n)
  (let loop ((left (* turns pace))) (if (= left 0) n (loop (- left 1)))))
(define (start)
  (set-box! trace '())
  (for-each (lambda (place) (set-box! place 0)) (list result counter-a counter-b fuel))
  (set-box! shelf-a values)
  (set-box! shelf-b values))
(define (outcome)
  (list (unbox result) (reverse (unbox trace)) (unbox counter-a) (unbox counter-b)))
)scheme";

constexpr const char* for_reducer = R"scheme(
(define (emit n) (write n) n)
(define (dawdle turns n) n)
)scheme";

}  // namespace

std::string scheme_support(int pace) {
  return "(define pace " + std::to_string(pace) + ")" + for_both + for_graft;
}

std::string to_scheme(const std::string& program) { return "(start) " + program + " (outcome)"; }

std::string reducer_support() { return std::string(for_both) + for_reducer; }

}  // namespace graft::oracle
