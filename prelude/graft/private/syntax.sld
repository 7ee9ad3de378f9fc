;;; The syntax of R7RS that needs nothing from the evaluator. The expander itself provides the forms
;;; that are only described here.
(define-library (graft private syntax)
  (export quote quasiquote unquote unquote-splicing if lambda case-lambda define set! begin
          let let* letrec letrec* let-values let*-values define-values define-record-type
          and or cond case when unless do else => _ ...
          define-syntax let-syntax letrec-syntax syntax-rules syntax-error extend-syntax
          include include-ci cond-expand)
  (import (graft primitives))
  (begin
    ;;> (quote datum)
    ;;> Returns DATUM without evaluating it. Also written 'DATUM.
    ;;> (quasiquote template)
    ;;> Like quote, but evaluates the parts of TEMPLATE that are unquoted. Also written `TEMPLATE.
    ;;> (unquote expression)
    ;;> Within a quasiquote, inserts the value of EXPRESSION. Also written ,EXPRESSION.
    ;;> (unquote-splicing expression)
    ;;> Within a quasiquote, inserts the elements of a list. Also written ,@EXPRESSION.
    ;;> (if test consequent [alternative])
    ;;> Evaluates CONSEQUENT unless TEST is #f, and otherwise ALTERNATIVE.
    ;;> (lambda parameters body ...)
    ;;> Makes a procedure. A parameter after a dot, or a bare one, takes a list of the other
    ;;> arguments.
    ;;> (case-lambda (parameters body ...) ...)
    ;;> Makes a procedure that runs the first clause whose PARAMETERS fit its arguments.
    ;;> (define name value)
    ;;> Binds NAME to VALUE. (define (name parameter ...) body ...) binds it to a procedure.
    ;;> (set! name value)
    ;;> Stores VALUE in the variable NAME.
    ;;> (begin form ...)
    ;;> Evaluates the forms in order, and returns the values of the last.
    ;;> (let [loop] ((name value) ...) body ...)
    ;;> Runs BODY with each NAME bound to its VALUE. Calling LOOP runs it again with new values.
    ;;> (let* ((name value) ...) body ...)
    ;;> Like let, but each VALUE sees the names before it.
    ;;> (letrec ((name value) ...) body ...)
    ;;> Like let, but the procedures among the values may refer to every NAME.
    ;;> (letrec* ((name value) ...) body ...)
    ;;> Like letrec, but gives the names their values in order.
    ;;> (let-values ((parameters expression) ...) body ...)
    ;;> Runs BODY with each set of PARAMETERS bound to the values of its EXPRESSION.
    ;;> (define-values parameters expression)
    ;;> Defines the PARAMETERS as the values of EXPRESSION.
    ;;> (define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)
    ;;> Defines a new type of record, and the procedures that make, recognise, read and change one.
    ;;> (and test ...)
    ;;> Returns #f as soon as a TEST does, and otherwise the value of the last.
    ;;> (or test ...)
    ;;> Returns the value of the first TEST that is not #f, or else #f.
    ;;> (cond (test expression ...) ... [(else expression ...)])
    ;;> Runs the first clause whose TEST is not #f.
    ;;> else
    ;;> Marks the clause of a cond, case, guard or cond-expand that applies when no other does.
    ;;> =>
    ;;> In a clause (test => receiver), calls RECEIVER with the value that chose the clause.
    ;;> _
    ;;> In a pattern of syntax-rules, matches anything.
    ;;> ...
    ;;> In a pattern or template of syntax-rules, repeats what stands before it.
    ;;> (define-syntax name transformer)
    ;;> Defines NAME as a macro. TRANSFORMER is a syntax-rules form.
    ;;> (let-syntax ((name transformer) ...) body ...)
    ;;> Runs BODY with each NAME bound as a macro.
    ;;> (letrec-syntax ((name transformer) ...) body ...)
    ;;> Like let-syntax, but the macros may use themselves and each other.
    ;;> (syntax-rules [ellipsis] (literal ...) (pattern template) ...)
    ;;> Makes a hygienic macro, which replaces a use by the TEMPLATE of the first PATTERN that fits.
    ;;> (syntax-error message form ...)
    ;;> Reports an error as soon as it is expanded.
    ;;> (include file ...)
    ;;> Stands for the forms in each FILE, which is looked for beside the file that names it.
    ;;> (include-ci file ...)
    ;;> Like include, but folds the case of what it reads.
    ;;> (cond-expand (requirement form ...) ...)
    ;;> Stands for the forms of the first clause whose features or libraries are there.

    ;;> (when test expression ...)
    ;;> Evaluates the expressions in order, unless TEST is #f.
    (define-syntax when
      (syntax-rules ()
        ((_ test expression more ...) (if test (begin expression more ...)))))

    ;;> (unless test expression ...)
    ;;> Evaluates the expressions in order if TEST is #f.
    (define-syntax unless
      (syntax-rules ()
        ((_ test expression more ...) (if test (if #f #f) (begin expression more ...)))))

    ;;> (case key ((datum ...) expression ...) ... [(else expression ...)])
    ;;> Runs the first clause that has a DATUM which is eqv? to KEY.
    (define-syntax case
      (syntax-rules ()
        ((_ key clause more ...) (let ((value key)) (case-clauses value clause more ...)))))

    (define-syntax case-clauses
      (syntax-rules (else =>)
        ((_ key) (if #f #f))
        ((_ key (else => receiver)) (receiver key))
        ((_ key (else expression more ...)) (begin expression more ...))
        ((_ key ((datum ...) => receiver) clause ...)
         (if (or (eqv? key 'datum) ...) (receiver key) (case-clauses key clause ...)))
        ((_ key ((datum ...) expression more ...) clause ...)
         (if (or (eqv? key 'datum) ...) (begin expression more ...) (case-clauses key clause ...)))
        ((_ key (else . expressions) clause more ...)
         (syntax-error "case: the else clause must be the last"))
        ((_ key clause more ...)
         (syntax-error "case: expected a clause ((datum ...) expression ...), got" clause))))

    ;;> (do ((name init [step]) ...) (test result ...) command ...)
    ;;> Runs the commands and steps each NAME until TEST holds, then evaluates the results.
    (define-syntax do
      (syntax-rules ()
        ((_ ((name init step ...) ...) (test result ...) command ...)
         (let do-loop ((name init) ...)
           (if test
               (begin result ...)
               (begin command ... (do-loop (do-step name step ...) ...)))))))

    (define-syntax do-step
      (syntax-rules ()
        ((_ name) name)
        ((_ name step) step)
        ((_ name step ...) (syntax-error "do: there is more than one step for" name))))

    ;;> (let*-values ((parameters expression) ...) body ...)
    ;;> Like let-values, but each EXPRESSION sees the parameters before it.
    (define-syntax let*-values
      (syntax-rules ()
        ((_ () body more ...) (let () body more ...))
        ((_ ((parameters expression) binding ...) body more ...)
         (let-values ((parameters expression)) (let*-values (binding ...) body more ...)))))

    ;;> (extend-syntax (name keyword ...) (pattern template) ...)
    ;;> Defines NAME as a macro, as syntax-rules would with the keywords as its literals.
    (define-syntax extend-syntax
      (syntax-rules ()
        ((_ (name keyword ...) (pattern template) ...)
         (define-syntax name (syntax-rules (keyword ...) (pattern template) ...)))))))
