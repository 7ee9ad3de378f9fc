;;; The fourth of Ganz and Friedman's trampolining architectures: killing threads. A recycled record
;;; names its thread for good, so the scheduler can be told to remove it.
(define-library (graft trampoline killing)
  (export unit bounce extension seq-let seq-begin lift trampoline die spawn
          emit emit-and-die future-let par-let touch kill)
  (import (scheme base) (scheme case-lambda) (srfi 111) (graft private expect))
  (include "parts/scheduler.scm" "parts/sequencing.scm" "parts/lift.scm" "parts/value-boxes.scm"
           "parts/par-let.scm" "parts/recycled-records.scm" "parts/thunks.scm"
           "parts/primitive-call-cc.scm" "parts/kill-records.scm"))
