;;; n times: spawn, and leave through the controller.
(import (scheme base) (graft control) (harness))

(define (run n)
  (do ((i 0 (+ i 1))
       (sum 0 (+ sum (spawn (lambda (controller) (+ 1 (controller (lambda (k) i))))))))
      ((= i n) sum)))

(benchmark run (small 100 4950) (literal 100000 4999950000) (full 2000000 1999999000000))
