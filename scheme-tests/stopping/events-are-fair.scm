;; Events that are ready have the same chance, wherever they stand among those that are not.
;; by chance
(import (scheme base) (graft threads) (graft events) (support check))

(define (named name event) (wrap-event event (lambda ignored name)))
(define never (receive-event (make-channel)))

(check (let ((counts (make-vector 3 0)) (ended (thread-fork list)))
         (thread-join ended)
         (do ((i 0 (+ i 1))) ((= i 600))
           (let ((n (sync never never never (named 0 (timeout-event 0)) (named 1 (end-event ended))
                          (named 2 (send-event (make-channel 1) 1)))))
             (vector-set! counts n (+ (vector-ref counts n) 1))))
         (> (apply min (vector->list counts)) 120))
       => #t)

(check-report) ; expect: 1 passed, 0 failed
