;;; Searching, trimming, matching and splitting.

;;> (string-every test string [start end])
;;> Returns #f if TEST fails on any character of STRING; otherwise its last result, or #t.
(define-ranged (string-every criterion text) (string-size text start end)
  (define test (as-predicate 'string-every criterion))
  (or (= start end)
      (let walk ((i start))
        (if (= i (- end 1))
            (test (string-ref text i))
            (and (test (string-ref text i)) (walk (+ i 1)))))))

;;> (string-any test string [start end])
;;> Returns the first true result of TEST on a character of STRING, or #f.
(define-ranged (string-any criterion text) (string-size text start end)
  (define test (as-predicate 'string-any criterion))
  (and (< start end)
       (let walk ((i start))
         (if (= i (- end 1))
             (test (string-ref text i))
             (or (test (string-ref text i)) (walk (+ i 1)))))))

;; These two move past the characters of which the truth of CRITERION is PASS.
(define (scan-right who criterion pass text start end)
  (define test (as-predicate who criterion))
  (do ((i start (+ i 1)))
      ((or (= i end) (eq? (not (test (string-ref text i))) pass)) i)))

(define (scan-left who criterion pass text start end)
  (define test (as-predicate who criterion))
  (do ((i end (- i 1)))
      ((or (= i start) (eq? (not (test (string-ref text (- i 1)))) pass)) i)))

;;> (string-index string wanted? [start end])
;;> Returns the cursor at the first character that satisfies WANTED?, or END.
(define-ranged (string-index text wanted?) (string-size text start end)
  (scan-right 'string-index wanted? #f text start end))

;;> (string-index-right string wanted? [start end])
;;> Returns the cursor after the last character that satisfies WANTED?, or START.
(define-ranged (string-index-right text wanted?) (string-size text start end)
  (scan-left 'string-index-right wanted? #f text start end))

;;> (string-skip string skip? [start end])
;;> Returns the cursor at the first character that does not satisfy SKIP?, or END.
(define-ranged (string-skip text skip?) (string-size text start end)
  (scan-right 'string-skip skip? #t text start end))

;;> (string-skip-right string skip? [start end])
;;> Returns the cursor after the last character that does not satisfy SKIP?, or START.
(define-ranged (string-skip-right text skip?) (string-size text start end)
  (scan-left 'string-skip-right skip? #t text start end))

;;> (string-trim string [skip? start end])
;;> Returns STRING without the characters on its left that satisfy SKIP? (char-whitespace?).
(define-ranged (string-trim text (skip? char-whitespace?)) (string-size text start end)
  (substring text (scan-right 'string-trim skip? #t text start end) end))

;;> (string-trim-right string [skip? start end])
;;> Returns STRING without the characters on its right that satisfy SKIP? (char-whitespace?).
(define-ranged (string-trim-right text (skip? char-whitespace?)) (string-size text start end)
  (substring text start (scan-left 'string-trim-right skip? #t text start end)))

;;> (string-trim-both string [skip? start end])
;;> Returns STRING without the characters at either end that satisfy SKIP? (char-whitespace?).
(define-ranged (string-trim-both text (skip? char-whitespace?)) (string-size text start end)
  (let ((start (scan-right 'string-trim-both skip? #t text start end)))
    (substring text start (scan-left 'string-trim-both skip? #t text start end))))

(define-syntax define-on-two-ranges
  (syntax-rules ()
    ((_ (name a b start1 end1 start2 end2) result)
     (define-optional (name a b (start1 0) (end1 (string-size 'name a))
                            (start2 0) (end2 (string-size 'name b)))
       (expect-range 'name start1 end1 (string-size 'name a))
       (expect-range 'name start2 end2 (string-size 'name b))
       result))))

;; Counts the characters, at most LIMIT, on which A from index I and B from index J agree.
(define (agreement a i b j step limit)
  (do ((i i (+ i step)) (j j (+ j step)) (count 0 (+ count 1)))
      ((or (= count limit) (not (char=? (string-ref a i) (string-ref b j)))) count)))

;;> (string-prefix-length string1 string2 [start1 end1 start2 end2])
;;> Returns the length of the longest prefix that the strings share.
(define-on-two-ranges (string-prefix-length a b start1 end1 start2 end2)
  (agreement a start1 b start2 1 (min (- end1 start1) (- end2 start2))))

;;> (string-suffix-length string1 string2 [start1 end1 start2 end2])
;;> Returns the length of the longest suffix that the strings share.
(define-on-two-ranges (string-suffix-length a b start1 end1 start2 end2)
  (agreement a (- end1 1) b (- end2 1) -1 (min (- end1 start1) (- end2 start2))))

;;> (string-prefix? prefix string [start1 end1 start2 end2])
;;> Returns whether STRING starts with PREFIX.
(define-on-two-ranges (string-prefix? a b start1 end1 start2 end2)
  (= (- end1 start1) (string-prefix-length a b start1 end1 start2 end2)))

;;> (string-suffix? suffix string [start1 end1 start2 end2])
;;> Returns whether STRING ends with SUFFIX.
(define-on-two-ranges (string-suffix? a b start1 end1 start2 end2)
  (= (- end1 start1) (string-suffix-length a b start1 end1 start2 end2)))

;; Knuth, Morris and Pratt's search, in linear time. The result reads TEXT from index FIRST by STEP
;; until STOP, and returns the index that follows its first sight of PATTERN, or #f.
(define (make-searcher pattern)
  (let* ((size (string-length pattern))
         (borders (make-vector (+ size 1) 0)))  ; Of each prefix, the longest that is also a suffix.
    (define (extend matched char)
      (cond ((char=? char (string-ref pattern matched)) (+ matched 1))
            ((= matched 0) 0)
            (else (extend (vector-ref borders matched) char))))
    (do ((i 1 (+ i 1)))
        ((>= i size))
      (vector-set! borders (+ i 1) (extend (vector-ref borders i) (string-ref pattern i))))
    (lambda (text first stop step)
      (let walk ((i first) (matched 0))
        (cond ((= matched size) i)
              ((= i stop) #f)
              (else (walk (+ i step) (extend matched (string-ref text i)))))))))

;;> (string-contains string pattern [start1 end1 start2 end2])
;;> Returns the cursor at which PATTERN first occurs in STRING, or #f.
(define-on-two-ranges (string-contains text pattern start1 end1 start2 end2)
  (let ((after ((make-searcher (substring pattern start2 end2)) text start1 end1 1)))
    (and after (- after (- end2 start2)))))

;;> (string-contains-right string pattern [start1 end1 start2 end2])
;;> Returns the cursor at which PATTERN last occurs in STRING, or #f.
(define-on-two-ranges (string-contains-right text pattern start1 end1 start2 end2)
  (let* ((search (make-searcher (string-reverse pattern start2 end2)))
         (before (search text (- end1 1) (- start1 1) -1)))
    (and before (+ before 1))))

;; Returns the pieces, last one first. An empty delimiter is found between any two characters.
(define (split-backwards text delimiter limit start end)
  (let ((search (make-searcher delimiter))
        (width (string-length delimiter)))
    (let cut ((start start) (splits 0) (pieces '()))
      (let ((after (cond ((eqv? splits limit) #f)
                         ((> width 0) (search text start end 1))
                         (else (and (< (+ start 1) end) (+ start 1))))))
        (if after
            (cut after (+ splits 1) (cons (substring text start (- after width)) pieces))
            (cons (substring text start end) pieces))))))

;;> (string-split string delimiter [grammar limit start end])
;;> Returns the pieces of STRING between DELIMITERs, cut at most LIMIT times; see string-join.
(define-ranged (string-split text delimiter (grammar 'infix) (limit #f))
               (string-size text start end)
  (define (trim side pieces)
    (if (and (eq? grammar side) (string-null? (car pieces))) (cdr pieces) pieces))
  (string-size 'string-split delimiter)
  (expect-grammar 'string-split grammar)
  (when limit (expect-count 'string-split limit))
  (cond ((< start end)
         (trim 'prefix (reverse (trim 'suffix (split-backwards text delimiter limit start end)))))
        ((eq? grammar 'strict-infix) (fail 'string-split "strict-infix needs a non-empty string"))
        (else '())))
