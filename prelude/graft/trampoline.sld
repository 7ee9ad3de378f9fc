;;; Threads without continuations, after Ganz and Friedman's "Trampolining Architectures". A
;;; computation does a bounded piece of work and hands the rest to one scheduler loop. This library
;;; has all the paper's features at once. Those in trampoline/ are its architectures, one by one.
(define-library (graft trampoline)
  (export unit bounce extension seq-let seq-begin lift trampoline computation?
          spawn die emit emit-and-die future-let par-let touch kill this-thread thread-record?
          trampoline-translate trampoline-translate/closure-free
          frame-program frame-closure frame-call frame-tail-call frame-return frame-bounce
          frame-future)
  (import (scheme base) (scheme case-lambda) (scheme cxr) (scheme eval) (scheme lazy)
          (only (srfi 69) make-hash-table hash-table-exists? hash-table-set!)
          (graft private expect))
  (include "trampoline/parts/sequencing.scm" "trampoline/parts/lift.scm"
           "trampoline/parts/par-let.scm" "trampoline/threads.scm" "trampoline/frames.scm"
           "trampoline/parse.scm" "trampoline/definitions.scm" "trampoline/translate.scm"
           "trampoline/translate-closure-free.scm"))
