;; A thief picks its victim at random. Two vprocs each fill their queue and stay busy, so the third
;; steals everything. In a fixed order it would empty one queue and then the other.
;; options: --workers 3
(import (scheme base) (scheme write) (graft threads) (graft vproc) (graft vproc schedulers)
        (fixture fibers))

(define (changes-of-victim)
  (let ((begun (box 0)) (filled (box 0)) (stolen (box 0)) (last #f) (changes 0))
    (define (meet counter count)
      (box-fetch-and-add! counter 1)
      (let wait () (when (< (unbox counter) count) (sleep 0.001) (wait))))
    (define (loot owner)
      (lambda ()
        (mask)
        (unless (eq? owner last) (set! changes (+ changes 1)))
        (set! last owner)
        (box-fetch-and-add! stolen 1)))
    (work-stealing 3
                   (lambda (spawn)
                     (define (member-of-crew owner)
                       (lambda ()
                         (mask)
                         (meet begun 3)
                         (when owner (do ((i 0 (+ i 1))) ((= i 50)) (spawn (loot owner))))
                         (meet filled 3)
                         (when owner (meet stolen 102))))
                     (for-each (lambda (owner) (spawn (member-of-crew owner))) '(a b #f))))
    changes))

;; A seeded schedule has one vproc, and so no victims.
(write (or (< (length (all-vprocs)) 3) (> (changes-of-victim) 20)))
(newline) ; expect: #t
