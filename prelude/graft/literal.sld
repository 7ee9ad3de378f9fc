;;; Subcontinuations from threads, by the construction in section 4 of Kumar, Bruggeman and Dybvig,
;;; "Threads Yield Continuations", and under the names that it uses. This is for reading beside the
;;; paper: the operators of (graft control) do the same far faster. docs/papers.md lists where it
;;; departs from the figures.
;;;
;;; Every stack segment is a thread. A thread with a node under it waits on a condition, so only
;;; leaves run. The imports are all that it knows of threads: Figure 2, and thread-dup.
(define-library (graft literal)
  (export pcall spawn call/cc call-with-current-continuation top-level)
  (import (except (scheme base) call/cc call-with-current-continuation)
          (only (srfi 69) make-hash-table hash-table-ref/default hash-table-set! hash-table-delete!)
          (only (graft threads) thread-fork thread-self mutex-make mutex-acquire mutex-release
                condition-make condition-signal condition-wait thread-block thread-unblock
                thread-dup))
  (include "literal/tree.scm" "literal/operators.scm" "literal/continuations.scm"))
