;;; First-in, first-out queues for schedulers. They take no lock, so a fiber that is preempted in
;;; the middle of an operation holds nobody up.
(define-library (graft vproc queues)
  (export make-queue queue-add! queue-take! queue-empty?)
  (import (graft primitives) (graft private syntax) (graft private control))
  (begin
    ;; The box holds (front . back), with BACK newest first. A change replaces the whole pair.
    (define-record-type <queue> (queue-of state) queue? (state queue-state))

    (define (state-of who queue)
      (check who "a queue" queue? queue)
      (queue-state queue))

    ;;> (make-queue)
    ;;> Returns an empty queue that any number of fibers and threads may use at once.
    (define (make-queue) (queue-of (box (cons '() '()))))

    ;;> (queue-empty? queue)
    ;;> Returns #t if QUEUE holds nothing.
    (define (queue-empty? queue)
      (let ((now (unbox (state-of "queue-empty?" queue))))
        (and (null? (car now)) (null? (cdr now)))))

    ;;> (queue-add! queue obj)
    ;;> Puts OBJ at the back of QUEUE.
    (define (queue-add! queue obj)
      (let* ((state (state-of "queue-add!" queue)) (old (unbox state)))
        (unless (box-compare-and-swap! state old (cons (car old) (cons obj (cdr old))))
          (queue-add! queue obj))))

    ;;> (queue-take! queue)
    ;;> Removes and returns what is at the front of QUEUE, or returns #f if it is empty.
    (define (queue-take! queue)
      (let* ((state (state-of "queue-take!" queue))
             (old (unbox state))
             (front (if (null? (car old)) (reverse (cdr old)) (car old)))
             (back (if (null? (car old)) '() (cdr old))))
        (cond ((null? front) #f)
              ((box-compare-and-swap! state old (cons (cdr front) back)) (car front))
              (else (queue-take! queue)))))))
