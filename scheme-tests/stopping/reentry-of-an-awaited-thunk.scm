;; A continuation that is taken in an after thunk, while a sibling's capture waits for that, does
;; not make the capture again.
(import (scheme base) (graft control) (graft threads) (graft scopes) (support check))

;; FORK runs two thunks. The first is in its after thunk, or if STAYS? in its body, when the second
;; captures it.
(define (events fork stays?)
  (define log '())
  (define (note event) (set! log (cons event log)))
  (define inside (make-channel 1))
  (define resumed (make-channel))
  (define again #f)
  (define turns 0)
  (define (wound)
    (dynamic-wind list
                  (lambda () (when stays? (channel-send inside #t) (channel-receive resumed)) 1)
                  (lambda ()
                    (unless again
                      (unless stays? (channel-send inside #t) (sleep 0.02))
                      (call/cc (lambda (k) (set! again k)))))))
  (spawn (lambda (controller)
           (define (capturer)
             (channel-receive inside)
             (controller (lambda (k) (note 'captured) (channel-close resumed) (k 2))))
           (dynamic-wind (lambda () (note 'in))
                         (lambda ()
                           (note (fork wound capturer))
                           (set! turns (+ turns 1))
                           (when (= turns 1) (again #f)))
                         (lambda () (note 'out)))))
  (reverse log))

(define (fixed first second) (pcall list (first) (second)))
(define (growing first second) (call-with-branches (lambda (branch) (branch first) (second))))

(check (events fixed #f) => '(in out captured in (1 2) (1 2) out))
(check (events fixed #t) => '(in out captured in (1 2) (1 2) out))
(check (events growing #f) => '(in out captured in 2 2 out))
(check (events growing #t) => '(in out captured in 2 2 out))

(check-report) ; expect: 4 passed, 0 failed
