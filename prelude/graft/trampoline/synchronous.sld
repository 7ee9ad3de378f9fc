;;; The second of Ganz and Friedman's trampolining architectures: synchronous communication. A
;;; thread has a box for its value, which another can wait for. Each step makes a new record.
(define-library (graft trampoline synchronous)
  (export unit bounce extension seq-let seq-begin lift trampoline die spawn
          emit emit-and-die future-let par-let touch)
  (import (scheme base) (scheme case-lambda) (srfi 111) (graft private expect))
  (include "parts/scheduler.scm" "parts/sequencing.scm" "parts/lift.scm" "parts/value-boxes.scm"
           "parts/par-let.scm" "parts/primitive-call-cc.scm")
  (begin
    (define-record-type <done> (done box value) done? (box done-box) (value done-value))
    (define-record-type <doing> (doing box thunk) doing? (box doing-box) (thunk doing-thunk))

    (define (value-box thread) (if (done? thread) (done-box thread) (doing-box thread)))

    ;;> (unit value)
    ;;> The computation of VALUE. If no extension is waiting for it, it ends the trampoline.
    (define (unit value) (lambda (thread) (list (done (value-box thread) value))))

    ;;> (bounce thunk)
    ;;> The computation that lets the other threads run, and goes on as the one that THUNK returns.
    (define (bounce thunk)
      (expect-procedure 'bounce thunk)
      (lambda (thread) (list (doing (value-box thread) thunk))))

    ;;> (extension receiver)
    ;;> Returns a procedure that has each thread of a computation give its value to RECEIVER.
    (define (extension receiver)
      (define (extend thread)
        (doing (value-box thread)
               (if (done? thread)
                   (lambda () (receiver (done-value thread)))
                   (lambda () (extend-all ((doing-thunk thread)))))))
      (define (extend-all computation)
        (checked 'extension computation)
        (lambda (thread) (map extend (computation thread))))
      (expect-procedure 'extension receiver)
      extend-all)

    (define (take-turn thread) (published ((checked 'trampoline ((doing-thunk thread))) thread)))

    ;;> (trampoline thunk)
    ;;> Runs the computation of THUNK, and returns what is in the box of the first thread that is
    ;;> done, or the string "No thread returned a value".
    (define (trampoline thunk)
      (expect-procedure 'trampoline thunk)
      (tramp (list (doing (box done-flag) thunk))))

    ;;> (spawn first second)
    ;;> Starts both computations in this turn, as two threads with one box.
    (define (spawn first second)
      (checked 'spawn first)
      (checked 'spawn second)
      (lambda (thread)
        (let ((threads (first thread))) (append threads (second thread)))))

    ;;> (future-let ((variable computation) ...) body ...)
    ;;> Starts each COMPUTATION in a new thread, binds VARIABLE to its box, and goes on with BODY.
    (define-syntax future-let
      (syntax-rules ()
        ((_ () . body) (let () . body))
        ((_ ((variable child) . more) . body)
         (fork (lambda () child) (lambda (variable) (future-let more . body))))))

    (define (fork child parent)
      (lambda (thread)
        (let ((bx (box done-flag)))
          (append ((checked 'future-let (parent bx)) thread) (list (doing bx child))))))

    ;;> (touch box)
    ;;> The computation that bounces until there is a value in BOX, and has that value.
    (define (touch bx)
      (unless (box? bx) (expected 'touch "the box of a future" bx))
      (if (eq? (unbox bx) done-flag) (bounce (lambda () (touch bx))) (unit (unbox bx))))))
