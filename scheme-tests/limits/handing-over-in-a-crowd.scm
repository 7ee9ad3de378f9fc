;; To release a mutex to a thread that is not waiting for it takes no longer if many others are.
;; heavy
(import (scheme base) (scheme time) (scheme write) (graft threads))

(define (time-beside crowd)
  (define lock (mutex-make))
  (define come (box 0))
  (define (visit) (box-fetch-and-add! come 1) (with-mutex lock #t))
  (define (hand-over-to-self)
    (let ((start (current-jiffy)))
      (do ((i 0 (+ i 1))) ((= i 20000) (- (current-jiffy) start))
        (mutex-release lock (thread-self))
        (mutex-acquire lock))))
  (mutex-acquire lock)
  (let ((threads (map thread-fork (make-list crowd visit))))
    (do () ((= (unbox come) crowd)) (sleep 0.001))
    (let ((best (min (hand-over-to-self) (hand-over-to-self) (hand-over-to-self))))
      ;; Each of them can still be served by name, or in turn.
      (mutex-release lock (list-ref threads (quotient crowd 2)))
      (for-each thread-join threads)
      best)))

(write (< (time-beside 5000) (* 20 (time-beside 5))))
(newline) ; expect: #t
