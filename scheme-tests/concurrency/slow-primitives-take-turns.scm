;; A loop whose every turn is slow gives way in time, though it makes few calls.
; options: --workers 1
; heavy
(define long (make-list 1000000 0))
(define (gives-way? step)
  (let ((turns 0))
    (first-true (lambda () (let loop () (step) (set! turns (+ turns 1)) (loop)))
                (lambda () (sleep 0.01) #t))
    (< turns 500)))
(display (map gives-way? (list (lambda () (length long))
                               (lambda () (reverse long))
                               (lambda () (apply (lambda all #f) long)))))
(newline) ; expect: (#t #t #t)
