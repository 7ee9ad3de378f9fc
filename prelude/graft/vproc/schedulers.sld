;;; The schedulers of Rainey's "The Manticore runtime model". They use only public libraries, so
;;; any of them can be copied and changed.
;;;
;;; Each runs in place of the fiber that calls it, under that fiber's own scheduler, and returns
;;; when its work is done. The first error in the work drops the rest of it, and is raised in the
;;; caller.
(define-library (graft vproc schedulers)
  (export spawn-thread work-stealing fork-n prefix-sums flat-time-sharing fair-time-sharing)
  (import (scheme base) (graft vproc) (graft vproc queues)
          (only (srfi 27) make-random-source random-source-make-integers)
          (only (graft threads) box unbox box-compare-and-swap! box-fetch-and-add!))
  (begin
    ;;; What they have in common.

    ;; The check that other built-in libraries share is private, so a copy could not import it.
    (define (check who what ok? obj)
      (unless (ok? obj) (error (string-append who ": expected " what ", got") obj)))

    (define (count? obj) (and (exact-integer? obj) (>= obj 0)))
    (define (positive-count? obj) (and (exact-integer? obj) (> obj 0)))

    (define (without item items)
      (if (eq? item (car items)) (cdr items) (cons (car items) (without item (cdr items)))))

    (define (too-late who)
      (error (string-append who ": cannot spawn, since this scheduler has returned")))

    (define (dispatch action tid fiber)
      (set-tid! tid)
      (run action fiber))

    ;; Lets the parent scheduler have the vproc, and comes back as masked as an action starts.
    (define (yield-to-parent)
      (yield)
      (mask))

    ;; Sets the caller aside, and calls START with a thunk that gives it back to its scheduler.
    (define (in-place-of-caller start)
      (let ((tid (get-tid)))
        (call-with-current-fiber
         (lambda (caller) (start (lambda () (set-tid! tid) (preempt caller)))))))

    ;; Calls SCHEDULE in a fiber, with a box for the first failure, and raises that afterwards.
    (define (call-with-failure schedule)
      (let ((failure (box #f)))
        (call-in-fiber (lambda () (schedule failure)))
        (when (unbox failure) (raise (car (unbox failure))))))

    (define (guarded-fiber failure thunk)
      (fiber (lambda ()
               (guard (raised (#t (box-compare-and-swap! failure #f (list raised))))
                 (unless (unbox failure) (thunk))))))

    (define (goes-on? signal failure)
      (and (preempt-signal? signal) (not (unbox failure))))

    ;; Calls USE with the vprocs that, together with the host, make a crew of at most SIZE.
    (define (call-with-helpers size use)
      (let ((held (provision size)) (host (host-vproc)))
        (use (let pick ((rest held) (wanted (- size 1)))
               (cond ((or (null? rest) (= wanted 0)) '())
                     ((eq? (car rest) host) (pick (cdr rest) wanted))
                     (else (cons (car rest) (pick (cdr rest) (- wanted 1)))))))
        (release held)))

    ;;; Threads (section 2.4). Their action, round-robin, is at the bottom of every vproc's stack.

    ;;> (spawn-thread thunk)
    ;;> Starts a thread that calls THUNK, taking turns with others on the host vproc. Returns its
    ;;> id.
    (define (spawn-thread thunk)
      (check "spawn-thread" "a procedure" procedure? thunk)
      (let ((tid (new-tid)))
        (enqueue tid (fiber thunk))
        tid))

    ;;; Work stealing (section 3.1). A helper that finds nothing to steal gives its vproc back, and
    ;;; is hired again when there is more, so only the caller's own worker ever waits.

    ;; The source is not the default one, whose numbers belong to the program. It starts the same
    ;; in every run, so that a schedule that is replayed picks the same victims.
    (define random-below (random-source-make-integers (make-random-source)))

    ;;> (work-stealing size start)
    ;;> Calls START with a procedure (spawn thunk) that starts a thread, and shares the threads
    ;;> among at most SIZE vprocs. Returns when all have ended.
    (define (work-stealing size start)
      (check "work-stealing" "a positive number of vprocs" positive-count? size)
      (check "work-stealing" "a procedure" procedure? start)
      (call-with-failure
       (lambda (failure)
         (call-with-helpers size (lambda (helpers) (share-threads helpers start failure))))))

    (define (share-threads helpers start failure)
      (define tid (get-tid))
      (define own-queue (make-queue))
      (define helper-queues (map (lambda (vproc) (cons vproc (make-queue))) helpers))
      (define queues (cons own-queue (map cdr helper-queues)))
      (define unemployed (make-queue))
      (define live (box 1))

      (define (offer queue thread)
        (queue-add! queue thread)
        (let ((helper (queue-take! unemployed)))
          (when helper
            (enqueue-on-proc (car helper) tid (fiber (lambda () (help helper)))))))

      (define (spawn thunk)
        (check "work-stealing" "a procedure to spawn" procedure? thunk)
        (when (= (unbox live) 0) (too-late "work-stealing"))
        (box-fetch-and-add! live 1)
        (add-thread thunk))

      (define (add-thread thunk)
        (let ((helper (assq (host-vproc) helper-queues)))
          (offer (if helper (cdr helper) own-queue)
                 (cons (new-tid) (guarded-fiber failure thunk)))))

      (define (find-thread queue) (or (queue-take! queue) (steal queues)))

      ;; Tries victims at random, but none twice, so that a thief can tell when all are empty.
      (define (steal victims)
        (and (pair? victims)
             (let ((victim (list-ref victims (random-below (length victims)))))
               (or (queue-take! victim) (steal (without victim victims))))))

      (define (work queue when-idle)
        (define (switch signal)
          (cond ((goes-on? signal failure)
                 (offer queue (cons (get-tid) (preempted-fiber signal)))
                 (yield-to-parent))
                (else (box-fetch-and-add! live -1)))
          (work queue when-idle))
        (mask)
        (let ((thread (or (find-thread queue) (when-idle))))
          (mask)
          (dispatch switch (car thread) (cdr thread))))

      ;; A thread that was offered just before it became unemployed has hired nobody.
      (define (help helper)
        (work (cdr helper)
              (lambda ()
                (queue-add! unemployed helper)
                (let ((missed (steal queues)))
                  (when missed (offer (cdr helper) missed)))
                (stop))))

      (define (await-thread return)
        (yield-until (lambda () (if (= (unbox live) 0) (return) (find-thread own-queue)))))

      (for-each (lambda (helper) (queue-add! unemployed helper)) helper-queues)
      (add-thread (lambda () (start spawn)))
      (in-place-of-caller (lambda (return) (work own-queue (lambda () (await-thread return))))))

    ;;; The workcrew (section 3.2). The caller is one of the crew, and waits for the others where it
    ;;; is: if the last to finish took it along, its own scheduler would lose it.

    ;;> (fork-n size count job)
    ;;> Calls JOB on each integer from 1 to COUNT, on at most SIZE vprocs, and waits for them all.
    (define (fork-n size count job)
      (check "fork-n" "a positive number of vprocs" positive-count? size)
      (check "fork-n" "a number of jobs" count? count)
      (check "fork-n" "a procedure" procedure? job)
      (call-with-failure
       (lambda (failure)
         (call-with-helpers (max 1 (min size count))
                            (lambda (helpers) (share-jobs helpers count job failure))))))

    (define (share-jobs helpers count job failure)
      (define tid (get-tid))
      (define started (box 0))
      (define running (box 0))  ; Counts a job from before it is taken, so none is ever missed.

      (define (work when-done)
        (define (switch signal)
          (cond ((goes-on? signal failure)
                 (yield-to-parent)
                 (dispatch switch tid (preempted-fiber signal)))
                (else (box-fetch-and-add! running -1)
                      (work when-done))))
        (mask)
        (box-fetch-and-add! running 1)
        (let ((index (+ 1 (box-fetch-and-add! started 1))))
          (cond ((and (<= index count) (not (unbox failure)))
                 (dispatch switch tid (guarded-fiber failure (lambda () (job index)))))
                (else (box-fetch-and-add! running -1)
                      (when-done)))))

      (for-each (lambda (vproc) (enqueue-on-proc vproc tid (fiber (lambda () (work stop)))))
                helpers)
      (in-place-of-caller work)
      (yield-until (lambda () (= (unbox running) 0))))

    ;;> (prefix-sums size numbers)
    ;;> Returns a vector whose element i is the sum of elements 0 to i of the vector NUMBERS. It
    ;;> uses fork-n on at most SIZE vprocs, up a balanced tree of sums and down again.
    (define (prefix-sums size numbers)
      (define (tabulate count element)
        (let ((row (make-vector count)))
          (fork-n size count (lambda (job) (vector-set! row (- job 1) (element (- job 1)))))
          row))
      (define (sums-of row)
        (define (pair-sum i) (+ (vector-ref row (* 2 i)) (vector-ref row (+ (* 2 i) 1))))
        (if (< (vector-length row) 2)
            (vector-copy row)
            (let ((above (sums-of (tabulate (quotient (vector-length row) 2) pair-sum))))
              (tabulate (vector-length row)
                        (lambda (i)
                          (cond ((= i 0) (vector-ref row 0))
                                ((odd? i) (vector-ref above (quotient i 2)))
                                (else (+ (vector-ref above (- (quotient i 2) 1))
                                         (vector-ref row i)))))))))
      (check "prefix-sums" "a positive number of vprocs" positive-count? size)
      (check "prefix-sums" "a vector" vector? numbers)
      (sums-of numbers))

    ;;; Time sharing (section 4). A unit of fuel is the time up to one preemption. The two
    ;;; schedulers differ only in whether the parent hears of each, and so charges for it too.

    ;;> (flat-time-sharing start)
    ;;> Calls START with a procedure (spawn thunk fuel), whose thunks take turns of FUEL quanta
    ;;> each. Returns when all have ended. Until then nothing else runs on the host vproc.
    (define (flat-time-sharing start)
      (share-time "flat-time-sharing" start (lambda () #f)))

    ;;> (fair-time-sharing start)
    ;;> Like flat-time-sharing, but every quantum is also charged to the schedulers above, so a
    ;;> thunk that calls it again divides only its own share.
    (define (fair-time-sharing start)
      (share-time "fair-time-sharing" start yield-to-parent))

    (define-record-type <engine> (make-engine tid fiber fuel) engine?
      (tid engine-tid)
      (fiber engine-fiber)
      (fuel engine-fuel))

    (define (share-time who start tell-parent)
      (define ready (make-queue))
      (define returned? #f)

      (define (schedule failure return)
        (define (spawn thunk fuel)
          (check who "a procedure to spawn" procedure? thunk)
          (check who "a positive amount of fuel" positive-count? fuel)
          (when returned? (too-late who))
          (queue-add! ready (make-engine (new-tid) (guarded-fiber failure thunk) fuel)))

        (define (run-engine engine fuel-left)
          (define (switch signal)
            (if (goes-on? signal failure)
                (let ((rest (make-engine (get-tid) (preempted-fiber signal) (engine-fuel engine))))
                  (tell-parent)
                  (cond ((> fuel-left 1) (run-engine rest (- fuel-left 1)))
                        (else (queue-add! ready rest)
                              (run-next))))
                (run-next)))
          (dispatch switch (engine-tid engine) (engine-fiber engine)))

        (define (run-next)
          (let ((engine (and (not (unbox failure)) (queue-take! ready))))
            (cond (engine (run-engine engine (engine-fuel engine)))
                  (else (set! returned? #t)
                        (return)))))

        (spawn (lambda () (start spawn)) 1)
        (run-next))

      (check who "a procedure" procedure? start)
      (call-with-failure
       (lambda (failure) (in-place-of-caller (lambda (return) (schedule failure return))))))))
