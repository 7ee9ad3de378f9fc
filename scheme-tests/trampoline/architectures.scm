;; Each of the paper's architectures as a library: what they agree on, where they differ, and the
;; faults of the listings that they mend.
(import (scheme base) (scheme eval) (only (graft trampoline) trampoline-translate) (support check))

(define all '(dynamic synchronous recycling killing))
(define none "No thread returned a value")
(define (evaluate architecture expression)
  (eval expression (environment '(scheme base) `(graft trampoline ,architecture))))
(define (run architecture computation)
  (evaluate architecture
            `(let ((seen '()))
               (define (note! x) (set! seen (append seen (list x))))
               (define (idle n) (if (= n 0) (unit 'idle) (bounce (lambda () (idle (- n 1))))))
               (define (ticking) (note! 'tick) (bounce ticking))
               (let ((value (trampoline (lambda () ,computation))))
                 (if (null? seen) value (cons value seen))))))
(define (results architectures computation)
  (map (lambda (architecture) (run architecture computation)) architectures))
(define-syntax check-all
  (syntax-rules (=>)
    ((_ architectures computation => value)
     (check (results architectures computation) => (map (lambda (each) value) architectures)))))

;; The laws of extension.
(check-all all '((extension (lambda (x) (unit (* 2 x)))) (unit 4)) => 8)
(check-all all '((extension unit) (idle 3)) => 'idle)
(check-all all '(seq-let ((a (seq-begin (idle 2) (unit 1))) (b (unit (+ a 1)))) (unit (list a b)))
           => '(1 2))
(check-all all '(die) => none)
;; Both branches of a spawn feed the extension, each with its own value.
(check-all all '(seq-let ((x (spawn (unit 1) (unit 2)))) (note! x) (die)) => (list none 1 2))
;; The queue is not copied at each turn.
(check-all all '(let ((count 0))
                  (let tree ((depth 13))
                    (cond ((> depth 0) (spawn (bounce (lambda () (tree (- depth 1))))
                                              (bounce (lambda () (tree (- depth 1))))))
                          (else (set! count (+ count 1)) (if (= count 8192) (unit count) (die))))))
           => 8192)

;; Where they differ: a shared box holds the later value, and a new record starts a round later.
(check (results all '(spawn (unit 1) (unit 2))) => '(1 2 1 1))
(check (results all '(spawn (idle 2) (bounce (lambda () (unit 'second)))))
       => '(second idle second second))

;; A thread that has emitted goes on, and its value stays for those that touch it.
(check-all (cdr all)
           '(future-let ((child (seq-begin (emit 'early) (idle 2) (begin (note! 'on) (die)))))
              (seq-begin (idle 20) (touch child)))
           => '(early on))
(check-all (cdr all) '(par-let ((a (emit-and-die 1)) (b (emit-and-die 2))) (unit (list a b)))
           => '(1 2))

(check (run 'killing '(future-let ((child (ticking))) (seq-begin (idle 1) (kill child) (die))))
       => (list none 'tick 'tick))
(check (run 'killing '(future-let ((child (idle 1))) (seq-begin (kill child) (kill child) (die))))
       => none)
;; A thread can be killed while a kill record stands in the queue for it.
(check (run 'killing '(future-let ((other (die)))
                        (future-let ((killer (let again () (seq-begin (kill other) (again)))))
                          (seq-begin (idle 1) (kill killer) (die)))))
       => none)

;; Translated programs run on all that have thunks.
(check-all all (trampoline-translate '(let sum ((n 200)) (if (= n 0) 0 (+ n (sum (- n 1))))))
           => 20100)
(check-all all (trampoline-translate
                '(let* ((again #f) (n (+ 1 (call/cc (lambda (k) (set! again k) 0)))))
                   (if (< n 3) (again n) (call/cc (lambda (k) (+ 1 (k (list n))))))))
           => '(3))

;; Closure-free: the registers come back, and a new thread has a copy of the stack.
(define (run-code . body) (evaluate 'closure-free `(trampoline (lambda (stack fp sp fv) ,@body) 8)))
(check (run-code '(bounce (lambda (stack fp sp fv) (unit (list (vector-length stack) fp sp fv)))
                          1 2 (vector 'free)))
       => '(8 1 2 #(free)))
(check (run-code '(vector-set! stack 0 'old)
                 '(spawn (bounce (lambda (stack fp sp fv) (vector-set! stack 0 'new) (die)) 0 1 fv)
                         (bounce (lambda (stack fp sp fv) (unit (vector-ref stack 0))) 0 1 fv)))
       => 'old)
(check (run-code '(define (spin stack fp sp fv) (bounce spin fp sp fv))
                 '(future-let ((endless (bounce spin fp sp fv)))
                    (par-let ((x (bounce (lambda (stack fp sp fv) (emit-and-die sp)) 0 5 fv)))
                      (seq-begin (kill endless) (if (= x 5) (die) (unit x))))))
       => none)

(for-each (lambda (architecture)
            (check-error (run architecture 5) "trampoline: expected a computation")
            (check-error (run architecture '(bounce 5)) "bounce: expected a procedure")
            (check-error (run architecture '(spawn (die) 5)) "spawn: expected a computation")
            (check-error (run architecture '(seq-let ((x (unit 1))) x)) "expected a computation"))
          all)
(check-error (run 'synchronous '(touch 1)) "touch: expected the box of a future")
(check-error (run 'killing '(kill 1)) "kill: expected a thread record")
(check-error (run-code '(bounce list -1 0 fv)) "bounce: expected an exact non-negative integer")

(check-report) ; expect: 37 passed, 0 failed
