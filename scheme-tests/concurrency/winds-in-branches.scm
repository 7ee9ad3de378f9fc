;; Rule 6: the order of wind thunks, and thunks that wait, raise, jump or call controllers.
(import (scheme base) (graft control) (graft threads) (graft parallel)
        (fixture scenes) (support check))

(define (first a . others) a)
(define (nothing) #f)
;; Runs (WORK arrived) beside a branch that calls STOP once WORK has set the flag ARRIVED.
(define (beside work stop)
  (let ((arrived (make-flag)))
    (pcall first (work arrived) (begin (await-flag arrived) (stop)))))
(define (captured work) (spawn (lambda (c) (beside work (lambda () (suspend c))))))
(define (stay arrived) (lambda () (set-flag! arrived) (wait-for-ever)))

;; Children leave before parents, and parents enter before children.
(define go (make-flag))
(define tree
  (let ((a (make-flag)) (b (make-flag)))
    (spawn (lambda (c)
             (wind 'top
                   (lambda ()
                     (pcall list
                            (wind 'a (lambda () (wind 'a1 (lambda () (set-flag! a) (await-flag go)))))
                            (wind 'b (lambda () (set-flag! b) (await-flag go)))
                            (wind 'c (lambda ()
                                       (await-flag a)
                                       (await-flag b)
                                       (c (lambda (k) (note! 'receiver) k)))))))))))
(define (well-nested? events)
  (and (in-order? events '(in top) '(in a) '(in a1) '(out a1) '(out a) '(out top))
       (in-order? events '(in top) '(in b) '(out b) '(out top))
       (in-order? events '(in top) '(in c) '(out c) '(out top))))
(check (let ((events (notes))) (list (well-nested? events) (list-tail events 10))) => '(#t (receiver)))
(set-flag! go)
(do ((i 0 (+ i 1))) ((= i 2))
  (check (let ((result (noted (lambda () (tree i)))))
           (list (car result) (well-nested? (cdr result)) (length (cdr result))))
         => `((#t #t ,i) #t 10)))

;; Siblings leave and enter concurrently: these thunks need each other.
(check (let* ((meet (make-channel))
              (k (spawn (lambda (c)
                          (define (send) (channel-send meet 1))
                          (define (receive) (note! (channel-receive meet)))
                          (define done (make-flag))
                          (pcall list
                                 (dynamic-wind send (lambda () (await-flag done)) send)
                                 (dynamic-wind receive
                                               (lambda () (pause) (suspend c) (set-flag! done) 'b)
                                               receive))))))
         (let ((result (k #f))) (list result (notes))))
       => '((#t b) (1 1 1 1)))

;; Each thunk runs in the dynamic environment of its dynamic-wind.
(define p (make-parameter 'outside))
(define (note-p) (note! (p)))
(check (noted (lambda ()
                (captured (lambda (arrived)
                            (parameterize ((p 'own))
                              (dynamic-wind note-p
                                            (lambda () (parameterize ((p 'inner)) ((stay arrived))))
                                            note-p))))
                'done))
       => '(done own own))

;; A capture waits for a before thunk that is running, and for any after thunk.
(define (spin n) (when (> n 0) (spin (- n 1))))
(define (events-of-capture work) (cdr (noted (lambda () (captured work) (note! 'captured)))))
(check (events-of-capture
        (lambda (arrived)
          (dynamic-wind (lambda () (set-flag! arrived) (spin 3000) (thread-yield) (note! 'in))
                        forever
                        (lambda () (note! 'out)))))
       => '(in out captured))
(check (events-of-capture
        (lambda (arrived)
          (dynamic-wind nothing nothing (lambda () (set-flag! arrived) (pause) (pause) (note! 'out)))
          (forever)))
       => '(out captured))
(check (events-of-capture
        (lambda (arrived)
          (dynamic-wind nothing nothing
                        (lambda ()
                          (pcall list (begin (set-flag! arrived) (pause) (note! 'x)) (pause))
                          (note! 'out)))
          (forever)))
       => '(x out captured))
(check (events-of-capture
        (lambda (arrived)
          (dynamic-wind nothing nothing
                        (lambda () (wind 'w (lambda () (set-flag! arrived) (pause) (note! 'body)))))
          (forever)))
       => '((in w) body (out w) captured))

;; But a before thunk that waits is stopped, and goes on later.
(define (stopped-while-entering wait)
  (let* ((gate (make-flag))
         (k (captured (lambda (arrived)
                        (dynamic-wind (lambda () (set-flag! arrived) (wait gate) (note! 'in))
                                      (lambda () 'body)
                                      (lambda () (note! 'out)))))))
    (note! 'captured)
    (set-flag! gate)
    (k #f)))
(check (noted (lambda () (stopped-while-entering await-flag))) => '(body captured in out))
(check (noted (lambda ()
                (stopped-while-entering (lambda (gate) (pcall list (await-flag gate) (await-flag gate))))))
       => '(body captured in out))
;; It waits if any branch of its own does, though another is busy, and is then left like any tree.
(check (noted (lambda ()
                (stopped-while-entering
                 (lambda (gate)
                   (let ((inside? #f) (done? #f))
                     (pcall list
                            (wind 'w (lambda () (set! inside? #t) (let busy () (unless done? (busy)))))
                            (pcall list
                                   (spin 3000)
                                   (begin (let busy () (unless inside? (busy)))
                                          (await-flag gate)
                                          (set! done? #t)))))))))
       => '(body (in w) (out w) captured (in w) (out w) in out))
;; Branches that only compute are no wait.
(check (events-of-capture
        (lambda (arrived)
          (dynamic-wind (lambda ()
                          (pcall list
                                 (begin (set-flag! arrived) (spin 3000) (thread-yield) (note! 'x))
                                 (begin (thread-yield) (spin 3000)))
                          (note! 'in))
                        forever
                        (lambda () (note! 'out)))))
       => '(x in out captured))

;; A controller call of a thunk's own stops it.
(check (noted (lambda ()
                ((spawn (lambda (c)
                          (dynamic-wind (lambda () (note! (suspend c))) (lambda () 'body)
                                        (lambda () (note! 'out)))))
                 'in)))
       => '(body in out))
(check (noted (lambda ()
                (let ((k (spawn (lambda (c)
                                  (wind 'outer (lambda ()
                                                 (dynamic-wind nothing (lambda () 'body)
                                                               (lambda () (note! (suspend c))))))))))
                  (k 'rest))))
       => '(body (in outer) (out outer) (in outer) rest (out outer)))

;; An after thunk that a capture runs may raise, jump or call an outer controller. The thunks of its
;; siblings and parents run all the same, once.
(define (with-after-thunk after . on-leaving-sibling)
  (captured (lambda (arrived)
              (wind 'parent
                    (lambda ()
                      (beside (lambda (inside)
                                (dynamic-wind (lambda () (note! '(in sibling)))
                                              (stay inside)
                                              (lambda ()
                                                (note! '(out sibling))
                                                (for-each (lambda (also) (also)) on-leaving-sibling))))
                              (lambda () (dynamic-wind nothing (stay arrived) after))))))))
(define all-left '((in parent) (in sibling) (out sibling) (out parent)))
(check (noted (lambda () (outcome (lambda () (with-after-thunk (lambda () (raise 'late)))))))
       => (cons '(raised late) all-left))
(check (noted (lambda () (call/cc (lambda (k) (with-after-thunk (lambda () (k 'jumped)))))))
       => (cons 'jumped all-left))
(check (noted (lambda () (spawn/exit (lambda (exit) (with-after-thunk (lambda () (exit 'left)))))))
       => (cons 'left all-left))
(check (noted (lambda ()
                (subcontinuation? (with-after-thunk (lambda () (outcome (lambda () (raise 'own))))))))
       => (cons #t all-left))
(check (noted (lambda () (subcontinuation? (with-after-thunk (lambda () (race forever nothing))))))
       => (cons #t all-left))
;; Suspended in the middle of a capture, which then goes on. The sibling has begun to leave by then,
;; or the outer capture would leave its wind for it, and enter that again on reinstatement.
(check (let* ((leaving (make-flag))
              (k (spawn
                  (lambda (outer)
                    (with-after-thunk (lambda () (await-flag leaving) (suspend outer))
                                      (lambda () (set-flag! leaving))))))
              (events (notes)))
         (list events (noted (lambda () (subcontinuation? (k #f))))))
       => (list all-left '(#t (in parent) (out parent))))

;; The rest of such a thunk, taken by an inner controller, cannot finish the capture somewhere else.
(check-error (let ((k #f))
               (spawn (lambda (outer)
                        (wind 'a (lambda ()
                                   (set! k (spawn (lambda (inner)
                                                    (dynamic-wind nothing
                                                                  (lambda () (suspend outer))
                                                                  (lambda () (suspend inner))))))))))
               (k #f))
             "root is not in the current computation")

;; So may a before thunk, on reinstatement.
(define (failing-second-time fail)
  (let ((entered? #f))
    (captured (lambda (arrived)
                (wind 'parent
                      (lambda ()
                        (dynamic-wind (lambda () (when entered? (fail)) (set! entered? #t))
                                      (stay arrived)
                                      (lambda () (note! 'left)))))))))
(check (let ((k (failing-second-time (lambda () (raise 'again)))))
         (noted (lambda () (outcome (lambda () (k #f))))))
       => '((raised again) (in parent) (out parent)))
(check (let* ((escape #f) (k (failing-second-time (lambda () (escape 'jumped)))))
         (noted (lambda () (call/cc (lambda (out) (set! escape out) (k #f))))))
       => '(jumped (in parent) (out parent)))

;; Two after thunks that both raise: one wins, and the parent is left once.
(check (noted (lambda ()
                (define (raising thunk) (dynamic-wind nothing thunk (lambda () (raise 'both))))
                (outcome
                 (lambda ()
                   (captured
                    (lambda (arrived)
                      (wind 'parent (lambda ()
                                      (beside (lambda (inside) (raising (stay inside)))
                                              (lambda () (raising (stay arrived))))))))))))
       => '((raised both) (in parent) (out parent)))

;; Winds outside the root are not touched.
(check (noted (lambda () (wind 'outside (lambda () (spawn (lambda (c) (c (lambda (k) (k 1)))))))))
       => '(1 (in outside) (out outside)))
(check-report) ; expect: 26 passed, 0 failed
