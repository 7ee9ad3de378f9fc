;;; The machine that closure-free code runs on. A code pointer is a procedure with no free local
;;; variables, called as (code stack fp sp fv) with the registers of its thread's record:
;;;
;;;     ... | resume | caller's fp | caller's fv | arguments, then locals | unused
;;;                                                ^ fp                     ^ sp
;;;
;;; FV is the vector of the running procedure's free values. RESUME is the code to return to, which
;;; finds the value at sp - 1; it is #f under the first frame of a program.

(define link-size 3)

(define-record-type closure
  (new-closure code required rest? frame-size free-values)
  closure?
  (code closure-code)
  (required closure-required)
  (rest? closure-rest?)
  (frame-size closure-frame-size)
  (free-values closure-free-values))

;;> (frame-closure code required rest? frame-size free-value ...)
;;> For closure-free code: a procedure as data, whose CODE uses at most FRAME-SIZE slots.
(define (frame-closure code required rest? frame-size . free-values)
  (expect-procedure 'frame-closure code)
  (expect-count 'frame-closure required)
  (expect-count 'frame-closure frame-size)
  (new-closure code required rest? frame-size (list->vector free-values)))

(define (reserve! thread size)
  (let ((stack (thread-stack thread)))
    (when (> size (vector-length stack))
      (let ((larger (make-vector (* 2 size) #f)))
        (vector-copy! larger 0 stack)
        (set-thread-stack! thread larger)))))

;; Calls OPERATOR on the arguments from FP up to SP, which have a link below them.
(define (enter! thread operator fp sp)
  (set-thread-fp! thread fp)
  (set-thread-sp! thread sp)
  (cond ((closure? operator)
         (let ((past-required (+ fp (closure-required operator))))
           (unless (if (closure-rest? operator) (>= sp past-required) (= sp past-required))
             (error "a trampolined procedure was called with the wrong number of arguments:"
                    (vector->list (thread-stack thread) fp sp)))
           (reserve! thread (+ fp (closure-frame-size operator)))
           (when (closure-rest? operator)
             (let ((stack (thread-stack thread)))
               (vector-set! stack past-required (vector->list stack past-required sp))))
           (set-thread-fv! thread (closure-free-values operator))
           (suspend! thread (closure-code operator))))
        ((and (eq? operator call/cc) (= sp (+ fp 1)))
         (let ((receiver (vector-ref (thread-stack thread) fp))
               (k (continuation-of thread (cons frame-return (thread-receivers thread)))))
           (vector-set! (thread-stack thread) fp k)
           (enter! thread receiver fp sp)))
        ((procedure? operator)
         (let ((result (apply operator (vector->list (thread-stack thread) fp sp))))
           (perform ((extension frame-return) (lift result)) thread)))
        (else (error "a trampolined program called something that is not a procedure:" operator))))

(define (link! thread resume fp)
  (let ((stack (thread-stack thread)))
    (vector-set! stack (- fp 3) resume)
    (vector-set! stack (- fp 2) (thread-fp thread))
    (vector-set! stack (- fp 1) (thread-fv thread))))

;;> (frame-program code frame-size)
;;> For closure-free code: the computation that runs CODE in a new frame of FRAME-SIZE slots.
(define (frame-program code frame-size)
  (let ((program (frame-closure code 0 #f frame-size)))
    (new-computation
     (lambda (thread)
       (let ((fp (+ (thread-sp thread) link-size)))
         (reserve! thread fp)
         (link! thread #f fp)
         (enter! thread program fp fp))))))

;;> (frame-call resume operator start end)
;;> For closure-free code: calls OPERATOR on slots START up to END, and returns to the code RESUME.
(define (frame-call resume operator start end)
  (new-computation
   (lambda (thread)
     (link! thread resume start)
     (enter! thread operator start end))))

;;> (frame-tail-call operator start end)
;;> For closure-free code: calls OPERATOR on slots START up to END, in place of the current frame.
(define (frame-tail-call operator start end)
  (new-computation
   (lambda (thread)
     (let ((stack (thread-stack thread)) (fp (thread-fp thread)))
       (vector-copy! stack fp stack start end)
       (enter! thread operator fp (+ fp (- end start)))))))

;;> (frame-return value)
;;> For closure-free code: pops the current frame and gives VALUE to its caller.
(define (frame-return value)
  (new-computation
   (lambda (thread)
     (let* ((stack (thread-stack thread))
            (link (- (thread-fp thread) link-size))
            (resume (if (< link 0)
                        (fail 'frame-return "there is no frame to return from")
                        (vector-ref stack link))))
       (set-thread-fp! thread (vector-ref stack (+ link 1)))
       (set-thread-fv! thread (vector-ref stack (+ link 2)))
       (cond (resume (vector-set! stack link value)
                     (set-thread-sp! thread (+ link 1))
                     (suspend! thread resume))
             (else (set-thread-sp! thread link)
                   (perform (unit value) thread)))))))

;;> (frame-bounce code)
;;> For closure-free code: lets the other threads run, and goes on at CODE in the current frame.
(define (frame-bounce code)
  (expect-procedure 'frame-bounce code)
  (new-computation (lambda (thread) (suspend! thread code))))

;;> (frame-future child-code code slot)
;;> For closure-free code: starts CHILD-CODE on a copy of the stack; CODE finds its record at SLOT.
(define (frame-future child-code code slot)
  (expect-procedure 'frame-future child-code code)
  (fork child-code
        (lambda (child)
          (new-computation
           (lambda (thread)
             (vector-set! (thread-stack thread) slot child)
             (suspend! thread code))))))
