;;; The translation that avoids closures. Its result is one letrec of code pointers for the machine
;;; of frames.scm, with no other lambda. A variable lives in a slot of its frame, or is copied into
;;; the free values of a procedure that uses it; an assigned one is a vector of one element, so that
;;; those copies, and copies of the stack, share it.

;; What is known so far of the procedure being translated.
(define-record-type frame
  (new-frame size captured)
  frame?
  (size frame-size set-frame-size!)
  (captured frame-captured set-frame-captured!))  ; Its free variables, last one first.

(define (slot-index slot) (if (= slot 0) 'fp `(+ fp ,slot)))

(define (use-slots! frame count) (set-frame-size! frame (max count (frame-size frame))))

(define (slot-store frame slot expression)
  (use-slots! frame (+ slot 1))
  `(vector-set! stack ,(slot-index slot) ,expression))

;; SLOTS, here and below, is an association list from the frame's own variables to their slots.
(define (location variable frame slots)
  (cond ((assq variable slots) => (lambda (entry) `(vector-ref stack ,(slot-index (cdr entry)))))
        ((memq variable (frame-captured frame))
         => (lambda (tail) `(vector-ref fv ,(length (cdr tail)))))
        (else (set-frame-captured! frame (cons variable (frame-captured frame)))
              (location variable frame slots))))

(define (in-order forms) (if (null? (cdr forms)) (car forms) `(begin ,@forms)))

;;> (trampoline-translate/closure-free form)
;;> Like trampoline-translate, but the result keeps its variables on its thread's own stack.
(define (trampoline-translate/closure-free form)
  (define who 'trampoline-translate/closure-free)
  (translate-form who form
                  (lambda (expression translated?) (without-closures who expression translated?))))

(define (without-closures who expression translated?)
  (define new-name (make-namer expression))
  (define code-pointers '())

  (define (code-pointer! forms)
    (let ((name (new-name 'code)))
      (set! code-pointers (cons `(,name (lambda (stack fp sp fv) ,@forms)) code-pointers))
      name))

  (define (global name)
    (when (memq name '(stack fp sp fv)) (fail who "a free variable has a register's name:" name))
    name)

  (define (translate-simple node frame slots)
    (define (translate node) (translate-simple node frame slots))
    (node-case node
      ((constant datum) (constant->expression datum))
      ((global name) (global name))
      ((local variable)
       (let ((place (location variable frame slots)))
         (if (variable-assigned? variable) `(vector-ref ,place 0) place)))
      ((assign target value)
       (node-case target
         ((global name) `(set! ,(global name) ,(translate value)))
         ((local variable) `(vector-set! ,(location variable frame slots) 0 ,(translate value)))))
      ((primitive name operands) (cons (global name) (map translate operands)))
      ((choose test yes no) (cons 'if (map translate (list test yes no))))
      ((lambda variables rest? body)
       (let* ((count (length variables))
              (inner (new-frame count '()))
              (code (code-pointer! (translate-scope variables body inner '() 0 #f))))
         `(frame-closure ,code ,(if rest? (- count 1) count) ,rest? ,(frame-size inner)
                         ,@(map (lambda (variable) (location variable frame slots))
                                (reverse (frame-captured inner))))))))

  ;; The rest return lists of forms, of which the last gives a computation. DEPTH is the first free
  ;; slot. RESUME is the code pointer that wants the value, or #f in tail position.

  ;; The values of VARIABLES are in the slots from DEPTH on.
  (define (translate-scope variables body frame slots depth resume)
    (if (null? variables)
        (translate-complex body frame slots depth resume)
        (let ((variable (car variables)))
          (use-slots! frame (+ depth 1))
          (append (if (variable-assigned? variable)
                      (list (slot-store frame depth
                                        `(vector (vector-ref stack ,(slot-index depth)))))
                      '())
                  (translate-scope (cdr variables) body frame (cons (cons variable depth) slots)
                                   (+ depth 1) resume)))))

  (define (translate-complex node frame slots depth resume)
    (define (simple node) (translate-simple node frame slots))
    (define (alongside node) (translate-complex node frame slots depth resume))
    (define (scope-of variable body)
      (translate-scope (list variable) body frame slots depth resume))
    (node-case node
      ((return value)
       (if resume
           `(,(slot-store frame depth (simple value))
             (,resume stack fp ,(slot-index (+ depth 1)) fv))
           `((frame-return ,(simple value)))))
      ((branch test yes no)
       `((if ,(simple test) ,(in-order (alongside yes)) ,(in-order (alongside no)))))
      ((let variable value body)
       (cons (slot-store frame depth (simple value)) (scope-of variable body)))
      ((bind variable first body)
       (translate-complex first frame slots depth
                          (code-pointer! (cons (slot-store frame depth '(vector-ref stack (- sp 1)))
                                               (scope-of variable body)))))
      ((call operator operands)
       (let ((start (if resume (+ depth link-size) depth)))
         (use-slots! frame start)
         (let push ((operands operands) (end start))
           (if (pair? operands)
               (cons (slot-store frame end (simple (car operands))) (push (cdr operands) (+ end 1)))
               `((,@(if resume `(frame-call ,resume) '(frame-tail-call))
                  ,(simple operator) ,(slot-index start) ,(slot-index end)))))))
      ((spawn first second)
       `((spawn (frame-bounce ,(code-pointer! (alongside first)))
                (frame-bounce ,(code-pointer! (alongside second))))))
      ((future variable child body)
       `((frame-future ,(code-pointer! (alongside child)) ,(code-pointer! (scope-of variable body))
                       ,(slot-index depth))))))

  (let* ((frame (new-frame 0 '()))
         (tree (parse who expression new-name translated?))
         (entry (code-pointer! (translate-complex tree frame '() 0 #f))))
    `(letrec ,(reverse code-pointers) (frame-program ,entry ,(frame-size frame)))))
