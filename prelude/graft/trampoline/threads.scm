;;; Computations, thread records and the scheduler.
;;;
;;; A computation wraps a procedure from the running thread's record to the list of records that go
;;; on from it. A thread keeps one record for life, updated at each step, which is what lets touch
;;; and kill name it. The paper's extension wraps the thread's code again at every step, at a cost
;;; that grows with the depth of calls; here the record lists the receivers instead.

;;> (computation? object)
;;> Returns whether OBJECT is a trampolined computation.
(define-record-type computation
  (new-computation action)
  computation?
  (action computation-action))

;;> (thread-record? object)
;;> Returns whether OBJECT is the record of a trampolined thread.
(define-record-type thread-record
  (new-thread state result receivers awaited code stack fp sp fv)
  thread-record?
  (state thread-state set-thread-state!)  ; doing, done or killed.
  (result thread-result)  ; A list of one value, at first absent. The branches of a spawn share it.
  (receivers thread-receivers set-thread-receivers!)  ; Of pending extensions, innermost first.
  (awaited thread-awaited set-thread-awaited!)        ; The record being touched, or #f.
  ;; The next step is (code stack fp sp fv). Only closure-free code uses these: see frames.scm.
  (code thread-code set-thread-code!)
  (stack thread-stack set-thread-stack!)
  (fp thread-fp set-thread-fp!)
  (sp thread-sp set-thread-sp!)
  (fv thread-fv set-thread-fv!))

(define (expect-computation who object)
  (unless (computation? object) (expected who "a computation, such as (unit value)" object)))

(define (expect-thread who object)
  (unless (thread-record? object) (expected who "a thread record" object)))

(define (perform next thread) ((computation-action next) thread))

(define (thread-value thread) (car (thread-result thread)))
(define (set-thread-value! thread value) (set-car! (thread-result thread) value))

;; Returns a thread that will run CODE and then go on as THREAD would.
(define (branch-of thread result code)
  (new-thread 'doing result (thread-receivers thread) #f code (vector-copy (thread-stack thread))
              (thread-fp thread) (thread-sp thread) (thread-fv thread)))

;; Ends the turn of THREAD, which will go on at CODE.
(define (suspend! thread code)
  (set-thread-code! thread code)
  (list thread))

(define (code-calling who thunk)
  (lambda (stack fp sp fv)
    (let ((next (thunk)))
      (expect-computation who next)
      next)))

;;> (unit value)
;;> The computation of VALUE. If no extension is waiting for it, it ends the trampoline.
(define (unit value)
  (new-computation
   (lambda (thread)
     (let ((receivers (thread-receivers thread)))
       (cond ((pair? receivers)
              (set-thread-receivers! thread (cdr receivers))
              (suspend! thread (code-calling 'extension (lambda () ((car receivers) value)))))
             (else (set-thread-value! thread value)
                   (unless (eq? (thread-state thread) 'killed) (set-thread-state! thread 'done))
                   (list thread)))))))

;; Returns a procedure from a value to the computation that gives it to RECEIVERS, on the stack that
;; THREAD has now. Whichever thread runs that drops what it was doing.
(define (continuation-of thread receivers)
  (let ((stack (vector-copy (thread-stack thread)))
        (fp (thread-fp thread))
        (sp (thread-sp thread))
        (fv (thread-fv thread)))
    (lambda (value)
      (new-computation
       (lambda (invoker)
         (set-thread-receivers! invoker receivers)
         (set-thread-stack! invoker (vector-copy stack))
         (set-thread-fp! invoker fp)
         (set-thread-sp! invoker sp)
         (set-thread-fv! invoker fv)
         (perform (unit value) invoker))))))

(define (calling-with-continuation receiver)
  (new-computation
   (lambda (thread)
     (perform (lift (receiver (continuation-of thread (thread-receivers thread)))) thread))))

;;> (bounce thunk)
;;> The computation that lets the other threads run, and goes on as the one that THUNK returns.
(define (bounce thunk)
  (expect-procedure 'bounce thunk)
  (new-computation (lambda (thread) (suspend! thread (code-calling 'bounce thunk)))))

;;> (extension receiver)
;;> Returns a procedure that extends a computation with the one that RECEIVER makes of its value.
(define (extension receiver)
  (expect-procedure 'extension receiver)
  (lambda (first)
    (expect-computation 'extension first)
    (new-computation
     (lambda (thread)
       (set-thread-receivers! thread (cons receiver (thread-receivers thread)))
       (perform first thread)))))

;;> (die)
;;> The computation that ends its thread with no value.
(define (die) (new-computation (lambda (thread) '())))

;;> (spawn first second)
;;> Runs FIRST in this thread and SECOND in a new one. Both feed the pending extensions.
(define (spawn first second)
  (expect-computation 'spawn first)
  (expect-computation 'spawn second)
  (new-computation
   (lambda (thread)
     (let ((branch (branch-of thread (thread-result thread) (lambda (stack fp sp fv) second))))
       (append (perform first thread) (list branch))))))

;;> (this-thread)
;;> The computation whose value is the record of the thread that runs it.
(define (this-thread) (new-computation (lambda (thread) (perform (unit thread) thread))))

(define (after-emitting value next)
  (new-computation
   (lambda (thread)
     (set-thread-value! thread value)
     (perform next thread))))

;;> (emit value)
;;> Makes VALUE the result of this thread, for touch to find, and goes on as (unit VALUE).
(define (emit value) (after-emitting value (unit value)))

;;> (emit-and-die value)
;;> Makes VALUE the result of this thread and ends the thread, but not the trampoline.
(define (emit-and-die value) (after-emitting value (die)))

;; Starts a thread with a result of its own at CHILD-CODE, and goes on as (CONTINUE its-record).
(define (fork child-code continue)
  (new-computation
   (lambda (thread)
     (let* ((child (branch-of thread (list absent) child-code))
            (next (continue child)))
       (expect-computation 'future-let next)
       (append (perform next thread) (list child))))))

;;> (future-let ((variable computation) ...) body ...)
;;> Starts each COMPUTATION in a new thread, binds VARIABLE to its record, and goes on with BODY.
(define-syntax future-let
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ ((variable child) . more) . body)
     (fork (code-calling 'future-let (lambda () child))
           (lambda (variable) (future-let more . body))))))

;;> (touch thread)
;;> The computation that waits until THREAD has emitted a result, and has that value.
(define (touch target)
  (expect-thread 'touch target)
  (new-computation
   (lambda (thread)
     (set-thread-awaited! thread target)
     (suspend! thread (lambda (stack fp sp fv) (unit (thread-value target)))))))

;;> (kill thread)
;;> The computation that stops THREAD for good. Threads that THREAD started go on.
(define (kill target)
  (expect-thread 'kill target)
  (new-computation
   (lambda (thread)
     (set-thread-state! target 'killed)
     (perform (unit (if #f #f)) thread))))

(define (waiting? thread)
  (let ((target (thread-awaited thread)))
    (and target (absent? (thread-value target)))))

(define (step! thread)
  (set-thread-awaited! thread #f)
  (perform ((thread-code thread)
            (thread-stack thread) (thread-fp thread) (thread-sp thread) (thread-fv thread))
           thread))

;;> (trampoline thunk [default])
;;> Runs the computation of THUNK, and returns the first final value, or DEFAULT (#f) if all die.
(define-optional (trampoline thunk (default #f))
  (expect-procedure 'trampoline thunk)
  ;; A round gives each thread of QUEUE a turn. LATER is the next round, last thread first.
  (let turn ((queue (list (new-thread 'doing (list absent) '() #f (code-calling 'trampoline thunk)
                                      (vector) 0 0 #f)))
             (later '())
             (progress? #f))
    (if (pair? queue)
        (let ((thread (car queue)) (queue (cdr queue)))
          (cond ((eq? (thread-state thread) 'killed) (turn queue later progress?))
                ((waiting? thread) (turn queue (cons thread later) progress?))
                (else
                 (let enqueue ((threads (step! thread)) (later later))
                   (cond ((null? threads) (turn queue later #t))
                         ((eq? (thread-state (car threads)) 'done) (thread-value (car threads)))
                         (else (enqueue (cdr threads) (cons (car threads) later))))))))
        (cond ((null? later) default)
              (progress? (turn (reverse later) '() #f))
              (else (fail 'trampoline
                          "deadlock: every thread is touching one that has emitted nothing"))))))
