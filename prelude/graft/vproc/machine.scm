;;; The machine of the paper's Appendix C.2.
;;;
;;; A vproc is a thread that is pinned to a worker. It runs one fiber at a time, in this tree:
;;;
;;;     host-label (the vproc) - handler - engine (the timer) - fiber-label - top-level - the fiber
;;;
;;; The timer is an engine, so preemption goes by ticks and pauses every branch of the fiber. A
;;; fiber that gives up the vproc returns from fiber-label with a request: a procedure of the vproc,
;;; which says what runs next. An action is a fiber too, that starts masked. So no user's code ever
;;; runs outside the timer, and call/cc, which stops at top-level, takes just one fiber.

(define host-label (vector 'host))
(define fiber-label (vector 'fiber))
(define top-level (%label 'top-level))

;; Ticks between two preemptions.
(define quantum 10000)

;;> (vproc? obj)
;;> Returns #t if OBJ is a virtual processor.
(define-record-type <vproc>
  (make-vproc index ready bell load actions tid masked? overdue? timer idle-turns)
  vproc?
  (index vproc-index)
  (ready vproc-ready)  ; A queue of (tid . fiber).
  (bell vproc-bell)    ; A channel that gets a message after each addition from elsewhere.
  (load vproc-load)    ; A box: how many threads have it provisioned.
  ;; The rest belongs to the running fiber. That may move to another vproc at any call, so there
  ;; must be none between finding the host and using one of these. A record accessor is not a call.
  (actions actions set-actions!)  ; The stack, of (action . parameter bindings).
  (tid current-tid set-current-tid!)
  (masked? masked? set-masked!)
  (overdue? overdue? set-overdue!)  ; The timer ran out while it was masked.
  (timer timer set-timer!)
  (idle-turns idle-turns set-idle-turns!))  ; Tries of yield-until since any fiber did some work.

(%print-by-first-field! <vproc>)

;; It starts masked, with no actions and no thread.
(define (new-vproc index)
  (make-vproc index (make-queue) (make-channel 1) (box 0) '() #f #t #f quantum 0))

(define (host-for who)
  (or (%nearest-datum host-label)
      (error (string-append who ": there is no scheduler here, since this is not a fiber; "
                            "call-in-fiber starts one"))))

;;> stop-signal
;;> The signal that tells a scheduler action that its fiber has ended.
;;> (stop-signal? obj)
;;> Returns #t if OBJ is that signal.
(define-record-type <stop-signal> (make-stop-signal) stop-signal?)
(define stop-signal (make-stop-signal))

;;> (preempt-signal? obj)
;;> Returns #t if OBJ is the signal that hands a scheduler action the rest of its fiber.
;;> (preempted-fiber signal)
;;> Returns the fiber that such a SIGNAL carries.
(define-record-type <preempt-signal> (make-preempt-signal fiber) preempt-signal?
  (fiber preempted-fiber))

(define (fiber-of tree) (make-paused tree (box #t)))

;; A tree that calls THUNK with the parameter BINDINGS, and then stops.
(define (starting bindings thunk)
  (define (start)
    (%segment top-level #f (lambda () (bind-parameters bindings thunk)))
    (stop))
  (%with-root (%new-tree start) fiber-label #f))

;; Runs TREE, and then whatever follows it, for ever. Time spent masked is not taken off the timer.
(define (advance vproc tree)
  (let* ((timed (%with-root (%new-tree (lambda () (unmetered (%graft tree #f))))
                            engine-label
                            (if (masked? vproc) quantum (timer vproc))))
         (outcome (%graft timed #f)))
    (cond ((pair? outcome)
           (unless (masked? vproc) (set-timer! vproc (max 1 (car outcome))))
           ((cdr outcome) vproc))
          ((masked? vproc)
           (set-overdue! vproc #t)
           (advance vproc (%with-root outcome plain #f)))
          (else
           (set-timer! vproc quantum)
           (deliver vproc (make-preempt-signal (fiber-of (%with-root outcome plain #f))))))))

(define (switch-to vproc tree mask?)
  (set-masked! vproc mask?)
  (set-overdue! vproc #f)
  (advance vproc tree))

;; Pops an action and calls it. Under all others there is always the round-robin scheduler.
(define (deliver vproc signal)
  (let* ((stack (if (null? (actions vproc)) (list (list round-robin)) (actions vproc)))
         (action (caar stack)))
    (define (act)
      (action signal)
      (error "a scheduler action must end with run, forward or stop, but this one returned:"
             action))
    (set-actions! vproc (cdr stack))
    (unless (masked? vproc) (set-idle-turns! vproc 0))
    (switch-to vproc (starting (cdar stack) act) #t)))

;; Ends the running fiber, after its after thunks, and makes REQUEST.
(define (leave who request)
  (host-for who)
  (%capture fiber-label (lambda (rest) request)))

;; Pauses the running fiber, and calls REQUEST with the vproc and the rest of the fiber.
(define (pause who request)
  (host-for who)
  (%prune fiber-label
          (lambda (tree) (lambda (vproc) (request vproc (fiber-of (%filled tree (if #f #f))))))))

;; In the fibers that stem from a call-in-fiber: a procedure that is offered what they raise and do
;; not handle, and returns #t if it takes it.
(define failure-taker (make-parameter (lambda (raised) #f)))

;; An error ends only its fiber or action. The scheduler under that gets a stop signal.
(define (fail-fiber raised)
  (let ((report (car (%reports raised)))
        (take (failure-taker))
        (port ((%current-error-port-parameter))))
    (define (finish)
      (unless (take raised) (write-string report port)))
    (leave "raise" (lambda (vproc) (switch-to vproc (starting '() finish) #t)))))

(define (start-vproc vproc)
  (define (operate)
    (with-exception-handler fail-fiber (lambda () (deliver vproc stop-signal))))
  (thread-unblock (%make-thread (lambda () (%segment host-label vproc operate))
                                (string-append "vproc-" (number->string (vproc-index vproc)))
                                (vproc-index vproc))))
