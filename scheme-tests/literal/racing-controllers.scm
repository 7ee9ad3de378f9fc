;; (graft literal): branches call controllers at the same time, and every call is answered once.
(import (except (scheme base) call/cc call-with-current-continuation)
        (graft literal) (graft threads)
        (support check))

(define (sum-over low high leaf)
  (if (= low high)
      (leaf low)
      (let ((middle (quotient (+ low high) 2)))
        (pcall + (sum-over low middle leaf) (sum-over (+ middle 1) high leaf)))))

;; Calls (BODY ask) under a root whose controller gives (ANSWER n) to (ask n).
(define (answering answer body)
  (spawn (lambda (c) (body (lambda (n) (c (lambda (k) (k (answer n)))))))))

(define calls 0)  ; Needs no lock, if each capture has stopped all the other callers.
(define (counted n) (set! calls (+ calls 1)) n)
(check (list (answering counted (lambda (ask) (sum-over 1 20 ask))) calls) => '(210 20))

;; An outer capture may come while an inner one is being made, or is being answered.
(check (answering - (lambda (outer)
                      (sum-over 1 3 (lambda (i)
                                      (answering outer
                                                 (lambda (inner)
                                                   (sum-over 1 4 (if (odd? i) inner outer))))))))
       => -30)

;; Each caller runs two copies of all the others at once: a choice of 0 or 1 for each of four bits.
(check (spawn (lambda (c)
                (sum-over 0 3 (lambda (i) (* (expt 2 i) (c (lambda (k) (pcall + (k 0) (k 1)))))))))
       => 120)

;; Of those that leave by a continuation, one does.
(check (<= 1 (top-level (lambda () (call/cc (lambda (k) (sum-over 1 8 k))))) 8) => #t)
;; Continuations of the whole tree undo each other's work, but not for ever.
(check (top-level (lambda () (sum-over 1 4 (lambda (n) (call/cc (lambda (k) (+ 100 (k n))))))))
       => 10)

;; Separate trees share the one mutex.
(check (map touch (map (lambda (n) (future (answering - (lambda (ask) (sum-over 1 n ask)))))
                       '(3 4 5)))
       => '(-6 -10 -15))

(check-report) ; expect: 6 passed, 0 failed
