;;; What translated code needs in order to call the procedures of the host.

;;> (lift object [receiver])
;;> Returns OBJECT if it is a computation, and otherwise (unit OBJECT). (lift call/cc RECEIVER) is
;;> the computation that calls RECEIVER with its continuation, as a procedure from a value to a
;;> computation.
(define lift
  (case-lambda
    ((object) (if (computation? object) object (unit object)))
    ((operator receiver)
     (unless (eq? operator call/cc) (expected 'lift "call/cc before a receiver" operator))
     (expect-procedure 'call/cc receiver)
     (calling-with-continuation receiver))))
