;;; What the architectures share from the third on. A thread keeps one record for life. Its type
;;; says what its next field holds:
;;;
;;;   doing   the code of its next step: a thunk, or in the closure-free architecture a code pointer
;;;   done    its value
;;;   killed  nothing. The paper takes it out of the queue; here it is dropped when its turn comes.

(define-record-type <thread> (make-thread type value-box next stack fp sp fv) thread?
  (type thread-type set-type!)
  (value-box value-box)
  (next thread-next set-next!)
  ;; Only the closure-free architecture uses the rest.
  (stack thread-stack)
  (fp thread-fp set-fp!)
  (sp thread-sp set-sp!)
  (fv thread-fv set-fv!))

(define (done? thread) (and (thread? thread) (eq? (thread-type thread) 'done)))
(define done-value thread-next)

(define (expect-thread who object)
  (unless (thread? object) (expected who "a thread record" object)))

(define (recycle! thread type next)
  (set-type! thread type)
  (set-next! thread next)
  thread)

;; A new thread that will run CODE, with a copy of the stack and registers of THREAD.
(define (branch-of thread value-box code)
  (make-thread 'doing value-box code (vector-copy (thread-stack thread))
               (thread-fp thread) (thread-sp thread) (thread-fv thread)))

;;> (unit value)
;;> The computation of VALUE. If no extension is waiting for it, it ends the trampoline.
(define (unit value) (lambda (thread) (list (recycle! thread 'done value))))

;; Code is passed its registers, if it has any, so this serves thunks and code pointers alike.
(define (extend-thread! receiver thread)
  (let ((next (thread-next thread)))
    (recycle! thread 'doing
              (if (done? thread)
                  (lambda registers (receiver next))
                  (lambda registers ((extension receiver) (apply next registers)))))))

;;> (extension receiver)
;;> Returns a procedure that has each thread of a computation give its value to RECEIVER.
(define (extension receiver)
  (expect-procedure 'extension receiver)
  (lambda (computation)
    (checked 'extension computation)
    (lambda (thread)
      (let ((records (computation thread)))
        (for-each (lambda (record) (extend-thread! receiver (thread-of record))) records)
        records))))

;; A continuation may bring back a queue that this thread has since left. It must not then take its
;; last step again.
(define (step! thread registers)
  (let ((code (thread-next thread)))
    (set-next! thread (lambda registers (die)))
    (published ((checked 'trampoline (apply code registers)) thread))))

;;> (spawn first second)
;;> Runs FIRST in this thread, and SECOND from the next round in a new thread with the same box.
(define (spawn first second)
  (checked 'spawn first)
  (checked 'spawn second)
  (lambda (thread)
    (let ((branch (branch-of thread (value-box thread) (lambda registers second))))
      (append (first thread) (list branch)))))

;;> (future-let ((variable computation) ...) body ...)
;;> Starts each COMPUTATION in a new thread, binds VARIABLE to its record, and goes on with BODY.
(define-syntax future-let
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ ((variable child) . more) . body)
     (fork (lambda registers child) (lambda (variable) (future-let more . body))))))

(define (fork code parent)
  (lambda (thread)
    (let ((child (branch-of thread (box done-flag) code)))
      (append ((checked 'future-let (parent child)) thread) (list child)))))

;;> (touch thread)
;;> The computation that bounces until there is a value in the box of THREAD, and has that value.
(define (touch target)
  (expect-thread 'touch target)
  (let ((value (unbox (value-box target))))
    (if (eq? value done-flag)
        (lambda (thread) (list (recycle! thread 'doing (lambda registers (touch target)))))
        (unit value))))
