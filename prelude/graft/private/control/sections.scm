;;; The winds that hold a mutex: sections (interp/control/sections.h) and shared work
;;; (interp/control/shared_work.h). There is no call between taking a mutex and becoming its wind,
;;; or between ceasing to be that and releasing it, so nothing can stop a branch there.

;;> (hold label expression)
;;> Evaluates EXPRESSION with the caller's segment as the wind LABEL, whose mutex it has taken.
(define-syntax hold
  (syntax-rules ()
    ((_ wind expression)
     (let ((label wind))
       (%relabel! label 0)
       (let ((results expression))
         (%relabel! plain)
         (mutex-release (car label))
         results)))))

(define (call-with-mutex mutex thunk)
  (%try-section mutex thunk wait-for-section))

(define (wait-for-section mutex thunk)
  (check "with-mutex" "a mutex" mutex? mutex)
  (%segment entering #f
            (lambda ()
              (mutex-acquire mutex)
              (hold (cons mutex #f) (thunk)))))

;; Steps 3 to 5 of winds.scm for such a WIND, in its own segment. STOPPER says who has stopped it,
;; and is #f for a copy, which has no mutex to release.
(define (leave-mutex wind inside stopper unwind-rest)
  (let ((mutex (car wind)) (work (cdr wind)))
    (cond ((and (vector? work) (memq stopper '(other condition)))
           (%relabel! leaving #f)
           (vector-set! work 0 inside)
           (mutex-release mutex)
           (unwind-rest)
           (unbroken (%unmask (%call-tip (vector-ref work 1)) #f)))
          (else
           (cond ((not stopper))
                 ((vector? work) (mutex-release mutex))
                 (else (%break-section! wind stopper)))
           (let ((value (unwind-rest)))
             (%relabel! entering)
             (mutex-acquire mutex)
             (%relabel! wind 0)
             (let ((warning (%mend-section! wind)))
               (when (and warning stopper) (report warning)))
             (unbroken (%refill inside value)))))))

;;> (call-with-permit door take give thunk)
;;> As (dynamic-wind TAKE THUNK GIVE), but once it is resumed, other callers with DOOR stand back
;;> until it has called TAKE again.
(define (call-with-permit door take give thunk)
  (define (enter)
    (do () ((%may-pass? door)) (%sleep-until (+ (%now) 0.0002)))
    (take)
    (unless (%may-pass? door)
      (give)
      (enter)))
  (define label (cons (lambda () (enter) (%cancel-reservation! door label)) give))
  (%segment entering #f
            (lambda ()
              (enter)
              (%relabel! label door)
              (let ((results (thunk)))
                (%relabel! leaving #f)
                (give)
                (%relabel! plain)
                results))))

;; Returns shared work, each call of which is a call of STEP, unless an earlier one is unfinished.
(define (make-shared-work mutex step)
  (define (take-turn . anew)
    (%segment entering #f
              (lambda ()
                (mutex-acquire mutex)
                (let ((paused (and (not (and (pair? anew) (vector-ref work 2))) (vector-ref work 0))))
                  (vector-set! work 0 #f)
                  (vector-set! work 2 #f)
                  ;; The next call is free, or an engine with few ticks might never get past it.
                  (%waive-tick!)
                  (if paused
                      (unbroken (%refill paused #f))
                      (hold (cons mutex work) (step)))))))
  (define work (vector #f take-turn #f))
  work)

(define (do-shared-work work) ((vector-ref work 1)))

;; The same, but does not go on with a call that the user has interrupted.
(define (do-shared-work-anew work) ((vector-ref work 1) 'anew))

;;> (in-turns step)
;;> Returns a thunk whose callers take turns at calling STEP, as shared work. STEP may call it too.
(define (in-turns step)
  (let* ((mutex (%make-generator-mutex)) (work (make-shared-work mutex step)))
    (lambda () (if (%held-above? mutex) (step) (do-shared-work work)))))
