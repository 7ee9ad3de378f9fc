;;; What the architectures share from the second on. A computation is now a procedure from the
;;; running thread's record to a list of records. Each record has a value-box, which the branches of
;;; a spawn share, and one that is done has a done-value.
;;;
;;; In the paper unit puts its value in the box, and an extension takes it out again. That loses a
;;; value that was emitted, and with two branches it gives the second receiver the done-flag. Here a
;;; value goes in the box only when no extension has taken it.

(define done-flag (list 'not-done))

(define (computation? object) (procedure? object))

(define (final-value thread) (unbox (value-box thread)))

(define (published threads)
  (for-each (lambda (thread)
              (when (done? thread) (set-box! (value-box thread) (done-value thread))))
            threads)
  threads)

;;> (die)
;;> The computation that ends its thread with no value.
(define (die) (lambda (thread) '()))

;;> (emit value)
;;> Puts VALUE in this thread's box, for touch to find, and goes on as (unit VALUE).
(define (emit value)
  (lambda (thread)
    (set-box! (value-box thread) value)
    ((unit value) thread)))

;;> (emit-and-die value)
;;> Puts VALUE in this thread's box and ends the thread, but not the trampoline.
(define (emit-and-die value)
  (lambda (thread)
    ((emit value) thread)
    ((die) thread)))
