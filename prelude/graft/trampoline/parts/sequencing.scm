;;; The binding forms, for whichever extension the library that includes this has.

;;> (seq-let ((variable computation) ...) body ...)
;;> Runs each COMPUTATION in turn, binding VARIABLE to its value, then the one that BODY returns.
(define-syntax seq-let
  (syntax-rules ()
    ((_ () . body) (let () . body))
    ((_ ((variable first) . more) . body)
     ((extension (lambda (variable) (seq-let more . body))) first))))

;;> (seq-begin computation1 computation2 ...)
;;> Runs the computations in turn, and has the value of the last.
(define-syntax seq-begin
  (syntax-rules ()
    ((_ last) last)
    ((_ first . more) (seq-let ((ignored first)) (seq-begin . more)))))
