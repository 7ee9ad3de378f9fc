;; Keys that differ only far from their start have different hashes, and a circular key has one.
(import (scheme base) (srfi 128) (support check))
(define (state x) (list (make-vector 2500 0) x))
(define (ring) (let ((items (list 1 (make-string 1000 #\a)))) (set-cdr! (cdr items) items) items))
(check (= (default-hash (state 1)) (default-hash (state 2))) => #f)
(check (= (default-hash (ring)) (default-hash (ring))) => #t)
(check-report) ; expect: 2 passed, 0 failed
