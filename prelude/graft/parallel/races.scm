;;; Stopping early: at the first answer, or at a deadline.

;; Has the root of CONTROLLER return the values of THUNK, and drops all else under it.
(define (finish controller thunk)
  (let ((results (thunk)))
    (controller (lambda (rest) results))))

;;> (race thunk ...)
;;> Calls the thunks concurrently, returns the values of the first to return, and drops the rest.
(define (race thunk . more)
  (let ((thunks (list->vector (cons thunk more))))
    (map-list (lambda (each) (check-procedure "race" each)) (cons thunk more))
    (spawn (lambda (controller)
             (for-range (lambda (i) (finish controller (vector-ref thunks i)))
                        0 (vector-length thunks))))))

;; The label of the root of a with-timeout, and what its timer branch needs.
(define-record-type <timeout> (make-timeout) timeout?)
(define-record-type <limit> (make-limit deadline on-timeout) limit?
  (deadline limit-deadline)
  (on-timeout limit-on-timeout))

;;> (with-timeout seconds thunk on-timeout)
;;> Returns the values of THUNK if it ends within SECONDS. Otherwise suspends it, and calls
;;> ON-TIMEOUT with a thunk that resumes the work, with no limit, and returns its values.
(define (with-timeout seconds thunk on-timeout)
  (check "with-timeout" "a number of seconds" seconds? seconds)
  (check-procedure "with-timeout" thunk)
  (check-procedure "with-timeout" on-timeout)
  (let ((limit (make-limit (+ (%now) seconds) on-timeout)))
    (if (and (subcontinuation? thunk) (timeout? (%root-label (%tree-of thunk))))
        (thunk limit)
        (let ((root (make-timeout)))
          (%segment root #f
                    (lambda ()
                      (pcall nothing
                             (finish (lambda (receiver) (%capture root receiver)) thunk)
                             (keep-time root limit))))))))

;; The thunk that resumes the work is the subcontinuation itself. Given a new limit, its timer goes
;; on with that, so work that is run in slices gets no deeper with each.
(define (keep-time root limit)
  (%sleep-until (limit-deadline limit))
  (let ((next (%capture root (limit-on-timeout limit))))
    (when (limit? next)
      (thread-yield)
      (keep-time root next))))
