;;; Cursors, and selecting by position.

;;> (string-cursor? object)
;;> Returns whether OBJECT could be a cursor, that is, an exact non-negative integer.
(define (string-cursor? object) (and (exact-integer? object) (>= object 0)))

;; Returns NUMBER, which must be from LOWEST to HIGHEST.
(define (within who what number lowest highest)
  (cond ((and (exact-integer? number) (<= lowest number) (<= number highest)) number)
        ((< highest lowest) (fail who "the string is too short for" number))
        (else (expected who
                        (string-append what " from " (number->string lowest)
                                       " to " (number->string highest))
                        number))))

;; The SRFI asks only for predicates. Programs that began with SRFI 13 pass the other two as well.
(define (as-predicate who criterion)
  (cond ((procedure? criterion) criterion)
        ((char? criterion) (lambda (char) (char=? char criterion)))
        ((char-set? criterion) (lambda (char) (char-set-contains? criterion char)))
        (else (expected who "a procedure, a character or a character set" criterion))))

(define (checked-cursor who text cursor) (within who "a cursor" cursor 0 (string-size who text)))

;;> (string-cursor-start string)
;;> Returns the cursor at the start of STRING.
(define (string-cursor-start text) (checked-cursor 'string-cursor-start text 0))

;;> (string-cursor-end string)
;;> Returns the cursor just after the last character of STRING.
(define (string-cursor-end text) (string-size 'string-cursor-end text))

;;> (string-cursor-next string cursor)
;;> Returns the cursor after CURSOR.
(define (string-cursor-next text cursor)
  (+ (within 'string-cursor-next "a cursor" cursor 0 (- (string-size 'string-cursor-next text) 1))
     1))

;;> (string-cursor-prev string cursor)
;;> Returns the cursor before CURSOR.
(define (string-cursor-prev text cursor)
  (- (within 'string-cursor-prev "a cursor" cursor 1 (string-size 'string-cursor-prev text)) 1))

;;> (string-cursor-forward string cursor count)
;;> Returns the cursor COUNT characters after CURSOR.
(define (string-cursor-forward text cursor count)
  (checked-cursor 'string-cursor-forward text cursor)
  (+ cursor (within 'string-cursor-forward "a count" count 0 (- (string-length text) cursor))))

;;> (string-cursor-back string cursor count)
;;> Returns the cursor COUNT characters before CURSOR.
(define (string-cursor-back text cursor count)
  (checked-cursor 'string-cursor-back text cursor)
  (- cursor (within 'string-cursor-back "a count" count 0 cursor)))

(define (expect-cursors who a b)
  (unless (string-cursor? a) (expected who "a cursor" a))
  (unless (string-cursor? b) (expected who "a cursor" b)))

;;> (string-cursor=? a b)
;;> Returns whether cursor A is at cursor B.
(define (string-cursor=? a b) (expect-cursors 'string-cursor=? a b) (= a b))
;;> (string-cursor<? a b)
;;> Returns whether cursor A is before cursor B.
(define (string-cursor<? a b) (expect-cursors 'string-cursor<? a b) (< a b))
;;> (string-cursor>? a b)
;;> Returns whether cursor A is after cursor B.
(define (string-cursor>? a b) (expect-cursors 'string-cursor>? a b) (> a b))
;;> (string-cursor<=? a b)
;;> Returns whether cursor A is at or before cursor B.
(define (string-cursor<=? a b) (expect-cursors 'string-cursor<=? a b) (<= a b))
;;> (string-cursor>=? a b)
;;> Returns whether cursor A is at or after cursor B.
(define (string-cursor>=? a b) (expect-cursors 'string-cursor>=? a b) (>= a b))

;;> (string-cursor-diff string start end)
;;> Returns the number of characters from START to END.
(define (string-cursor-diff text start end)
  (- (checked-cursor 'string-cursor-diff text end) (checked-cursor 'string-cursor-diff text start)))

;;> (string-cursor->index string cursor)
;;> Returns the index that CURSOR stands for.
(define (string-cursor->index text cursor) (checked-cursor 'string-cursor->index text cursor))

;;> (string-index->cursor string index)
;;> Returns the cursor at INDEX.
(define (string-index->cursor text index) (checked-cursor 'string-index->cursor text index))

;;> (string-null? string)
;;> Returns whether STRING is empty.
(define (string-null? text) (= 0 (string-size 'string-null? text)))

;;> (string-ref/cursor string cursor)
;;> Returns the character of STRING at CURSOR.
(define (string-ref/cursor text cursor)
  (string-ref text (within 'string-ref/cursor "a cursor" cursor
                           0 (- (string-size 'string-ref/cursor text) 1))))

;;> (substring/cursors string start end)
;;> Returns a new string of the characters of STRING from START up to END.
(define-ranged (substring/cursors text) (string-size text start end) (substring text start end))

;;> (string-copy/cursors string [start end])
;;> Returns a new string of the characters of STRING.
(define-ranged (string-copy/cursors text) (string-size text start end) (string-copy text start end))

;;> (string->list/cursors string [start end])
;;> Returns a list of the characters of STRING.
(define-ranged (string->list/cursors text) (string-size text start end)
  (string->list text start end))

;;> (string->vector/cursors string [start end])
;;> Returns a vector of the characters of STRING.
(define-ranged (string->vector/cursors text) (string-size text start end)
  (string->vector text start end))

(define (checked-count who text count) (within who "a count" count 0 (string-size who text)))

;;> (string-take string count)
;;> Returns the first COUNT characters of STRING.
(define (string-take text count) (substring text 0 (checked-count 'string-take text count)))

;;> (string-drop string count)
;;> Returns all but the first COUNT characters of STRING.
(define (string-drop text count) (string-copy text (checked-count 'string-drop text count)))

;;> (string-take-right string count)
;;> Returns the last COUNT characters of STRING.
(define (string-take-right text count)
  (checked-count 'string-take-right text count)
  (string-copy text (- (string-length text) count)))

;;> (string-drop-right string count)
;;> Returns all but the last COUNT characters of STRING.
(define (string-drop-right text count)
  (checked-count 'string-drop-right text count)
  (substring text 0 (- (string-length text) count)))

(define (padding who size filler used)
  (expect-count who size)
  (expect-char who filler)
  (make-string (max 0 (- size used)) filler))

;;> (string-pad string size [filler start end])
;;> Returns STRING cut, or filled with FILLER (a space), on the left to SIZE characters.
(define-ranged (string-pad text size (filler #\space)) (string-size text start end)
  (let ((fill (padding 'string-pad size filler (- end start))))
    (string-append fill (substring text (max start (- end size)) end))))

;;> (string-pad-right string size [filler start end])
;;> Returns STRING cut, or filled with FILLER (a space), on the right to SIZE characters.
(define-ranged (string-pad-right text size (filler #\space)) (string-size text start end)
  (let ((fill (padding 'string-pad-right size filler (- end start))))
    (string-append (substring text start (min end (+ start size))) fill)))
