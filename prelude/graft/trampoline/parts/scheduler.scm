;;; What all the paper's architectures share. Each defines computation?, done?, final-value and
;;; (take-turn thread), which returns the list of the threads that go on from it.

;; The paper appends that list to the queue. LATER, the back of the queue in reverse, gives the same
;; order in constant time.
(define (tramp thread-queue)
  (let next ((queue thread-queue) (later '()))
    (cond ((null? queue) (if (null? later) "No thread returned a value" (next (reverse later) '())))
          ((done? (car queue)) (final-value (car queue)))
          (else (next (cdr queue) (append (reverse (take-turn (car queue))) later))))))

(define (checked who object)
  (unless (computation? object) (expected who "a computation, such as (unit value)" object))
  object)
