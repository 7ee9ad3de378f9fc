;; A large object is refused before it takes the process past the limit, but not because of garbage.
; options: --max-memory 100M
; max-memory-mb: 125
; heavy
(import (scheme base) (support check))
(define megabyte (* 1024 1024))
(define kept (make-bytevector (* 60 megabyte) 1))
(check-error (bytevector-length (make-bytevector (* 90 megabyte) 1)) "make-bytevector: out of memory")
(check-error (map make-bytevector (list (* 90 megabyte))) "make-bytevector: out of memory")
(check (let ((before (list 'kept)))
         (set! kept #f)
         (cons (bytevector-length (make-bytevector (* 70 megabyte) 1)) before))
       => (list (* 70 megabyte) 'kept))
(check (begin (make-bytevector (* 70 megabyte) 0) (make-bytevector (* 70 megabyte) 0) 'both) => 'both)
(check-report)  ; expect: 4 passed, 0 failed
