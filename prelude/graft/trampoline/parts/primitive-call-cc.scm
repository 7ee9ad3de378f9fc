;;; The paper treats call/cc as a primitive. The host's continuation holds the pending extensions,
;;; and the scheduler's queue too.

(define (calling-with-continuation receiver)
  (call/cc (lambda (k) (lift (receiver (lambda (value) (k (unit value))))))))
