;;; The third kind of record, from the fourth architecture on. It stands in the queue for the thread
;;; that called kill, so the target goes on until that thread's next turn.

(define-record-type <kill> (make-kill target doing) kill?
  (target kill-target)
  (doing kill-doing))

(define (thread-of record) (if (kill? record) (kill-doing record) record))

;;> (kill thread)
;;> The computation that takes THREAD out of the queue. Threads that THREAD started go on.
(define (kill target)
  (expect-thread 'kill target)
  (lambda (thread)
    (list (make-kill target (recycle! thread 'doing (lambda registers (unit (if #f #f))))))))

(define (take-turn record)
  (cond ((eq? (thread-type (thread-of record)) 'killed) '())
        ((kill? record) (recycle! (kill-target record) 'killed #f)
                        (list (kill-doing record)))
        (else (run-thread! record))))
