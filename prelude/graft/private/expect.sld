;;; The argument checks that start-up does not need, and optional parameters. WHO is always the
;;; name, as a symbol, of the procedure that the user called.
(define-library (graft private expect)
  (export fail expected expect-procedure expect-list expect-count expect-integer expect-char
          expect-range vector-size string-size bytevector-size
          absent absent? define-optional define-ranged)
  (import (scheme base) (scheme case-lambda)
          (only (graft private control) expected check-procedure))
  (begin
    ;;> (fail who message irritant ...)
    ;;> Raises an error whose MESSAGE starts with the name WHO.
    (define (fail who message . irritants)
      (apply error (string-append (symbol->string who) ": " message) irritants))

    ;;> (expect-procedure who object ...)
    ;;> Raises an error unless every OBJECT is a procedure.
    (define expect-procedure
      (case-lambda
        ((who object) (check-procedure who object))
        ((who . objects) (for-each (lambda (object) (check-procedure who object)) objects))))

    ;;> (expect-list who object)
    ;;> Raises an error unless OBJECT is a proper list. Takes time in proportion to its length.
    (define (expect-list who object)
      (unless (list? object) (expected who "a proper list" object)))

    ;;> (expect-count who object)
    ;;> Raises an error unless OBJECT is an exact non-negative integer.
    (define (expect-count who object)
      (unless (and (exact-integer? object) (>= object 0))
        (expected who "an exact non-negative integer" object)))

    ;;> (expect-integer who object)
    ;;> Raises an error unless OBJECT is an exact integer.
    (define (expect-integer who object)
      (unless (exact-integer? object) (expected who "an exact integer" object)))

    ;;> (expect-char who object)
    ;;> Raises an error unless OBJECT is a character.
    (define (expect-char who object)
      (unless (char? object) (expected who "a character" object)))

    ;;> (expect-range who start end size)
    ;;> Raises an error unless START and END are exact integers with 0 <= START <= END <= SIZE.
    (define (expect-range who start end size)
      (define (out-of-range what lowest found)
        (expected who
                  (string-append what " from " (number->string lowest) " to " (number->string size))
                  found))
      (unless (and (exact-integer? start) (<= 0 start) (<= start size))
        (out-of-range "a start index" 0 start))
      (unless (and (exact-integer? end) (<= start end) (<= end size))
        (out-of-range "an end index" start end)))

    ;;> (vector-size who object)
    ;;> Returns the length of OBJECT, which must be a vector.
    (define (vector-size who object)
      (if (vector? object) (vector-length object) (expected who "a vector" object)))

    ;;> (string-size who object)
    ;;> Returns the length of OBJECT, which must be a string.
    (define (string-size who object)
      (if (string? object) (string-length object) (expected who "a string" object)))

    ;;> (bytevector-size who object)
    ;;> Returns the length of OBJECT, which must be a bytevector.
    (define (bytevector-size who object)
      (if (bytevector? object) (bytevector-length object) (expected who "a bytevector" object)))

    ;;> absent
    ;;> The default of an optional parameter that could be given any value.
    ;;> (absent? object)
    ;;> Returns whether OBJECT is that default.
    (define absent (list 'absent))
    (define (absent? object) (eq? object absent))

    ;;> (define-optional (name required ... (optional default) ...) body ...)
    ;;> Defines a procedure with optional parameters. A DEFAULT sees the parameters before it.
    (define-syntax define-optional
      (syntax-rules ()
        ((_ (name . parameters) . body) (add-clauses name () parameters () body))))

    (define-syntax add-clauses
      (syntax-rules ()
        ((_ name seen () (clause ...) body)
         (define name (case-lambda clause ... (seen . body))))
        ((_ name (seen ...) ((optional default) . rest) (clause ...) body)
         (add-clauses name (seen ... optional) rest
                      (clause ... ((seen ...) (name seen ... default))) body))
        ((_ name (seen ...) (required . rest) clauses body)
         (add-clauses name (seen ... required) rest clauses body))))

    ;;> (define-ranged (name parameter ...) (size sequence start end) body ...)
    ;;> Like define-optional, adding START and END as optional, checked indexes into SEQUENCE.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name parameter ...) (size sequence start end) . body)
         (define-optional (name parameter ... (start 0) (end (size 'name sequence)))
           (expect-range 'name start end (size 'name sequence))
           (let () . body)))))))
