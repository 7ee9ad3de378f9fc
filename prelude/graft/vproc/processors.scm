;;; What the vprocs share: their queues, thread ids and provisioning (the paper's Appendix C.3).

(define vprocs
  (do ((index (- (%worker-count) 1) (- index 1))
       (made '() (cons (new-vproc index) made)))
      ((< index 0) made)))

(define (for-each-of items visit)
  (unless (null? items)
    (visit (car items))
    (for-each-of (cdr items) visit)))

(define (without item items)
  (if (eq? item (car items)) (cdr items) (cons (car items) (without item (cdr items)))))

;;> (host-vproc)
;;> Returns the vproc that runs this fiber. Outside any fiber, returns the first vproc.
(define (host-vproc) (or (%nearest-datum host-label) (car vprocs)))

;;; Thread ids.

;;> (tid? obj)
;;> Returns #t if OBJ is a thread id.
(define-record-type <tid> (make-tid held) tid?
  (held tid-held))  ; A box with the list of the vprocs that are provisioned to the thread.

;;> (new-tid)
;;> Returns a new thread id.
(define (new-tid) (make-tid (box '())))

;;> (get-tid)
;;> Returns the id of the thread that the host vproc is running.
(define (get-tid) (current-tid (host-for "get-tid")))

;;> (set-tid! tid)
;;> Says that the host vproc is now running the thread TID.
(define (set-tid! tid)
  (check "set-tid!" "a thread id" tid? tid)
  (set-current-tid! (host-for "set-tid!") tid))

;;; Queues.

(define (add-thread who vproc tid fiber)
  (check who "a thread id" tid? tid)
  (check who "a fiber" fiber? fiber)
  (%segment shielded #f
            (lambda ()
              (queue-add! (vproc-ready vproc) (cons tid fiber))
              (unless (and (eq? vproc (%nearest-datum host-label)) (masked? vproc))
                ;; With a deadline in the past, this does not wait for room: one ring is enough.
                (%select (vector (cons (vproc-bell vproc) #t) 0) #f))))
  (if #f #f))

(define (await-bell vproc deadline) (%select (vector (vproc-bell vproc) deadline) #f))

;;> (enqueue tid fiber)
;;> Puts FIBER, as the thread TID, on the queue of the host vproc.
(define (enqueue tid fiber) (add-thread "enqueue" (host-vproc) tid fiber))

;;> (enqueue-on-proc vproc tid fiber)
;;> Puts FIBER, as the thread TID, on the queue of VPROC, and wakes that if it is idle.
(define (enqueue-on-proc vproc tid fiber)
  (check "enqueue-on-proc" "a vproc" vproc? vproc)
  (add-thread "enqueue-on-proc" vproc tid fiber))

;;> (dequeue)
;;> Takes the oldest thread from the queue of the host vproc, which is idle until there is one, and
;;> returns its id and its fiber. The next run has a whole quantum.
(define (dequeue)
  (let* ((vproc (host-for "dequeue")) (thread (queue-take! (vproc-ready vproc))))
    (cond (thread (set-timer! (host-for "dequeue") quantum)
                  (values (car thread) (cdr thread)))
          (else (await-bell vproc #f)
                (dequeue)))))

;;> (round-robin signal)
;;> The scheduler action at the bottom of every vproc's stack: the threads on its queue take turns.
(define (round-robin signal)
  (when (preempt-signal? signal) (enqueue (get-tid) (preempted-fiber signal)))
  (let-values (((tid fiber) (dequeue)))
    (set-tid! tid)
    (run round-robin fiber)))

;;; Provisioning.

;; The host if it is not in HELD, or else the least loaded vproc that is not, or else #f.
(define (best-vproc held)
  (let search ((rest vprocs) (best #f))
    (cond ((null? rest) best)
          ((memq (car rest) held) (search (cdr rest) best))
          ((eq? (car rest) (host-vproc)) (car rest))
          ((and best (<= (unbox (vproc-load best)) (unbox (vproc-load (car rest)))))
           (search (cdr rest) best))
          (else (search (cdr rest) (car rest))))))

;;> (provision count)
;;> Assigns to the current thread up to COUNT vprocs that it does not have yet, and returns a list
;;> of them: the host first, and then those that the fewest threads have.
(define (provision count)
  (check "provision" "a count" (lambda (obj) (and (exact-integer? obj) (>= obj 0))) count)
  (let ((held (tid-held (current-tid (host-for "provision")))))
    (let more ((count count))
      (let* ((old (unbox held)) (vproc (and (> count 0) (best-vproc old))))
        (cond ((not vproc) '())
              ((box-compare-and-swap! held old (cons vproc old))
               (box-fetch-and-add! (vproc-load vproc) 1)
               (cons vproc (more (- count 1))))
              (else (more count)))))))

;;> (release vprocs)
;;> Says that the current thread has finished with the list VPROCS. Each is one that provision gave
;;> it, or else the host, which a thread has the use of without asking.
(define (release vprocs)
  (check "release" "a list of vprocs" list? vprocs)
  (let* ((host (host-for "release")) (held (tid-held (current-tid host))))
    (define (give-up vproc)
      (let ((old (unbox held)))
        (cond ((not (memq vproc old))
               (check "release" "the host, or a vproc that this thread has provisioned"
                      (lambda (obj) (eq? obj host)) vproc))
              ((box-compare-and-swap! held old (without vproc old))
               (box-fetch-and-add! (vproc-load vproc) -1))
              (else (give-up vproc)))))
    (for-each-of vprocs give-up)))
