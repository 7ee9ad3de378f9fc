;; (graft literal): what a thread does not handle stops its siblings, and goes to its parent.
(import (except (scheme base) call/cc call-with-current-continuation)
        (graft literal) (graft threads)
        (support check))

(define-syntax caught
  (syntax-rules () ((_ expression) (guard (e (#t (list 'caught e))) expression))))

(check (caught (pcall list 1 (raise 'oops))) => '(caught oops))
(check (caught (spawn (lambda (c) (pcall list (top-level (lambda () (raise #f)))))))
       => '(caught #f))
(check (pcall list (caught (pcall raise 'inner)) 2) => '((caught inner) 2))
(check (caught (guard (e ((string? e) 'wrong)) (pcall list (raise 'passed-on))))
       => '(caught passed-on))
(check (caught (spawn (lambda (c) (guard (e (#t 'wrong)) (c (lambda (k) (raise 'receiver)))))))
       => '(caught receiver))
(check-error (pcall + 1 (car '())) "car")

;; Of many that raise at once, one is heard, and the endless ones have stopped by then.
(define beats (box 0))
(define (beat) (box-fetch-and-add! beats 1) (beat))
(do ((round 0 (+ round 1))) ((= round 10))
  (let* ((raised (cadr (caught (pcall list (beat) (raise 1) (pcall list (raise 2) (beat))))))
         (then (unbox beats)))
    (pcall list 1 2)
    (check (list (<= 1 raised 2) (unbox beats)) => (list #t then))))

;; A handler that returns resumes them all. A copy raises to the handlers where it now hangs.
(check (with-exception-handler
        (lambda (n) (* n 10))
        (lambda () (pcall list (raise-continuable 1) (pcall + (raise-continuable 2) 3))))
       => '(10 23))
(define raising (guard (e (#t 'wrong)) (spawn (lambda (c) (pcall list (raise (c values)))))))
(check (list (caught (raising 1)) (caught (raising 2))) => '((caught 1) (caught 2)))
(check-error (with-exception-handler values (lambda () (pcall list (raise 'fatal)))) "handler")

(check-report) ; expect: 19 passed, 0 failed

;; One that nobody handles ends the program, and says where it was raised.
(pcall list (beat) (vector-ref (vector) 0))
; expect-error: errors.scm:40:20: error: vector-ref
; expect-status: 70
