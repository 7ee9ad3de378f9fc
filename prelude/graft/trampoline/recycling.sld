;;; The third of Ganz and Friedman's trampolining architectures: recycling thread records. Each step
;;; updates the record of its thread, and a future is that record.
(define-library (graft trampoline recycling)
  (export unit bounce extension seq-let seq-begin lift trampoline die spawn
          emit emit-and-die future-let par-let touch)
  (import (scheme base) (scheme case-lambda) (srfi 111) (graft private expect))
  (include "parts/scheduler.scm" "parts/sequencing.scm" "parts/lift.scm" "parts/value-boxes.scm"
           "parts/par-let.scm" "parts/recycled-records.scm" "parts/thunks.scm"
           "parts/primitive-call-cc.scm")
  (begin
    ;; The queue holds nothing but threads.
    (define (thread-of record) record)
    (define take-turn run-thread!)))
