;;; The listings of Rainey, "The Manticore runtime model", put from ML into Scheme with their own
;;; structure and names. Only the primitives come from (graft vproc): fiber, stop, preempt and yield
;;; are made here of call/cc, as in the paper.
(import (scheme base) (srfi 27) (fixture listing)
        (only (graft threads) box unbox box-fetch-and-add!)
        (except (graft vproc) fiber stop preempt yield)
        (rename (graft vproc queues)
                (make-queue mk-queue-atm) (queue-add! enqueue-atm) (queue-take! dequeue-atm)))

;;; Sections 2.2 and 2.3.

(define (fiber f) (call/cc (lambda (k) (call/cc (lambda (k2) (k k2))) (f) (stop))))
(define (stop) (forward stop-signal))
(define (preempt k) (forward (preempt-signal k)))
(define (yield) (call/cc (lambda (k) (preempt k))))

;;; Section 2.4.

(define (switch signal)
  (when (preempt-signal? signal) (enqueue (get-tid) (preempted-fiber signal)))
  (dispatch))
(define (dispatch)
  (let-values (((tid k) (dequeue)))
    (set-tid! tid)
    (run switch k)))

(define (spawn f)
  (let ((tid (new-tid)))
    (enqueue tid (fiber f))
    tid))

;; Not in the paper, whose examples have no bodies. Calls (START talker), where (talker letter) is a
;; thunk that says its letter and yields, TIMES over. Waits for COUNT such thunks, and returns the
;; first LENGTH letters.
(define (transcript count times length start)
  (let ((said '()) (talking count))
    (define (talker letter)
      (lambda ()
        (do ((i 0 (+ i 1))) ((= i times)) (set! said (cons letter said)) (yield))
        (set! talking (- talking 1))))
    (call-in-fiber (lambda ()
                     (mask)
                     (start talker)
                     (yield-until (lambda () (= talking 0)))
                     (substring (list->string (reverse said)) 0 length)))))

(example "§2.2" "fiber"
  (transcript 1 1 1 (lambda (talker) (enqueue (new-tid) (fiber (talker #\a))))))
; expect: §2.2: fiber => "a"

(example "§2.3" "yield forwards a continuation"
  (call-in-fiber
   (lambda ()
     (call/cc (lambda (return)
                (run (lambda (signal) (return (procedure? (preempted-fiber signal))))
                     (fiber yield)))))))
; expect: §2.3: yield forwards a continuation => #t

(example "§2.4" "switch, dispatch and spawn"
  (transcript 2 3 6 (lambda (talker)
                      (call/cc (lambda (k) (run switch k)))
                      (mask)
                      (spawn (talker #\a))
                      (spawn (talker #\b)))))
; expect: §2.4: switch, dispatch and spawn => "ababab"

;;; Figure 3.3. Its jobs are numbered from 0, though the text says from 1.

(define (fork-n n-vprocs n-jobs job)
  (call/cc
   (lambda (done-k)
     (let* ((n-started (box 0))
            (done (box 0))
            (vprocs (cons (host-vproc) (provision (min n-vprocs n-jobs))))
            (n-vprocs (length vprocs))
            (tid (get-tid)))
       (define (dlp-switch signal)
         (if (stop-signal? signal)
             (let ((next-job (box-fetch-and-add! n-started 1)))
               (cond ((< next-job n-jobs) (dlp-dispatch (fiber (lambda () (job next-job)))))
                     ((= (box-fetch-and-add! done 1) (- n-vprocs 1)) (done-k))
                     (else (release (list (host-vproc))) (stop))))
             (begin (yield) (dlp-dispatch (preempted-fiber signal)))))
       (define (dlp-dispatch k) (set-tid! tid) (run dlp-switch k))
       (define (init-on vproc)
         (define (install) (dlp-dispatch (fiber stop)))
         (enqueue-on-proc vproc tid (fiber install)))
       (for-each init-on vprocs)
       (stop)))))

(example "Figure 3.3" "forkN, with jobs that are preempted"
  (let ((squares (make-vector 6 #f)))
    (define (job j)
      (do ((i 0 (+ i 1))) ((= i 12000)) (vector-set! squares j (* j j))))
    (call-in-fiber (lambda () (fork-n 4 6 job)))
    squares))
; expect: Figure 3.3: forkN, with jobs that are preempted => #(0 1 4 9 16 25)

;;; Figure 3.2. It counts columns from 0 on the way up the tree, but on the way down it uses the
;;; formulas for counting from 1. With MENDED? the way down counts from 0 too.

(define (array rows columns) (vector-map (lambda (row) (make-vector columns 0)) (make-vector rows)))
(define (sub array i j) (vector-ref (vector-ref array i) j))
(define (update array i j x) (vector-set! (vector-ref array i) j x))
(define (shift-r n i) (quotient n (expt 2 i)))
(define n-vps 4)

(define (prefix-sums a n k mended?)
  (let ((b (array (+ k 1) n)) (c (array (+ k 1) n)))
    (define (sum-loop i)
      (define (job j) (update b i j (+ (sub b (- i 1) (* 2 j)) (sub b (- i 1) (+ (* 2 j) 1)))))
      (when (<= i k)
        (fork-n n-vps (shift-r n i) job)
        (sum-loop (+ i 1))))
    (define (even-loop i)
      (define (job j) (update c i (if mended? (+ (* j 2) 1) (* j 2)) (sub c (+ i 1) j)))
      (fork-n n-vps (shift-r n (+ i 1)) job))
    (define (odd-loop i)
      (define (job j)
        (cond ((not mended?)
               (update c i (+ (* j 2) 1) (+ (sub c (+ i 1) j) (sub b i (+ (* j 2) 1)))))
              ((> j 0) (update c i (* j 2) (+ (sub c (+ i 1) (- j 1)) (sub b i (* j 2)))))))
      (fork-n n-vps (shift-r n (+ i 1)) job))
    (define first (if mended? 0 1))
    (define (prefix-loop i)
      (when (>= i 0)
        (even-loop i)
        (update c i first (sub b i first))
        (odd-loop i)
        (prefix-loop (- i 1))))
    (vector-copy! (vector-ref b 0) 0 a)
    (sum-loop 1)
    (prefix-loop (if mended? k (- k 1)))
    (vector-ref c 0)))

(example "Figure 3.2" "prefixSums of 1 to 8, as printed"
  (call-in-fiber (lambda () (prefix-sums #(1 2 3 4 5 6 7 8) 8 3 #f))))
; expect: Figure 3.2: prefixSums of 1 to 8, as printed => #(0 2 7 11 26 32 41 49)
(example "Figure 3.2" "the same, mended"
  (call-in-fiber (lambda () (prefix-sums #(1 2 3 4 5 6 7 8) 8 3 #t))))
; expect: Figure 3.2: the same, mended => #(1 3 6 10 15 21 28 36)

;;; Section 4.1 and Figure 4.1. A turn is one quantum longer than its fuel.

(define (time-sharing f0 fuel0)
  (let ((q (mk-queue-atm)))
    (define (te-switch fuel fuel-capacity)
      (lambda (signal)
        (cond ((stop-signal? signal) (run-next))
              ((= fuel 0)
               (enqueue-atm q (list (get-tid) fuel-capacity (preempted-fiber signal)))
               (run-next))
              (else (run (te-switch (- fuel 1) fuel-capacity) (preempted-fiber signal))))))
    (define (run-next)
      (let ((next (dequeue-atm q)))
        (if next
            (let-values (((tid fuel k) (apply values next)))
              (set-tid! tid)
              (run (te-switch fuel fuel) k))
            (stop))))
    (define (spawn-fe f fuel) (enqueue-atm q (list (new-tid) fuel (fiber f))))
    (define k (fiber (lambda () (f0 spawn-fe))))
    (fiber (lambda () (set-tid! (new-tid)) (run (te-switch fuel0 fuel0) k)))))

(example "Figure 4.1" "timeSharing, with fuel 5, 2 and 3"
  (transcript 3 12 26
              (lambda (talker)
                (define (f0 spawn-fe)
                  (spawn-fe (talker #\a) 5)
                  (spawn-fe (talker #\b) 2)
                  (spawn-fe (talker #\c) 3))
                (enqueue (new-tid) (time-sharing f0 1)))))
; expect: Figure 4.1: timeSharing, with fuel 5, 2 and 3 => "aaaaaabbbccccaaaaaabbbcccc"

;;; Section 4.2 and Appendix B. A turn is two quanta longer than its fuel.

(define-record-type fuel-cell (make-fuel-cell fuel capacity) fuel-cell?
  (fuel fuel set-fuel!)
  (capacity capacity))
(define (charge cell) (and (>= (fuel cell) 0) (begin (set-fuel! cell (- (fuel cell) 1)) #t)))
(define (refill-fuel-cell cell) (set-fuel! cell (capacity cell)))
(define (mk-fuel-cell capacity) (make-fuel-cell capacity capacity))
(define (engine engine-spawn fuel-cap) (list 'eng engine-spawn (mk-fuel-cell fuel-cap)))
(define (leaf f fuel-cap) (list 'leaf f (mk-fuel-cell fuel-cap)))

(define (leaf-engine f)
  (define (leaf-switch signal)
    (when (stop-signal? signal) (stop))
    (yield)
    (run leaf-switch (preempted-fiber signal)))
  (fiber (lambda () (run leaf-switch (fiber f)))))

(define (engines-init engine-spawn)
  (let ((q (mk-queue-atm)))
    (define (run-next)
      (let ((next (dequeue-atm q)))
        (unless next (stop))
        (refill-fuel-cell (cdr next))
        (run (ne-switch (cdr next)) (car next))))
    (define (ne-switch curr-fuel)
      (lambda (signal)
        (when (stop-signal? signal) (run-next))
        (yield)
        (cond ((charge curr-fuel) (run (ne-switch curr-fuel) (preempted-fiber signal)))
              (else (enqueue-atm q (cons (preempted-fiber signal) curr-fuel))
                    (run-next)))))
    (define (spawn-ne engine)
      (let-values (((kind body fuel-cell) (apply values engine)))
        (enqueue-atm q (cons (if (eq? kind 'leaf) (leaf-engine body) (engines-init body))
                             fuel-cell))))
    (fiber (lambda ()
             (run (ne-switch (mk-fuel-cell 1)) (fiber (lambda () (engine-spawn spawn-ne))))))))

(example "Appendix B" "nested engines"
  (transcript 4 30 42
              (lambda (talker)
                (define (e1 spawn-ne)
                  (spawn-ne (leaf (talker #\a) 5))
                  (spawn-ne (leaf (talker #\b) 2))
                  (spawn-ne (leaf (talker #\c) 3)))
                (define (e0 spawn-ne)
                  (spawn-ne (engine e1 2))
                  (spawn-ne (leaf (talker #\-) 8)))
                (enqueue (new-tid) (engines-init e0)))))
; expect: Appendix B: nested engines => "aaaa----------aaab----------bbbc----------"

;;; Section 3.1 and Appendix A. The paper leaves backOff open, and its workers never end. The one
;;; here lets the other threads of the vproc run, and ends its worker once the example is over.

(define over? #f)
(define (back-off) (if over? (stop) (yield)))

;; F gets a procedure that puts a thread on the first queue, for which the paper has no name.
(define (work-stealing n-vps f)
  (let* ((vprocs (provision n-vps))
         (n-vps (length vprocs))
         (qs (vector-map (lambda (ignored) (mk-queue-atm)) (make-vector n-vps))))
    (define (ws-switch q)
      (lambda (s)
        (define (run-ws thd) (set-tid! (car thd)) (run (ws-switch q) (cdr thd)))
        (define (pick-victim)
          (let ((thd (dequeue-atm (vector-ref qs (random-integer n-vps)))))
            (if thd (run-ws thd) (begin (back-off) (pick-victim)))))
        (define (run-next)
          (let ((thd (dequeue-atm q)))
            (if thd (run-ws thd) (pick-victim))))
        (when (preempt-signal? s)
          (enqueue-atm q (cons (get-tid) (preempted-fiber s)))
          (yield))
        (run-next)))
    (define (init-on vproc i)
      (define (doit) (run (ws-switch (vector-ref qs i)) (fiber stop)))
      (enqueue-on-proc vproc (get-tid) (fiber doit)))
    (define (add thunk) (enqueue-atm (vector-ref qs 0) (cons (new-tid) (fiber thunk))))
    (add (lambda () (f add)))
    (do ((rest vprocs (cdr rest)) (i 0 (+ i 1))) ((null? rest)) (init-on (car rest) i))))

(example "Appendix A" "workStealing, with a thread for each of 1 to 20"
  (let ((sum (box 0)) (ended (box 0)))
    (define (start add)
      (do ((i 1 (+ i 1))) ((> i 20))
        (add (lambda () (yield) (box-fetch-and-add! sum i) (box-fetch-and-add! ended 1)))))
    (call-in-fiber (lambda ()
                     (work-stealing 4 start)
                     (yield-until (lambda () (= (unbox ended) 20)))
                     (set! over? #t)
                     (unbox sum)))))
; expect: Appendix A: workStealing, with a thread for each of 1 to 20 => 210

(example "§6.3" "provision gives the host first" (car (call-in-fiber (lambda () (provision 2)))))
; expect: §6.3: provision gives the host first => #<vproc 0>
