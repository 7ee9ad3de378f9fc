;;; Traditional continuations, from a root in the top-level evaluator (section 3).
;;;
;;; All top levels are instances of one root, as the inputs of a REPL would be. So a continuation
;;; can be invoked under a later top level, whose work it replaces.

(define top-label (list 'top-level))

(define (top-controller g)
  (invoke-controller (lambda () (nearest-node top-label)) g
                     "call/cc and its continuations work only under (top-level thunk)"))

;;> (top-level thunk)
;;> Calls THUNK under the root up to which this library's call/cc reaches, and returns its values.
(define (top-level thunk)
  (check-procedure "top-level" thunk)
  (spawn-labelled top-label thunk))

;;> (call-with-current-continuation receiver)
;;> Calls RECEIVER with the whole tree under the nearest top-level, other branches included, as a
;;> procedure that puts that tree in place of its caller's.
(define (call-with-current-continuation f)
  (check-procedure "call/cc" f)
  ;; The controller call returns a thunk, which says what to do in the continuation of this call.
  ((top-controller
    (lambda (k)
      (define (continuation . results)
        (top-controller (lambda (dropped) (k (lambda () (apply values results))))))
      (k (lambda () (f continuation)))))))

;;> (call/cc receiver)
;;> Short for call-with-current-continuation.
(define call/cc call-with-current-continuation)
