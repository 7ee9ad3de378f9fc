;; The report says who waits for what, and where.
(define a (mutex-make))
(define b (mutex-make))
(define holds-b (make-channel))
(mutex-acquire a)
(define other
  (thread-fork (lambda ()
                 (mutex-acquire b)
                 (channel-send holds-b #t)
                 (mutex-acquire a)
                 'done)))
(channel-receive holds-b)
(pcall list
       (mutex-acquire b)
       (thread-join other)
       (channel-receive holds-b)
       (let ((in-tail-position (lambda (wait) (wait holds-b))))
         (thread-fork (lambda () (channel-send (make-channel) 1)))
         (thread-join (thread-fork (lambda () (in-tail-position channel-receive))))))
; expect-status: 70
; expect-error: deadlock: every thread is waiting
; expect-error: a branch of the main thread waits for a mutex held by thread 2, at deadlock-report.scm:14
; expect-error: a branch of the main thread waits for the end of thread 2, at deadlock-report.scm:15
; expect-error: deadlock-report.scm:16
; expect-error: thread 2 waits for a mutex held by the main thread, at deadlock-report.scm:10
; expect-error: thread 3 waits to send on a channel, at deadlock-report.scm:18
; expect-error: thread 4 waits to receive from a channel, at deadlock-report.scm:17
