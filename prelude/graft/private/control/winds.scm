;;; dynamic-wind, and how a paused tree becomes a captured one.
;;;
;;; The evaluator can only pause a subtree and freeze it. If there are winds in it, it is grafted
;;; back with every branch told to leave: wait for the branches under it, run its own after thunks,
;;; each in the segment of its dynamic-wind, and freeze again. What is frozen then has no winds,
;;; only frames that will run the before thunks. So reinstating it is a plain graft, and all of this
;;; is ordinary code, which can itself be captured, copied, or left by an error.
;;;
;;; A segment labelled `entering` or `leaving` is a mask. A branch that is paused under one is sent
;;; on with a request to stop, which the evaluator honours as soon as the mask has gone.

;;> (dynamic-wind before thunk after)
;;> Calls THUNK, with a call of BEFORE whenever control enters it and of AFTER whenever it leaves.
(define (dynamic-wind before thunk after)
  (unless (and (procedure? before) (procedure? thunk) (procedure? after))
    (check-procedure "dynamic-wind" before)
    (check-procedure "dynamic-wind" thunk)
    (check-procedure "dynamic-wind" after))
  (%segment entering #f
            (lambda ()
              (before)
              (%relabel! (cons before after))
              (let ((results (thunk)))
                (%relabel! leaving)
                (after)
                (%relabel! plain)
                results))))

(define (call thunk) (thunk))

;; Leaves the COUNT nearest winds, which are under ROOT, and calls FINISH. If that ever returns,
;; enters them again and returns its value. RUN, unless it is #f, is called with each after thunk,
;; and with each thunk that waits for those of branches.
;;
;; A thunk may have had all this captured, and reinstated under new forks or winds. Those are left
;; first. If ROOT is plain, which names no segment, FINISH looks for them.
(define (unwind root count run finish)
  (let* ((wind (and (> count 0) (%nearest-wind)))
         (next (or wind root)))
    (cond ((and run (not (eq? next plain)) (%winds-within? next))
           (%empty-masked next
                          (lambda (tree)
                            (%unmask (leaving-now (%with-root tree plain #f) run #t
                                                  (lambda () (unwind root count run finish)))))))
          (wind
           (%empty wind
                   (lambda (inside)
                     (%relabel! leaving)
                     (when run (run (cdr wind)))
                     (%relabel! plain)
                     (let ((value (unwind root (- count 1) run finish)))
                       (%relabel! entering)
                       ((car wind))
                       (%refill inside value)))))
          (else (finish)))))

;; Returns a tree that, when it runs, leaves all its winds and calls FINISH. WOUND? says whether
;; there is a wind above it, whose after thunk may need a mutex that condition-wait has released.
(define (told-to-leave tree run wound? finish)
  (if (and run (%masked? tree wound?))
      (%with-stop-request tree (lambda (paused) (%unmask (leaving-now paused run wound? finish))))
      (leaving-now tree run wound? finish)))

(define (leaving-now tree run wound? finish)
  (let ((winds (%wind-count tree)) (states (%branches tree)))
    (define (unwinder tip)
      (lambda () (%graft tip (unwind (%root-label tree) winds run finish))))
    (if states
        ;; Until they run, the winds of the branches are hidden from other captures: hence a mask.
        (%with-call tree #t
                    (lambda ()
                      (let* ((leave (lambda () (leave-branches states run (or wound? (> winds 0)))))
                             (left (if run (run leave) (leave))))
                        (%unmask (%call-tip (unwinder (%fork-tip left)))))))
        (%with-call tree #f (unwinder (%tip tree))))))

;; STATES has a tree, or a result, for each branch of a fork. Returns the same once the branches
;; have left their winds, which they do concurrently. One that has left ends with (jobs . tree).
(define (leave-branches states run wound?)
  (let* ((count (vector-length states)) (jobs (make-vector count #f)))
    (define (job-for tree)
      (told-to-leave tree run wound?
                     (lambda ()
                       (%empty (%root-label tree)
                               (lambda (left) (cons jobs (in-place-of tree left)))))))
    (do ((i 0 (+ i 1))) ((= i count))
      (let ((state (vector-ref states i)))
        (when (and (%tree? state) (or (%has-winds? state) (and wound? (%has-relock? state))))
          (vector-set! jobs i (job-for state)))))
    (let ((results (%graft (%fork-tip jobs) #f)))
      (let collect ((i (- count 1)) (left '()))
        (if (< i 0)
            (list->vector left)
            (let ((result (vector-ref results i)))
              (collect (- i 1)
                       (cons (cond ((not (vector-ref jobs i)) (vector-ref states i))
                                   ((and (pair? result) (eq? (car result) jobs)) (cdr result))
                                   (else result))
                             left))))))))

;; LEFT has a hole where it froze itself, which stays open only if TREE had one.
(define (in-place-of tree left)
  (%with-stop-request (if (%has-hole? tree) left (%filled left #f)) (%stop-request tree)))

;; Returns a tree that is like TREE, but begins by running its before thunks.
(define (rewinding tree)
  (if (%has-winds? tree)
      (let ((label (vector 'rewinding)))
        (%segment leaving #f
                  (lambda ()
                    (let ((left (%graft (leaving-now (%with-root tree label #f) #f #f
                                                     (lambda () (%prune label values)))
                                        #f)))
                      (%relabel! plain)
                      (%with-root (in-place-of tree left) (%root-label tree) (%root-datum tree))))))
      tree))

;; Stops THREAD, has it run its after thunks, and has it end with the value of FINISH.
(define (stop-thread thread finish) (end-thread thread call finish))

(define (end-thread thread run finish)
  (%thread-divert!
   thread
   (lambda (tree)
     (%unmask (told-to-leave tree (lambda (after) (unless (eq? after kill-self) (run after))) #f
                             (lambda () (%empty thread-label (lambda (rest) (finish)))))))))

;; An after thunk that jumps out, to a guard for instance, must not bring the thread back to life.
;; So each runs in a wind that kills again unless it is left by a return or the thread's end. So
;; does the wait for branches, which may be in after thunks that began before the kill.
(define (kill-thread thread)
  (end-thread thread
              (lambda (after) (%segment (cons values kill-self) #f after))
              (lambda () (%set-outcome! 'killed))))

(define (kill-self) (kill-thread (thread-self)))

;; The evaluator calls these three when a controller or a continuation meets winds.

(define (finish-capture tree receiver one-shot?)
  (define (hand-over left) (receiver (%subcontinuation left one-shot? tree)))
  (%unmask (leaving-now tree call #f (lambda () (%prune (%root-label tree) hand-over)))))

(define (jump-out tree continuation value)
  (%unmask (leaving-now tree call #f (lambda () (continuation value)))))

(define (jump-in tree value)
  (%graft (rewinding tree) value))
