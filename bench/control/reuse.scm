;;; n uses of one subcontinuation of ten frames.
(import (scheme base) (graft control) (harness))

(define (nest depth thunk)
  (if (= depth 0) (thunk) (+ 1 (nest (- depth 1) thunk))))

(define (run n)
  (let ((add-ten (spawn (lambda (controller) (nest 10 (lambda () (controller values)))))))
    (do ((i 0 (+ i 1)) (sum 0 (add-ten sum))) ((= i n) sum))))

(benchmark run (small 100 1000) (literal 100000 1000000) (full 2000000 20000000))
