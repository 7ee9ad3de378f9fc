;; A tree of forks meets the stack limit by its width, long before memory runs out. Threads do not.
; options: --max-stack 16M --max-memory 2G
(import (scheme base) (graft control) (graft threads) (support check))
(define (wide) (thread-yield) (pcall + (wide) (wide)))
(check-error (wide) "the branches of pcall take more than the limit")
(define never (make-channel))
(do ((i 0 (+ i 1))) ((= i 100000)) (thread-fork (lambda () (channel-receive never))))
(define (tree depth) (thread-yield) (if (= depth 0) 1 (pcall + (tree (- depth 1)) (tree (- depth 1)))))
(check (tree 10) => 1024)
;; Nor does a thread answer for the branches of another.
(define ended? #f)
(thread-fork (lambda () (guard (e (#t #f)) (wide)) (set! ended? #t)))
(check (let again () (tree 1) (or ended? (again))) => #t)
(check-report)  ; expect: 3 passed, 0 failed
; heavy
