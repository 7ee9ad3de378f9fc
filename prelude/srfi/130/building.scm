;;; Building and folding strings. Characters from a callback are gathered in a list, so re-entering
;;; it cannot change a string that was already returned.

(define (chars->string who chars)
  (for-each (lambda (char) (expect-char who char)) chars)
  (list->string chars))

(define (expect-strings who texts)
  (expect-list who texts)
  (for-each (lambda (text) (string-size who text)) texts))

;;> (string-tabulate make-char size)
;;> Returns the string of (MAKE-CHAR i) for each i below SIZE.
(define (string-tabulate make-char size)
  (expect-procedure 'string-tabulate make-char)
  (expect-count 'string-tabulate size)
  (do ((i 0 (+ i 1)) (chars '() (cons (make-char i) chars)))
      ((= i size) (chars->string 'string-tabulate (reverse chars)))))

;; Returns the characters, last one first, and the final string.
(define (unfold-chars who stop? make-char next seed base make-final)
  (expect-procedure who stop? make-char next make-final)
  (string-size who base)
  (let grow ((seed seed) (chars '()))
    (if (stop? seed)
        (let ((final (make-final seed)))
          (string-size who final)
          (values chars final))
        (let ((char (make-char seed)))
          (expect-char who char)
          (grow (next seed) (cons char chars))))))

(define (no-final seed) "")

;;> (string-unfold stop? make-char next seed [base make-final])
;;> Joins BASE, (MAKE-CHAR seed) for SEED, (NEXT SEED) ... until STOP?, and (MAKE-FINAL seed).
(define-optional (string-unfold stop? make-char next seed (base "") (make-final no-final))
  (let-values (((chars final)
                (unfold-chars 'string-unfold stop? make-char next seed base make-final)))
    (string-append base (list->string (reverse chars)) final)))

;;> (string-unfold-right stop? make-char next seed [base make-final])
;;> Like string-unfold, but builds the string from right to left.
(define-optional (string-unfold-right stop? make-char next seed (base "") (make-final no-final))
  (let-values (((chars final)
                (unfold-chars 'string-unfold-right stop? make-char next seed base make-final)))
    (string-append final (list->string chars) base)))

;;> (reverse-list->string chars)
;;> Returns a string of the list CHARS in reverse order.
(define (reverse-list->string chars)
  (expect-list 'reverse-list->string chars)
  (chars->string 'reverse-list->string (reverse chars)))

;;> (string-reverse string [start end])
;;> Returns a new string of the characters of STRING in reverse order.
(define-ranged (string-reverse text) (string-size text start end)
  (list->string (reverse (string->list text start end))))

;;> (string-concatenate strings)
;;> Appends the list of STRINGS.
(define (string-concatenate texts)
  (expect-strings 'string-concatenate texts)
  (apply string-append texts))

;;> (string-concatenate-reverse strings [final end])
;;> Appends the list of STRINGS in reverse order, and then FINAL up to END.
(define-optional (string-concatenate-reverse texts (final "")
                                             (end (string-size 'string-concatenate-reverse final)))
  (expect-strings 'string-concatenate-reverse texts)
  (checked-cursor 'string-concatenate-reverse final end)
  (apply string-append (reverse (cons (substring final 0 end) texts))))

(define (expect-grammar who grammar)
  (unless (memq grammar '(infix strict-infix prefix suffix))
    (expected who "one of infix, strict-infix, prefix and suffix" grammar)))

;;> (string-join strings [delimiter grammar])
;;> Joins STRINGS with DELIMITER (a space) by GRAMMAR: infix, strict-infix, prefix or suffix.
(define-optional (string-join texts (delimiter " ") (grammar 'infix))
  (expect-strings 'string-join texts)
  (string-size 'string-join delimiter)
  (expect-grammar 'string-join grammar)
  (let ((prefixed (do ((rest (reverse texts) (cdr rest))
                       (parts (if (eq? grammar 'suffix) (list delimiter) '())
                              (cons delimiter (cons (car rest) parts))))
                      ((null? rest) parts))))
    (cond ((pair? texts) (apply string-append (if (eq? grammar 'prefix) prefixed (cdr prefixed))))
          ((eq? grammar 'strict-infix) (fail 'string-join "strict-infix needs at least one string"))
          (else (string)))))

;;> (string-fold combine initial string [start end])
;;> Folds (COMBINE char state) over STRING from the left.
(define-ranged (string-fold combine initial text) (string-size text start end)
  (expect-procedure 'string-fold combine)
  (do ((i start (+ i 1)) (state initial (combine (string-ref text i) state)))
      ((= i end) state)))

;;> (string-fold-right combine initial string [start end])
;;> Folds (COMBINE char state) over STRING from the right.
(define-ranged (string-fold-right combine initial text) (string-size text start end)
  (expect-procedure 'string-fold-right combine)
  (do ((i (- end 1) (- i 1)) (state initial (combine (string-ref text i) state)))
      ((< i start) state)))

;;> (string-for-each-cursor visit string [start end])
;;> Calls VISIT on the cursor of each character of STRING, in order.
(define-ranged (string-for-each-cursor visit text) (string-size text start end)
  (expect-procedure 'string-for-each-cursor visit)
  (do ((i start (+ i 1)))
      ((= i end))
    (visit i)))

;;> (string-replicate string from to [start end])
;;> Returns the characters FROM up to TO of STRING repeated endlessly in both directions.
(define-ranged (string-replicate text from to) (string-size text start end)
  (expect-integer 'string-replicate from)
  (expect-integer 'string-replicate to)
  (when (< to from) (fail 'string-replicate "the range ends before it starts:" from to))
  (when (and (= start end) (< from to)) (fail 'string-replicate "there is nothing to repeat"))
  (let ((result (make-string (- to from))))
    (do ((i from (+ i 1)))
        ((= i to) result)
      (string-set! result (- i from) (string-ref text (+ start (modulo i (- end start))))))))

;;> (string-count string wanted? [start end])
;;> Returns how many characters of STRING satisfy WANTED?.
(define-ranged (string-count text criterion) (string-size text start end)
  (define wanted? (as-predicate 'string-count criterion))
  (do ((i start (+ i 1)) (total 0 (if (wanted? (string-ref text i)) (+ total 1) total)))
      ((= i end) total)))

;;> (string-replace string insert start1 end1 [start2 end2])
;;> Returns STRING with the characters from START1 up to END1 replaced by INSERT.
(define-ranged (string-replace text insert start1 end1) (string-size insert start2 end2)
  (expect-range 'string-replace start1 end1 (string-size 'string-replace text))
  (string-append (substring text 0 start1) (substring insert start2 end2) (string-copy text end1)))

(define (keep-where who criterion wanted text start end)
  (define test (as-predicate who criterion))
  (do ((i start (+ i 1))
       (chars '() (let ((char (string-ref text i)))
                    (if (eq? (not (test char)) wanted) chars (cons char chars)))))
      ((= i end) (list->string (reverse chars)))))

;;> (string-filter wanted? string [start end])
;;> Returns a string of the characters of STRING that satisfy WANTED?.
(define-ranged (string-filter wanted? text) (string-size text start end)
  (keep-where 'string-filter wanted? #t text start end))

;;> (string-remove unwanted? string [start end])
;;> Returns a string of the characters of STRING that do not satisfy UNWANTED?.
(define-ranged (string-remove unwanted? text) (string-size text start end)
  (keep-where 'string-remove unwanted? #f text start end))
