;;; Computations with a budget (Haynes and Friedman, "Engines Build Process Abstractions"), with the
;;; interface of Chez Scheme.
;;;
;;; A running engine is two segments. The outer one holds the ticks and is new at each run. The
;;; inner one lasts as long as the work, so that a continuation taken in one run can be invoked in
;;; another.
(define-library (graft engines)
  (export make-engine engine-block engine-return)
  (import (graft primitives) (graft private syntax) (graft private control) (graft private paused))
  (begin
    (define work-label (%label 'engine-work))
    (define most-ticks (- (expt 2 60) 1))

    ;;> (make-engine thunk)
    ;;> Returns an engine for THUNK: a procedure (engine ticks complete expire). If the work ends
    ;;> within TICKS calls and loop turns, it calls COMPLETE with the ticks left and the values.
    ;;> Otherwise it calls EXPIRE with an engine for the rest.
    (define (make-engine thunk)
      (unmetered (check-procedure "make-engine" thunk))
      (let ((start (lambda () (unmetered (%segment work-label (box #f) thunk)))))
        (unmetered (engine-for (%new-tree start)))))

    (define (engine-for tree)
      (define paused (make-paused tree (box #t)))
      (define (engine ticks complete expire)
        (unless (and (exact-integer? ticks) (<= 0 ticks most-ticks))
          (error "engine: expected a number of ticks from 0 to 2^60 - 1, got" ticks))
        (unmetered (check-procedure "engine" complete))
        (unmetered (check-procedure "engine" expire))
        (if (= ticks 0)
            (expire engine)
            (let* ((tree (unmetered (claim-tree "engine" paused)))
                   (outcome (unmetered (%graft (%with-root tree engine-label ticks) #f))))
              (if (pair? outcome)
                  ;; Branches on several workers may together overdraw a little.
                  (let ((left (if (< (car outcome) 0) 0 (car outcome))))
                    (unmetered (%apply-to-values (lambda results (apply complete left results))
                                                 (cdr outcome))))
                  (expire (unmetered (engine-for outcome)))))))
      engine)

    (define (check-running who)
      (unless (%nearest-datum work-label) (error (string-append who ": no engine is running"))))

    ;;> (engine-block)
    ;;> Makes the nearest engine expire now. The ticks that it had left are lost.
    (define (engine-block)
      (unmetered (check-running "engine-block"))
      (unmetered (%prune engine-label (lambda (tree) (%filled tree (if #f #f))))))

    ;;> (engine-return obj ...)
    ;;> Makes the nearest engine complete now with the OBJs as its values, after its after thunks.
    (define (engine-return . results)
      (unmetered (check-running "engine-return"))
      (unmetered (%capture work-label (lambda (rest) (unmetered (apply values results))))))))
