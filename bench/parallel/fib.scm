;;; fib with a pcall at every call and no cut-off.
(import (scheme base) (graft control) (harness))

(define (fib n)
  (if (< n 2) n (pcall + (fib (- n 1)) (fib (- n 2)))))

(benchmark fib (small 15 610) (medium 20 6765) (literal 24 46368) (full 34 5702887))
