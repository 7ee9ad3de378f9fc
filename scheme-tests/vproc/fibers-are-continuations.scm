;; In the Manticore paper (2.2, 2.3) a fiber is a continuation, and both fiber and yield are made
;; with callcc.
(import (scheme base) (scheme write) (graft vproc))
(define (my-fiber f) (call/cc (lambda (out) (call/cc out) (f) (stop))))
(call-in-fiber (lambda ()
                 (enqueue (new-tid) (my-fiber (lambda () (display "ran\n"))))
                 (call/cc (lambda (k) (preempt k)))
                 (display "resumed\n")))
; expect: ran
; expect: resumed
