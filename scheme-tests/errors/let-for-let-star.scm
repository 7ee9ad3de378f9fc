;; A clause of a let cannot see an earlier one. It is an error unless the name is bound outside.
(define (area) (let ((width 2) (height (* width 3))) (* width height)))
(define (volume) (let ((depth 2) (length (* depth 3))) (* depth length)))
(define width 10)
(display (area))
(newline)
(volume)
; expect: 60
; expect-error: let-for-let-star.scm:3:45: error: unbound variable: depth
; expect-error: let-for-let-star.scm:3:18 binds depth only in its body: with let*, later clauses
; expect-status: 70
