;;; par-let, for whichever future-let and touch the library that includes this has.

;;> (par-let ((variable computation) ...) body ...)
;;> Like future-let, but waits for the results and binds each VARIABLE to its own.
(define-syntax par-let
  (syntax-rules ()
    ((_ bindings . body) (start-then-touch bindings () body))))

(define-syntax start-then-touch
  (syntax-rules ()
    ((_ () touches body) (seq-let touches . body))
    ((_ ((variable child) . more) (touches ...) body)
     (future-let ((record child))
       (start-then-touch more (touches ... (variable (touch record))) body)))))
