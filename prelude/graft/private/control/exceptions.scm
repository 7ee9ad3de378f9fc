;;; Raising and handling. A handler is the datum of a segment: a procedure, or for a guard the pair
;;; (controller . clauses).

;;> (with-exception-handler handler thunk)
;;> Calls THUNK. What it raises goes to HANDLER, which is called where the raise is.
(define (with-exception-handler handler thunk)
  (check-procedure "with-exception-handler" handler)
  (check-procedure "with-exception-handler" thunk)
  (%segment handler-label handler thunk))

;;> (raise-continuable obj)
;;> Calls the current handler with OBJ, and returns what it returns.
(define (raise-continuable obj)
  (signal obj #t))

;;> (raise obj)
;;> Calls the current handler with OBJ. It is an error if the handler returns.
(define (raise obj)
  (signal obj #f))

;;> (error message irritant ...)
;;> Raises an error object with MESSAGE and the irritants.
(define (error message . irritants)
  (raise (%make-error message irritants)))

(define (signal obj continuable?)
  (let ((handler (%handler)))
    (if handler
        (%segment handling 1
                  (lambda ()
                    (let ((results (if (pair? handler)
                                       (%segment handling (offer handler obj)
                                                 (lambda () (raise-continuable obj)))
                                       (handler obj))))
                      (if continuable? results (raise (%after-handler-returned obj))))))
        (fail obj))))

;; Goes out to GUARD to try its clauses. If none applies, comes back with the number of further
;; guards that have declined too. Where coming back and going out again could not be observed, it
;; goes straight on to the next, so that a raise through n guards takes time in proportion to n.
(define (offer guard obj)
  (let ((observable? (%winds-within? (car guard))))
    ((car guard)
     (lambda (come-back)
       ((cdr guard) obj
                    (lambda ()
                      (let ((outer (%handler)))
                        (come-back (if (and (pair? outer) (not observable?))
                                       (+ 1 (offer outer obj))
                                       0)))))))))

;;> (guard (variable clause ...) body ...)
;;> Runs BODY. If it raises, leaves it and tries the clauses as cond would, with VARIABLE bound.
(define-syntax guard
  (syntax-rules ()
    ((_ (variable clause ...) body more ...)
     (call-guarded (lambda (variable decline) (guard-clauses (decline) clause ...))
                   (lambda () body more ...)))))

(define-syntax guard-clauses
  (syntax-rules (else)
    ((_ otherwise clause ... (else expression ...)) (cond clause ... (else expression ...)))
    ((_ otherwise clause ...) (cond clause ... (else otherwise)))))

(define (call-guarded clauses thunk)
  (spawn (lambda (controller) (%segment handler-label (cons controller clauses) thunk))))

;; A failure is a list of what was raised, its report, and its full report.
(define (failure-of obj)
  (let ((inner (failure-in-callback)))
    (if (and inner (eq? (car inner) obj)) inner (cons obj (%reports obj)))))

;; A host function has let the failure of its callback pass, whose frames have gone by now.
(define failure-in-callback (make-parameter #f))
(define (raise-from-host . failure)
  (bind-parameter failure-in-callback failure (lambda () (raise (car failure)))))

;; Nothing handles OBJ, so the thread ends. The report of the main thread is the host's to show.
(define (fail obj)
  (let ((failure (%note-failure! (failure-of obj)))
        (thread (thread-self))
        (known? (memq obj (reported))))
    (stop-thread thread
                 (lambda ()
                   (unless (or known? (%main-thread? thread)) (report (cadr failure)))
                   (%set-outcome! 'raised)
                   failure))))

;; A report that cannot be written is dropped, or the thread would fail again.
(define (report text)
  (call-guarded (lambda (raised decline) #f)
                (lambda () (write-string text ((%current-error-port-parameter))))))

;; For what has ended another thread, and so need not be reported again.
(define reported (make-parameter '()))
(define (raise-reported obj)
  (bind-parameter reported (list obj) (lambda () (raise obj))))

;;> (exit [obj])
;;> Runs the after thunks of the current thread, and ends the program with the status for OBJ.
(define (exit . status)
  (when (and (pair? status) (pair? (cdr status)))
    (error "exit: expected 0 or 1 arguments, got" (length status)))
  (stop-thread (thread-self) (lambda () (apply emergency-exit status))))
