;; (graft literal): values, copies, continuations, and mistakes.
(import (except (scheme base) call/cc call-with-current-continuation)
        (graft literal) (graft threads)
        (only (graft parallel) parallel-map) (support check))

(define (all-values thunk) (call-with-values thunk list))
(define (await ready?) (unless (ready?) (thread-yield) (await ready?)))

(check (pcall list) => '())
(check (all-values (lambda () (spawn (lambda (c) (values 1 2))))) => '(1 2))
(check (spawn (lambda (c) (all-values (lambda () (c (lambda (k) (k 1 2))))))) => '(1 2))
(check (all-values (lambda () (top-level (lambda () (call/cc (lambda (k) (k))))))) => '())

;; The procedure of a pcall and the receiver of a controller run in the thread of the call.
(check (pcall thread-self) => (thread-self))
(check (spawn (lambda (c) (c (lambda (k) (thread-self))))) => (thread-self))

;; The first use resumes the thread that was stopped, and each later one a new copy.
(define original #f)
(define who (spawn (lambda (c) (set! original (thread-self)) (c values) (thread-self))))
(check (let* ((first (who)) (second (who)) (third (who)))
         (list (eq? first original) (eq? second original) (eq? third second)))
       => '(#t #f #f))

;; So a sibling that is stopped with a mutex still releases it.
(check (let ((lock (mutex-make)) (inside? #f) (resumed? #f))
         (spawn (lambda (c)
                  (pcall list
                         (with-mutex lock (set! inside? #t) (await (lambda () resumed?)))
                         (begin (await (lambda () inside?))
                                (c (lambda (k) (set! resumed? #t) (k #f)))))))
         (with-mutex lock 'free))
       => 'free)

;; Each copy of a pcall has its own results, with those of the branches that had returned.
(define runs (box 0))
(define triple
  (spawn (lambda (c)
           (pcall list
                  (box-fetch-and-add! runs 1)
                  (spawn (lambda (inner)
                           (await (lambda () (> (unbox runs) 0)))
                           (pcall - (c values) (inner (lambda (k) (* 2 (k 1)))))))))))
(check (list (pcall list (triple 3) (triple 4)) (triple 5) (unbox runs))
       => '(((0 4) (0 6)) (0 8) 1))

;; Threads and built-in branches that it did not make can each be the top of a tree.
(check (parallel-map triple '(1 2 3)) => '((0 0) (0 2) (0 4)))
(check (touch (future (triple 9))) => '(0 16))
;; In its own threads, built-in branches may call a controller, but only one may fork.
(check (let more ((next (spawn (lambda (c)
                                 (apply + (parallel-map (lambda (n) (c (lambda (k) (cons n k))))
                                                        '(1 2 3)))))))
         (if (pair? next) (more ((cdr next) (* 10 (car next)))) next))
       => 60)
(check-error (spawn (lambda (c) (parallel-map (lambda (n) (pcall list (sleep 100))) '(1 2))))
             "two branches of a built-in pcall")

;; A continuation reaches through inner roots, up to the nearest top level.
(check (top-level (lambda () (list (call/cc (lambda (k) (spawn (lambda (c) (pcall k (k 1)))))))))
       => '(1))
(define later #f)
(check (top-level (lambda () (+ 1 (call/cc (lambda (k) (set! later k) 1))))) => 2)
(check (list 'outside (top-level (lambda () (list 'dropped (later 10))))) => '(outside 11))

(define colour (make-parameter 'none))
(check (parameterize ((colour 'red)) (pcall list (colour) (spawn (lambda (c) (colour)))))
       => '(red red))

(check-error (call/cc list) "only under (top-level thunk)")
(check-error (later 1) "only under (top-level thunk)")
(check-error (spawn 1) "spawn: expected a procedure")
(check-error (spawn (lambda (c) (c 1))) "controller: expected a procedure")
(check-error (top-level 1) "top-level: expected a procedure")
(check-error (top-level (lambda () (call/cc 1))) "call/cc: expected a procedure")
(check-error (pcall 1 2) "pcall: expected a procedure")
(check (pcall + 1 2) => 3)

(check-report) ; expect: 25 passed, 0 failed
