;;; Fibers, and the operations on the stack of scheduler actions (the paper's sections 2.2 and 2.3).

;;> (fiber thunk)
;;> Returns a fiber that calls THUNK, with the current parameter bindings, and then stops.
(define (fiber thunk)
  (check-procedure "fiber" thunk)
  (fiber-of (starting (%parameter-bindings) thunk)))

;;> (fiber? obj)
;;> Returns #t if OBJ is a fiber, as every continuation from call/cc is.
(define (fiber? obj) (or (paused? obj) (%continuation? obj)))

;; A continuation replaces all that is under the fiber's top level, parameter bindings included.
(define (tree-to-run fiber)
  (if (paused? fiber)
      (claim-tree "run" fiber)
      (starting '() (lambda () (fiber (if #f #f))))))

;;> (run action fiber)
;;> Pushes the scheduler ACTION, unmasks preemption and runs FIBER in place of the caller. ACTION
;;> will be called with the next signal, and must not return.
(define (run action fiber)
  (check "run" "a procedure of one signal" (lambda (obj) (and (procedure? obj) (%accepts? obj 1)))
         action)
  (check "run" "a fiber" fiber? fiber)
  (host-for "run")
  (let ((entry (cons action (%parameter-bindings)))
        (tree (tree-to-run fiber)))
    (leave "run" (lambda (vproc)
                   (set-actions! vproc (cons entry (actions vproc)))
                   (switch-to vproc tree #f)))))

;;> (forward signal)
;;> Pops a scheduler action, masks preemption and calls the action with SIGNAL in place of the
;;> caller.
(define (forward signal)
  (check "forward" "a signal" (lambda (obj) (or (stop-signal? obj) (preempt-signal? obj))) signal)
  (send "forward" signal))

(define (send who signal)
  (leave who (lambda (vproc) (deliver vproc signal))))

;;> (preempt-signal fiber)
;;> Returns the signal that hands FIBER to a scheduler action, to be run later.
(define (preempt-signal fiber)
  (check "preempt-signal" "a fiber" fiber? fiber)
  (make-preempt-signal fiber))

;;> (stop)
;;> Ends the running fiber: forwards stop-signal.
(define (stop) (send "stop" stop-signal))

;;> (preempt fiber)
;;> Forwards the signal that preempts FIBER.
(define (preempt fiber)
  (check "preempt" "a fiber" fiber? fiber)
  (send "preempt" (make-preempt-signal fiber)))

;;> (yield)
;;> Preempts the running fiber now. Returns, unmasked, when its scheduler runs it again.
(define (yield)
  (pause "yield" (lambda (vproc rest) (deliver vproc (make-preempt-signal rest)))))

;;> (call-with-current-fiber receiver)
;;> Pauses the running fiber, and calls RECEIVER with the rest of it, in a new fiber that is masked.
(define (call-with-current-fiber receiver)
  (check-procedure "call-with-current-fiber" receiver)
  (let ((bindings (%parameter-bindings)))
    (pause "call-with-current-fiber"
           (lambda (vproc rest)
             (switch-to vproc (starting bindings (lambda () (receiver rest))) #t)))))

;;> (mask)
;;> Holds off preemption on the host vproc until the next unmask or run.
(define (mask) (set-masked! (host-for "mask") #t))

;;> (unmask)
;;> Allows preemption on the host vproc. One that fell due while it was masked happens now.
(define (unmask)
  (let* ((vproc (host-for "unmask")) (due? (overdue? vproc)))
    (set-overdue! vproc #f)
    (set-masked! vproc #f)
    (when due? (yield))))

;; After this many tries with no work done between them, a vproc rests: a step longer each time.
(define tries-before-rest 32)
(define rest-step 0.00005)
(define longest-rest 0.02)

;;> (yield-until ready?)
;;> Yields until the thunk READY? gives a true value, and returns that. The vproc rests between
;;> tries if it has nothing else to do.
(define (yield-until ready?)
  (check-procedure "yield-until" ready?)
  (host-for "yield-until")
  (or (ready?)
      (let* ((vproc (begin (mask) (host-vproc)))
             (steps (- (idle-turns vproc) tries-before-rest)))
        (set-idle-turns! vproc (+ (idle-turns vproc) 1))
        (when (> steps 0) (await-bell vproc (+ (%now) (min longest-rest (* steps rest-step)))))
        (yield)
        (yield-until ready?))))

;;> (call-in-fiber thunk)
;;> Calls THUNK in a fiber, which is a new thread on the first vproc unless the caller is in one
;;> already. Returns its values, or raises the first error that ends it or anything that it started.
(define (call-in-fiber thunk)
  (check-procedure "call-in-fiber" thunk)
  (if (%nearest-datum host-label)
      (thunk)
      (let ((open (box #t)) (outcome (make-channel 1)))
        (define (settle finish)
          (and (box-compare-and-swap! open #t #f)
               (begin (channel-send outcome finish) #t)))
        (define (work)
          (let ((results (thunk)))
            (mask)
            (settle (lambda () results))))
        (parameterize ((failure-taker (lambda (raised) (settle (lambda () (raise raised))))))
          (enqueue (new-tid) (fiber work)))
        ((channel-receive outcome)))))
