;;; Promises.
(define-library (scheme lazy)
  (export delay delay-force force make-promise promise?)
  (import (graft primitives) (graft private syntax))
  (begin
    ;; A promise has a box, whose state changes in one step, so that threads agree on its value:
    ;;   a list   of its value, for ever;
    ;;   a thunk  that returns such a list, or else the box of a promise to force in its stead;
    ;;   a box    that has taken its work over. This is what runs delay-force in bounded space.
    (define promise-type (%make-record-type 'promise '()))
    (define-syntax new-promise
      (syntax-rules () ((_ state) (%record promise-type (box state)))))

    (define (promise-box promise) (%record-ref promise promise-type 0 'delay-force))

    ;;> (promise? obj)
    ;;> Returns #t if OBJ is a promise.
    (define (promise? x) (%record? x promise-type))

    ;;> (make-promise obj)
    ;;> Returns OBJ if it is a promise, and otherwise a promise whose value is OBJ.
    (define (make-promise x) (if (promise? x) x (new-promise (list x))))

    ;;> (delay expression)
    ;;> Returns a promise to evaluate EXPRESSION when it is first forced.
    (define-syntax delay
      (syntax-rules ()
        ((_ expression) (new-promise (lambda () (cons expression '()))))))

    ;;> (delay-force expression)
    ;;> Like (delay (force EXPRESSION)), but a chain of these is forced in bounded space.
    (define-syntax delay-force
      (syntax-rules ()
        ((_ expression) (new-promise (lambda () (promise-box expression))))))

    ;; Gives the promise of CELL what its thunk returned, unless it has a value by now.
    (define (advance! cell outcome)
      (let ((state (unbox cell))
            (next (if (box? outcome) (unbox outcome) outcome)))
        (cond ((pair? state))
              ((box? state) (advance! state outcome))
              ((eq? cell outcome))
              ((box? next) (advance! cell next))
              ((not (box-compare-and-swap! cell state next)) (advance! cell outcome))
              ((pair? next))
              ((not (box-compare-and-swap! outcome next cell)) (advance! cell outcome)))))

    ;;> (force promise)
    ;;> Returns the value of PROMISE, computing it if need be. Anything else is returned as it is.
    (define (force promise)
      (if (promise? promise)
          (let loop ((cell (promise-box promise)))
            (let ((state (unbox cell)))
              (cond ((pair? state) (car state))
                    ((box? state) (loop state))
                    (else (let ((outcome (state)))
                            (unless (and (pair? outcome) (box-compare-and-swap! cell state outcome))
                              (advance! cell outcome))
                            (loop cell))))))
          promise))))
