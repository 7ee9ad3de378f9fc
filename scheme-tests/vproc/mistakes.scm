;; A bad argument or an unbalanced scheduler gets an error, and the vprocs go on working.
(import (scheme base) (graft control) (graft threads) (graft vproc) (graft vproc schedulers)
        (support check) (fixture fibers))

(define idle (fiber list))
(define-syntax check-fiber-error
  (syntax-rules () ((_ expression text) (check-error (call-in-fiber (lambda () expression)) text))))

(check-error (forward stop-signal) "forward: there is no scheduler here")
(check-error (run forward idle) "run: there is no scheduler here")
(for-each (lambda (operation) (check-error (operation) "there is no scheduler here"))
          (list stop yield mask unmask dequeue get-tid))
(check-fiber-error (touch (future (yield))) "yield: there is no scheduler here")
(check-fiber-error (run (lambda (signal) 'returned) idle) "this one returned")
(check-fiber-error (stop) "deadlock")

(check-error (fiber 1) "fiber: expected a procedure")
(check-error (call-in-fiber 1) "call-in-fiber: expected a procedure")
(check-fiber-error (run 1 idle) "run: expected a procedure of one signal")
(check-fiber-error (run (lambda () 1) idle) "run: expected a procedure of one signal")
(check-fiber-error (run forward list) "run: expected a fiber")
(check-fiber-error (forward 'stop) "forward: expected a signal")
(check-fiber-error (preempt 1) "preempt: expected a fiber")
(check-fiber-error (set-tid! 1) "set-tid!: expected a thread id")
(check-fiber-error (provision -1) "provision: expected a count")
(check-fiber-error (release (host-vproc)) "release: expected a list")
(check-fiber-error (release (list 0)) "that this thread has provisioned")
(check-error (enqueue 1 idle) "enqueue: expected a thread id")
(check-error (enqueue (new-tid) list) "enqueue: expected a fiber")
(check-error (enqueue-on-proc 0 (new-tid) idle) "enqueue-on-proc: expected a vproc")
(check-error (fork-n 0 1 list) "fork-n: expected a positive number of vprocs")
(check-error (fork-n 1 -1 list) "fork-n: expected a number of jobs")
(check-error (prefix-sums 2 '(1 2)) "prefix-sums: expected a vector")
(check-error (work-stealing 2 (lambda (spawn) (spawn 1))) "expected a procedure to spawn")
(check-error (fair-time-sharing (lambda (spawn) (spawn list 0))) "a positive amount of fuel")

(define kept #f)
(work-stealing 2 (lambda (spawn) (set! kept spawn)))
(check-error (kept list) "this scheduler has returned")
(flat-time-sharing (lambda (spawn) (set! kept spawn)))
(check-error (kept list 1) "this scheduler has returned")

;; An error in the work comes out of the scheduler, though other work is endless.
(define (forever) (forever))
(define (oops) (error "oops"))
(check-error (work-stealing 4 (lambda (spawn) (spawn forever) (spawn oops))) "oops")
(check-error (fork-n 4 100 (lambda (job) (if (= job 1) (oops) (forever)))) "oops")
(check-error (fair-time-sharing (lambda (spawn) (spawn forever 1) (spawn oops 1))) "oops")

;; The after thunks have run by the time that the caller hears.
(define note (make-log))
(check-fiber-error (dynamic-wind list oops (lambda () (note 'out))) "oops")
(check (note) => '(out))

;; With nobody to raise it to, it is reported, and ends only its fiber.
(spawn-thread (lambda () (error "nobody waits for this")))  ; expect-error: nobody waits for this
(check (call-in-fiber (lambda () 'still-working)) => 'still-working)

(check-report) ; expect: 38 passed, 0 failed
