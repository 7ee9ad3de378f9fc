;;; The trampolining translation. Every procedure of the program returns a computation, and every
;;; call of one bounces first, so no loop can keep the scheduler waiting.

(define (constant->expression datum)
  (cond ((or (number? datum) (boolean? datum) (char? datum) (string? datum)) datum)
        ((eq? datum (cadr unspecified)) '(if #f #f))
        (else `(quote ,datum))))

(define (simple->expression node)
  (node-case node
    ((constant datum) (constant->expression datum))
    ((local variable) (variable-name variable))
    ((global name) (if (call/cc-name? name) `(lambda (receiver) (lift ,name receiver)) name))
    ((assign target value) `(set! ,(simple->expression target) ,(simple->expression value)))
    ((primitive name operands) (cons name (map simple->expression operands)))
    ((choose test yes no) (cons 'if (map simple->expression (list test yes no))))
    ((lambda variables rest? body)
     `(lambda ,(let formals ((names (map variable-name variables)))
                 (cond ((null? names) '())
                       ((and rest? (null? (cdr names))) (car names))
                       (else (cons (car names) (formals (cdr names))))))
        ,(complex->expression body)))))

(define (complex->expression node)
  (define (bouncing expression) `(bounce (lambda () ,expression)))
  (define (binding keyword variable value body)
    `(,keyword ((,(variable-name variable) ,value)) ,(complex->expression body)))
  (node-case node
    ((return value) `(unit ,(simple->expression value)))
    ((branch test yes no)
     `(if ,(simple->expression test) ,(complex->expression yes) ,(complex->expression no)))
    ;; The operator may turn out to be an ordinary procedure, such as car, hence the lift.
    ((call operator operands)
     (bouncing (if (and (eq? (car operator) 'global) (call/cc-name? (cadr operator))
                        (= (length operands) 1))
                   `(lift ,(cadr operator) ,(simple->expression (car operands)))
                   `(lift ,(map simple->expression (cons operator operands))))))
    ((let variable value body) (binding 'let variable (simple->expression value) body))
    ((bind variable first body) (binding 'seq-let variable (complex->expression first) body))
    ((future variable child body) (binding 'future-let variable (complex->expression child) body))
    ((spawn first second)
     `(spawn ,(bouncing (complex->expression first)) ,(bouncing (complex->expression second))))))

;;> (trampoline-translate form)
;;> Returns an expression for a computation that does what the expression FORM does, bouncing at
;;> each call. For a definition, returns one that defines the translated procedure.
(define (trampoline-translate form)
  (define who 'trampoline-translate)
  (translate-form who form
                  (lambda (expression translated?)
                    (complex->expression
                     (parse who expression (make-namer expression) translated?)))))
