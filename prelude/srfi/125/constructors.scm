;;; Making tables, and choosing their hash functions.

;;> (hash object [bound])
;;> Returns a hash of OBJECT that agrees with equal?; the same as default-hash.
(define hash default-hash)

;; Rows of (equality declared-hash encode). A table with one of these equalities always uses the
;; row's ENCODE: no other hash could tell more keys apart, and an identity hash survives mutation.
(define standard-hashes
  (list (list equal? hash primitive-equal-hash)
        (list eqv? hash-by-identity primitive-identity-hash)
        (list eq? hash-by-identity primitive-identity-hash)
        (list string=? string-hash
              primitive-string-hash)
        (list string-ci=? string-ci-hash string-ci-hash)
        (list char=? char-hash char-hash)
        (list char-ci=? char-ci-hash char-ci-hash)
        (list = number-hash number-hash)))

(define (checked-code code)
  (if (exact-integer? code)
      code
      (error "hash table: expected the hash function to return an exact integer, got" code)))

;; SRFI 69 leaves open whether a hash function gets a bound after the key, and programs assume
;; either. It gets one only if it cannot do without.
(define (with-optional-bound hash)
  (if (%accepts? hash 1) hash (lambda (key) (hash key hash-limit))))

(define (table-for same? declared-hash call-hash)
  (let ((standard (assq same? standard-hashes)))
    (new-table same?
               (or declared-hash (if standard (cadr standard) hash))
               (cond (standard (list-ref standard 2))
                     (declared-hash (lambda (key) (checked-code (call-hash key))))
                     (else hash))
               (empty-buckets) 0 0)))

(define unsupported-options '(thread-safe weak-keys ephemeral-keys weak-values ephemeral-values))

(define (table-from-arguments who arguments)
  (let ((keys (if (null? arguments) equal? (car arguments)))
        (options (if (null? arguments) '() (cdr arguments))))
    (for-each (lambda (option)
                (when (memq option unsupported-options)
                  (fail who "this kind of table is not supported:" option)))
              options)
    (cond ((comparator? keys)
           (let ((same? (comparator-equality-predicate keys))
                 (hash (comparator-hash-function keys)))
             (unless (or (comparator-hashable? keys) (assq same? standard-hashes))
               (expected who "a comparator with a hash function" keys))
             (table-for same? hash hash)))
          ((not (procedure? keys)) (expected who "a comparator or an equality procedure" keys))
          ((and (pair? options) (procedure? (car options)))
           (table-for keys (car options) (with-optional-bound (car options))))
          (else (table-for keys #f #f)))))

;;> (make-hash-table [comparator-or-same? [hash]] option ...)
;;> Returns an empty table whose keys are compared by a comparator or a procedure (equal?).
(define (make-hash-table . arguments) (table-from-arguments 'make-hash-table arguments))

;; Puts ALIST into TABLE in order, so that the last entry for a key wins. Callers make TABLE only
;; after their callbacks have run, so re-entering one cannot change a table already returned.
(define (fill! table alist)
  (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) alist)
  table)

;;> (hash-table comparator key value ...)
;;> Returns a table that maps each KEY to the VALUE after it.
(define (hash-table comparator . contents)
  (let ((table (table-from-arguments 'hash-table (list comparator))))
    (store-alternating! 'hash-table table contents)
    table))

;;> (hash-table-unfold stop? make-entry next seed comparator option ...)
;;> Makes a table of the key and value of (MAKE-ENTRY seed) for SEED, (NEXT SEED) ... until STOP?.
(define (hash-table-unfold stop? make-entry next seed . arguments)
  (expect-procedure 'hash-table-unfold stop? make-entry next)
  (let grow ((seed seed) (alist '()))
    (if (stop? seed)
        (fill! (table-from-arguments 'hash-table-unfold arguments) (reverse alist))
        (let-values (((key value) (make-entry seed)))
          (grow (next seed) (cons (cons key value) alist))))))

;;> (alist->hash-table alist [comparator-or-same? [hash]] option ...)
;;> Returns a table of the entries of ALIST. The first entry for a key wins.
(define (alist->hash-table alist . arguments)
  (expect-list 'alist->hash-table alist)
  (for-each (lambda (entry)
              (unless (pair? entry) (expected 'alist->hash-table "a pair as each entry" entry)))
            alist)
  (fill! (table-from-arguments 'alist->hash-table arguments) (reverse alist)))

;;> (hash-table-empty-copy table)
;;> Returns an empty table that compares keys as TABLE does.
(define (hash-table-empty-copy table)
  (expect-table 'hash-table-empty-copy table)
  (new-table (table-same? table) (table-declared-hash table) (table-encode table)
             (empty-buckets) 0 0))

(define (entry-with-value entry value) (cons (entry-code entry) (cons (entry-key entry) value)))

(define (table-like table entries)
  (let ((copy (hash-table-empty-copy table)))
    (rebuild! copy entries)
    copy))

;;> (hash-table-copy table [mutable?])
;;> Returns a new table with the entries of TABLE. It is mutable, as all tables are.
(define-optional (hash-table-copy table (mutable? #t))
  (expect-table 'hash-table-copy table)
  (table-like table (collect table (lambda (entry) (entry-with-value entry (entry-value entry))))))

;;> (hash-table-map transform [comparator] table)
;;> Returns a new table with the keys of TABLE, and TRANSFORM of each value.
(define hash-table-map
  (case-lambda
    ((transform table)
     (expect-procedure 'hash-table-map transform)
     (expect-table 'hash-table-map table)
     (let ((results (map (lambda (entry) (cons entry (transform (entry-value entry))))
                         (all-entries table))))
       (table-like table
                   (map (lambda (result) (entry-with-value (car result) (cdr result))) results))))
    ((transform comparator table)
     (let ((alist (hash-table->alist (hash-table-map transform table))))
       (fill! (table-from-arguments 'hash-table-map (list comparator)) alist)))))

;;> (hash-table-equivalence-function table)
;;> Returns the procedure with which TABLE compares keys.
(define (hash-table-equivalence-function table)
  (expect-table 'hash-table-equivalence-function table)
  (table-same? table))

;;> (hash-table-hash-function table)
;;> Returns the hash function that TABLE was made with.
(define (hash-table-hash-function table)
  (expect-table 'hash-table-hash-function table)
  (table-declared-hash table))
