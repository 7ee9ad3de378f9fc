;;; A generator: one capture and one resumption for each of n values.
(import (scheme base) (graft control) (harness))

(define (run n)
  (let consume ((next (spawn (lambda (controller)
                               (do ((i 0 (+ i 1))) ((= i n) #f)
                                 (controller (lambda (k) (cons i k)))))))
                (sum 0))
    (if next (consume ((cdr next) #f) (+ sum (car next))) sum)))

(benchmark run (small 100 4950) (literal 100000 4999950000) (full 2000000 1999999000000))
