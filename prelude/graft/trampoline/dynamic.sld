;;; The first of Ganz and Friedman's trampolining architectures: dynamic thread creation and
;;; termination. A computation is the list of the threads that go on from it.
(define-library (graft trampoline dynamic)
  (export unit bounce extension seq-let seq-begin lift trampoline die spawn)
  (import (scheme base) (scheme case-lambda) (graft private expect))
  (include "parts/scheduler.scm" "parts/sequencing.scm" "parts/lift.scm"
           "parts/primitive-call-cc.scm")
  (begin
    (define-record-type <done> (done value) done? (value final-value))
    (define-record-type <doing> (doing thunk) doing? (thunk doing-thunk))

    (define (computation? object)
      (or (null? object) (and (pair? object) (or (done? (car object)) (doing? (car object))))))

    ;;> (unit value)
    ;;> The computation of VALUE: a list of one thread, which is done.
    (define (unit value) (list (done value)))

    ;;> (bounce thunk)
    ;;> A list of one thread, which goes on at its next turn as the computation that THUNK returns.
    (define (bounce thunk)
      (expect-procedure 'bounce thunk)
      (list (doing thunk)))

    ;;> (extension receiver)
    ;;> Returns a procedure that has each thread of a computation give its value to RECEIVER.
    (define (extension receiver)
      (define (extend thread)
        (if (done? thread)
            (checked 'extension (receiver (final-value thread)))
            (bounce (lambda () (extend-all ((doing-thunk thread)))))))
      (define (extend-all threads)
        (let next ((threads (checked 'extension threads)))
          (if (null? threads)
              '()
              (let ((first (extend (car threads)))) (append first (next (cdr threads)))))))
      (expect-procedure 'extension receiver)
      extend-all)

    (define (take-turn thread) (checked 'trampoline ((doing-thunk thread))))

    ;;> (trampoline thunk)
    ;;> Runs the computation of THUNK, and returns the value of the first thread that is done, or
    ;;> the string "No thread returned a value".
    (define (trampoline thunk)
      (expect-procedure 'trampoline thunk)
      (tramp (list (doing thunk))))

    ;;> (die)
    ;;> The computation with no threads.
    (define (die) '())

    ;;> (spawn first second)
    ;;> The computation with the threads of FIRST and those of SECOND.
    (define (spawn first second) (append (checked 'spawn first) (checked 'spawn second)))))
