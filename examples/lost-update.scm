;;; A real race, and how to find it. Two deposits each read the balance, work out the new one, and
;;; write it back. Nearly always one has finished before the other starts. To see every outcome:
;;;
;;;     scripts/run --explore all examples/lost-update.scm
;;;
;;; It names the two places that race, and gives each outcome a token for --schedule.

(define balance 100)

;; The fee is one in every ten.
(define (after-fee amount) (if (< amount 10) amount (+ 9 (after-fee (- amount 10)))))

(define (deposit! amount)
  (let* ((old balance)
         (new (+ old (after-fee amount))))
    (set! balance new)))

(pcall list (deposit! 50) (deposit! 100))
(write-string (format "without a lock: ~a\n" balance) (current-error-port))
; expect-error: without a lock:

;; The cure: reading and writing are one step for all who take the mutex.
(define lock (mutex-make))
(set! balance 100)
(pcall list (with-mutex lock (deposit! 50)) (with-mutex lock (deposit! 100)))
(printf "with a lock: ~a\n" balance) ; expect: with a lock: 235
