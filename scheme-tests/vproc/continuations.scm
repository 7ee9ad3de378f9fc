;; A continuation is a fiber wherever one is wanted, and a thread may always release its host.
(import (scheme base) (scheme write) (graft threads) (graft vproc) (graft vproc schedulers)
        (support check) (fixture fibers))

(define (continuation-of thunk) (call/cc (lambda (out) (call/cc out) (thunk) (stop))))
(define replies (make-channel 10))
(define (replying value) (continuation-of (lambda () (channel-send replies (value)))))

(check (map fiber? (list (call/cc values) (fiber list) list)) => '(#t #t #f))

;; One that was taken outside any fiber runs on every vproc, as often as it is asked to.
(define where (replying host-vproc))
(check (map (lambda (vproc) (enqueue-on-proc vproc (new-tid) where) (channel-receive replies))
            (all-vprocs))
       => (all-vprocs))

;; It has its own parameter bindings, and not those of whoever runs it.
(define colour (make-parameter 'none))
(define red (parameterize ((colour 'red)) (replying colour)))
(define plain (replying colour))
(define (reply-of fiber)
  (call-in-fiber (lambda ()
                   (call/cc (lambda (k)
                              (parameterize ((colour 'blue))
                                (run (lambda (signal) (preempt k)) fiber))))))
  (channel-receive replies))
(check (list (reply-of red) (reply-of plain)) => '(red none))

;; The signal carries the continuation itself. Leaving and coming back cross the winds.
(define note (make-log))
(check (under (lambda (signal return)
                (note (preempt-signal? signal))
                (run (lambda (signal) (return (note))) (preempted-fiber signal)))
              (lambda ()
                (dynamic-wind (lambda () (note 'in))
                              (lambda () (call/cc preempt))
                              (lambda () (note 'out)))))
       => '(in out #t in out))
(check (let ((k (call/cc values))) (eq? k (preempted-fiber (preempt-signal k)))) => #t)

;; It is preempted like any fiber, works under the library's schedulers, and reports its errors.
(check (under (lambda (signal return) (return (preempt-signal? signal)))
              (lambda () (run forward (continuation-of (lambda () (spin-until (lambda () #f)))))))
       => #t)
(define turns (box 0))
(fork-n 4 20 (lambda (job) (call/cc preempt) (box-fetch-and-add! turns 1)))
(check (unbox turns) => 20)
(check-error (call-in-fiber (lambda () (call/cc preempt) (error "after the yield")))
             "after the yield")

;; The host can be released, provisioned or not. No other vproc can.
(check (call-in-fiber (lambda ()
                        (let ((host (list (host-vproc))))
                          (release host)
                          (provision 1)
                          (release host)
                          (release host)
                          (equal? (provision 1) host))))
       => #t)
(check (map (lambda (other)
              (guard (e ((error-object? e) 'refused))
                (call-in-fiber (lambda () (release (list other))))))
            (cdr (all-vprocs)))
       => (map (lambda (other) 'refused) (cdr (all-vprocs))))

(check-report) ; expect: 10 passed, 0 failed
(write (list (host-vproc)))
(newline)      ; expect: (#<vproc 0>)
