;; The code that a waiting eval keeps alive counts as depth, but a tail call of eval takes none.
; options: --max-stack 4M
(import (scheme base) (scheme eval) (scheme repl) (support check))
(define (run form) (eval form (interaction-environment)))
(run '(define depth 0))
(run '(define (deeper) (set! depth (+ depth 1)) (+ 1 (eval '(deeper)))))
(run '(define (again n) (if (= n 0) 'done (eval (list 'again (- n 1))))))
(check-error (run '(deeper)) "stack overflow")
(check (< 500 (run 'depth) 2000) => #t)
(check (run '(again 5000)) => 'done)
(check-report)  ; expect: 3 passed, 0 failed
