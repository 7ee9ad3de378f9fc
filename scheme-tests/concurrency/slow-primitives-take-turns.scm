;; A loop whose every turn is one slow primitive gives way in time, though it makes few calls.
; options: --workers 1
; heavy
(define long (make-list 2000000 0))
(define turns 0)
(display (first-true (lambda () (let loop () (length long) (set! turns (+ turns 1)) (loop)))
                     (lambda () (sleep 0.01) (if (< turns 1000) 'soon turns))))
(newline) ; expect: soon
