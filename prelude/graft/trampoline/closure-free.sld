;;; The last of Ganz and Friedman's trampolining architectures: avoiding closures. In place of a
;;; thunk, a record has a stack of its own, three registers, and a code pointer that is called as
;;; (code-ptr stack fp sp fv). FP is the base of the top frame, SP the first unused slot, and FV the
;;; vector of the running procedure's free values.
(define-library (graft trampoline closure-free)
  (export unit bounce extension seq-let seq-begin trampoline die spawn
          emit emit-and-die future-let par-let touch kill)
  (import (scheme base) (srfi 111) (graft private expect))
  (include "parts/scheduler.scm" "parts/sequencing.scm" "parts/value-boxes.scm"
           "parts/par-let.scm" "parts/recycled-records.scm" "parts/kill-records.scm")
  (begin
    ;;> (bounce code-ptr fp sp fv)
    ;;> The computation that lets the other threads run, and goes on as (CODE-PTR stack FP SP FV).
    (define (bounce code-ptr fp sp fv)
      (expect-procedure 'bounce code-ptr)
      (expect-count 'bounce fp)
      (expect-count 'bounce sp)
      (lambda (thread)
        (set-fp! thread fp)
        (set-sp! thread sp)
        (set-fv! thread fv)
        (list (recycle! thread 'doing code-ptr))))

    (define (run-thread! thread)
      (step! thread
             (list (thread-stack thread) (thread-fp thread) (thread-sp thread) (thread-fv thread))))

    ;;> (trampoline code-ptr [stack-size])
    ;;> Runs CODE-PTR on an empty stack of STACK-SIZE (1000) slots, and returns what is in the box
    ;;> of the first thread that is done, or the string "No thread returned a value".
    (define-optional (trampoline code-ptr (stack-size 1000))
      (expect-procedure 'trampoline code-ptr)
      (expect-count 'trampoline stack-size)
      (tramp (list (make-thread 'doing (box done-flag) code-ptr (make-vector stack-size #f)
                                0 0 (vector)))))))
