;; (graft literal) with many threads, deep trees and long loops. What is dropped is garbage.
;; heavy
;; max-memory-mb: 400
(import (except (scheme base) call/cc call-with-current-continuation)
        (graft literal) (support check))

(define (fib n) (if (< n 2) n (pcall + (fib (- n 1)) (fib (- n 2)))))
(check (fib 19) => 4181)

(define (nest depth thunk)
  (if (= depth 0) (thunk) (+ 1 (spawn (lambda (c) (nest (- depth 1) thunk))))))
(define deep (spawn (lambda (c) (nest 10000 (lambda () (c values))))))
(check (list (deep 1) (deep 2)) => '(10001 10002))
(check (guard (e (#t e)) (nest 10000 (lambda () (raise 'bottom)))) => 'bottom)

(check (do ((i 0 (+ i 1))
            (sum 0 (+ sum (spawn (lambda (c) (pcall list (c (lambda (k) i)) (c (lambda (k) i))))))))
           ((= i 20000) sum))
       => 199990000)

(check (top-level (lambda ()
                    (let* ((again #f) (n (call/cc (lambda (k) (set! again k) 0))))
                      (if (< n 50000) (again (+ n 1)) n))))
       => 50000)

(check-report) ; expect: 5 passed, 0 failed
