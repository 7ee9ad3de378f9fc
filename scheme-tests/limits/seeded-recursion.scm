;; A seeded schedule does not open a tree of forks breadth first.
; options: --seed 1 --max-stack 8M
(define (fib n) (if (< n 2) n (pcall + (fib (- n 1)) (fib (- n 2)))))
(display (fib 30))
(newline) ; expect: 832040
; heavy
