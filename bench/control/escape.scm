;;; n escapes by call/cc.
(import (scheme base) (harness))

(define (run n)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (call/cc (lambda (k) (+ 1 (k i)))))))
      ((= i n) sum)))

(benchmark run (small 100 4950) (literal 100000 4999950000) (full 2000000 1999999000000))
