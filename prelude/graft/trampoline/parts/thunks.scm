;;; Recycled records whose code is a thunk, as in the third and fourth architectures.

;;> (bounce thunk)
;;> The computation that lets the other threads run, and goes on as the one that THUNK returns.
(define (bounce thunk)
  (expect-procedure 'bounce thunk)
  (lambda (thread) (list (recycle! thread 'doing thunk))))

(define (run-thread! thread) (step! thread '()))

;;> (trampoline thunk)
;;> Runs the computation of THUNK, and returns what is in the box of the first thread that is done,
;;> or the string "No thread returned a value".
(define (trampoline thunk)
  (expect-procedure 'trampoline thunk)
  (tramp (list (make-thread 'doing (box done-flag) thunk (vector) #f #f #f))))
