;;; Top-level definitions, for both translations.
;;;
;;; A primitive is called directly, and a translated procedure by a bounce. In a program of one
;;; expression every free name is a primitive. Definitions are translated one at a time, so for them
;;; the translator has to judge: the names that it has seen defined are translated procedures, and
;;; inside a definition so is every name that is not standard, since it may be defined later. To
;;; take a primitive for a translated procedure costs a bounce, and does no other harm.

(define defined-names (make-hash-table eq?))
(define (defined-by-translation? name) (hash-table-exists? defined-names name))

(define standard-names
  (delay (environment '(scheme base) '(scheme char) '(scheme complex) '(scheme cxr)
                      '(scheme inexact) '(scheme write) '(graft base))))

(define (standard-name? name)
  (guard (raised (#t #f))
    (eval name (force standard-names))
    #t))

(define (definition? form) (and (pair? form) (eq? (car form) 'define)))

;; (TRANSLATE expression translated?) gives the expression for a computation. See parse.
(define (translate-form who form translate)
  ;; Returns the name paired with the expression for its value.
  (define (parts-of definition)
    (let ((head (and (list? definition) (>= (length definition) 3) (cadr definition))))
      (cond ((and (pair? head) (symbol? (car head)))
             (cons (car head) `(lambda ,(cdr head) ,@(cddr definition))))
            ((and (symbol? head) (null? (cdddr definition))) (cons head (caddr definition)))
            (else (fail who "this form is malformed:" definition)))))
  (define (may-be-translated? name) (or (defined-by-translation? name) (not (standard-name? name))))
  (define (value-of computation)
    (if (eq? (car computation) 'unit) (cadr computation) `(trampoline (lambda () ,computation))))
  (define (translate-all definitions)
    (let ((all (map parts-of definitions)))
      (for-each (lambda (parts) (hash-table-set! defined-names (car parts) #t)) all)
      (map (lambda (parts)
             `(define ,(car parts) ,(value-of (translate (cdr parts) may-be-translated?))))
           all)))
  (cond ((definition? form) (car (translate-all (list form))))
        ((and (list? form) (> (length form) 1) (eq? (car form) 'begin)
              (not (memq #f (map definition? (cdr form)))))
         (cons 'begin (translate-all (cdr form))))
        (else (translate form defined-by-translation?))))
