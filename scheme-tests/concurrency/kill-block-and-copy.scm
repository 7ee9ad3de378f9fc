;; Operations on whole threads, against branches, winds, each other and the thread itself (rule 9).
(import (scheme base) (graft control) (graft threads) (graft parallel)
        (fixture scenes) (support check))

(define (nothing) #f)
;; Returns a thread that runs (WORK arrive), once it has called ARRIVE.
(define (arrived-thread work)
  (let* ((arrived (make-flag))
         (thread (thread-fork (lambda () (work (lambda () (set-flag! arrived)))))))
    (await-flag arrived)
    thread))
(define (end-of thread) (outcome (lambda () (thread-join thread))))
(define killed "thread-join: the thread was killed:")
(define (killing thread) (thread-kill thread) (end-of thread))
(define (two-wound-branches last)
  (let ((inside (make-flag)))
    (wind 'top (lambda ()
                 (pcall list
                        (wind 'a (lambda () (set-flag! inside) (forever)))
                        (begin (await-flag inside) (last)))))))
(define all-left '((in top) (in a) (out a) (out top)))
(define (busy-thread) (arrived-thread (lambda (arrive) (two-wound-branches arrive))))

(check (noted (lambda () (killing (busy-thread)))) => (cons killed all-left))
(check (noted (lambda () (let ((t (busy-thread))) (thread-block t) (killing t)))) => (cons killed all-left))
(check (noted (lambda () (let ((t (busy-thread))) (pcall list (killing t) (killing t) (killing t)))))
       => (cons (list killed killed killed) all-left))
(check (noted (lambda ()
                (end-of (thread-fork
                         (lambda ()
                           (two-wound-branches (lambda () (thread-kill (thread-self)) (note! 'alive))))))))
       => (cons killed all-left))
(check (noted (lambda () (end-of (thread-fork (lambda () (two-wound-branches (lambda () (raise 'e))))))))
       => (cons '(raised e) all-left))
(check (noted (lambda () (outcome (lambda () (touch (future (two-wound-branches (lambda () (raise 'e)))))))))
       => (cons '(raised e) all-left))
(check (end-of (thread-fork (lambda () (parallel-for 0 10 (lambda (i) (wind i (lambda () (raise 'all))))))))
       => '(raised all))
(check (let ((t (thread-fork (lambda () 'ended)))) (thread-join t) (thread-block t) (killing t)) => 'ended)
(check (call-with-values (lambda () (touch (future (values 1 2)))) list) => '(1 2))

;; A kill lets an after thunk finish, and is not undone by one that raises.
(check (noted (lambda ()
                (killing (arrived-thread
                          (lambda (arrive)
                            (dynamic-wind nothing nothing (lambda () (arrive) (pause) (note! 'finished)))
                            (forever))))))
       => (list killed 'finished))
(define (raising-on-the-way-out arrive)
  (wind 'outer (lambda ()
                 (dynamic-wind nothing (lambda () (arrive) (forever)) (lambda () (raise 'late))))))
(check (noted (lambda () (killing (arrived-thread raising-on-the-way-out))))
       => '((raised late) (in outer) (out outer)))
;; Not even if the thread has a guard that would carry on.
(check (noted (lambda ()
                (killing (arrived-thread
                          (lambda (arrive)
                            (guard (e (#t 'caught)) (raising-on-the-way-out arrive))
                            (forever))))))
       => (list killed '(in outer) '(out outer)))
(check (noted (lambda ()
                (killing (arrived-thread
                          (lambda (arrive)
                            (call/cc (lambda (k)
                                       (two-wound-branches
                                        (lambda ()
                                          (dynamic-wind nothing (lambda () (arrive) (forever)) k)))))
                            (forever))))))
       => (cons killed all-left))

;; Nor by a branch's after thunk that was running already, and then jumps out.
(check (noted (lambda ()
                (let* ((killed-sibling (make-flag))
                       (t (arrived-thread
                           (lambda (arrive)
                             (call/cc
                              (lambda (k)
                                (let ((inside (make-flag)))
                                  (pcall list
                                         (dynamic-wind nothing
                                                       (lambda () (set-flag! inside) (wait-for-ever))
                                                       (lambda () (set-flag! killed-sibling)))
                                         (dynamic-wind nothing
                                                       (lambda () (await-flag inside))
                                                       (lambda ()
                                                         (arrive)
                                                         (await-flag killed-sibling)
                                                         (pause)
                                                         (k #f)))))))
                             'survived))))
                  (killing t))))
       => (list killed))

;; Two threads that kill each other both end, or one does.
(check (let* ((handed (make-channel))
              (a (thread-fork (lambda () (thread-kill (channel-receive handed)) killed)))
              (b (thread-fork (lambda () (thread-kill a) killed))))
         (channel-select (cons handed b) 0.01)
         (list (end-of a) (end-of b)))
       => (list killed killed))

;; Blocking stops every branch, even inside a thunk, and runs no thunk.
(notes)
(check (let* ((steps (box 0))
              (count (lambda () (let loop () (box-fetch-and-add! steps 1) (loop))))
              (t (arrived-thread
                  (lambda (arrive)
                    (wind 'w (lambda () (pcall list (dynamic-wind nothing nothing count) (count) (arrive))))))))
         (thread-block t)
         (thread-block t)
         (let ((then (unbox steps))) (pause) (list (- (unbox steps) then) (notes))))
       => '(0 ((in w))))
(check (let ((t (thread-fork (lambda () (pcall list (thread-block (thread-self)) (pause)) 'went-on))))
         (race (lambda () (thread-join t)) (lambda () (let again () (thread-unblock t) (pause) (again)))))
       => 'went-on)
(check (let ((self (thread-self))) (parallel-map (lambda (i) (pause) (eq? self (thread-self))) '(1 2)))
       => '(#t #t))

;; Each copy has all the branches and frames of its own, and runs the before thunks when it starts.
(check (let* ((numbers (make-channel 6))
              (t (arrived-thread
                  (lambda (arrive)
                    (wind 'w (lambda ()
                               (pcall +
                                      (channel-receive numbers)
                                      (begin (arrive) (channel-receive numbers))))))))
              (copies (begin (thread-block t) (let ((copy (thread-dup t))) (list copy (thread-dup copy))))))
         (define (finish thread n)
           (channel-send numbers n)
           (channel-send numbers n)
           (noted (lambda () (thread-unblock thread) (thread-join thread))))
         (let* ((a (finish (car copies) 1)) (b (finish (cadr copies) 2)) (c (finish t 3)))
           (list a b c)))
       => '((2 (in w) (out w)) (4 (in w) (out w)) (6 (out w))))
;; So a copy that never started has nothing to leave.
(check (let ((t (busy-thread)))
         (thread-block t)
         (let* ((copy (noted (lambda () (killing (thread-dup t))))) (original (noted (lambda () (killing t)))))
           (list copy original)))
       => `((,killed) (,killed (out a) (out top))))
;; A copy can be captured by the controllers of the original.
(check (let* ((go (make-flag))
              (t (arrived-thread
                  (lambda (arrive)
                    (spawn/exit (lambda (exit) (pcall list (forever) (begin (arrive) (await-flag go) (exit 'out)))))))))
         (thread-block t)
         (set-flag! go)
         (let ((copy (thread-dup t))) (thread-unblock copy) (thread-join copy)))
       => 'out)
(check-error (thread-dup (thread-self)) "not blocked")

;; A capture leaves a future running, and all copies see its one result.
(check (let* ((gate (make-channel))
              (k (spawn (lambda (c)
                          (let ((f (future (list (channel-receive gate))))) (suspend c) (touch f))))))
         (channel-send gate 1)
         (eq? (k #f) (k #f)))
       => #t)
(check-report) ; expect: 23 passed, 0 failed
