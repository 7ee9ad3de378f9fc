;; A blocked thread waits for nothing, but the report says that it is why others do.
(define worker (thread-fork (lambda () (sleep 100))))
(thread-block worker)
(thread-join worker)
; expect-status: 70
; expect-error: the main thread waits for the end of thread 2, which is blocked, at
