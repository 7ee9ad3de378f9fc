;;; The representation: a vector of buckets, each a list of entries (code key . value).
;;;
;;; Invariant: a bucket's list is never changed, only replaced, and an operation indexes the vector
;;; from which it took the length. So racing threads can lose an update or miscount, but every walk
;;; ends and every index is in range. An entry keeps its hash code, so resizing calls no user code.

;;> (hash-table? object)
;;> Returns whether OBJECT is a hash table.
(define-record-type <hash-table>
  (new-table same? declared-hash encode buckets count cursor)
  hash-table?
  (same? table-same?)
  (declared-hash table-declared-hash)  ; What the user asked for.
  (encode table-encode)                ; What is used: from a key to an exact integer.
  (buckets table-buckets set-table-buckets!)
  (count table-count set-table-count!)
  (cursor table-cursor set-table-cursor!))  ; Where hash-table-pop! last found an entry.

(define-syntax entry-code (syntax-rules () ((_ entry) (car entry))))
(define-syntax entry-key (syntax-rules () ((_ entry) (cadr entry))))
(define-syntax entry-value (syntax-rules () ((_ entry) (cddr entry))))
(define-syntax set-entry-value! (syntax-rules () ((_ entry value) (set-cdr! (cdr entry) value))))

(define-syntax expect-table
  (syntax-rules ()
    ((_ who object) (unless (hash-table? object) (expected who "a hash table" object)))))

(define-syntax bucket-of
  (syntax-rules ()
    ((_ table code)
     (let ((buckets (table-buckets table)))
       (vector-ref buckets (modulo code (vector-length buckets)))))))

(define fewest-buckets 11)
(define (empty-buckets) (make-vector fewest-buckets '()))

(define-syntax search
  (syntax-rules ()
    ((_ table bucket code key)
     (let next ((rest bucket))
       (and (pair? rest)
            (let ((entry (car rest)))
              (if (and (= code (entry-code entry))
                       (or (eq? key (entry-key entry)) ((table-same? table) key (entry-key entry))))
                  entry
                  (next (cdr rest)))))))))

(define (lookup table key)
  (let ((code ((table-encode table) key)))
    (search table (bucket-of table code) code key)))

;; Returns a fresh list of (EXTRACT entry) for all entries. EXTRACT must not be the user's.
(define (collect table extract)
  (let ((buckets (table-buckets table)))
    (let walk ((i (vector-length buckets)) (bucket '()) (results '()))
      (cond ((pair? bucket) (walk i (cdr bucket) (cons (extract (car bucket)) results)))
            ((> i 0) (walk (- i 1) (vector-ref buckets (- i 1)) results))
            (else results)))))

(define (all-entries table) (collect table (lambda (entry) entry)))

;; Keys that are integers are their own hashes, and a prime size spreads those of any stride.
(define (prime-from odd)
  (let try ((divisor 3))
    (cond ((> (* divisor divisor) odd) odd)
          ((= (remainder odd divisor) 0) (prime-from (+ odd 2)))
          (else (try (+ divisor 2))))))

;; Makes ENTRIES the whole contents of TABLE, in at most half-full buckets. This also corrects a
;; count that a race has spoiled.
(define (rebuild! table entries)
  (let* ((count (length entries))
         (size (prime-from (max fewest-buckets (+ count count 1))))
         (buckets (make-vector size '())))
    (do ((rest entries (cdr rest)))
        ((null? rest))
      (let ((i (modulo (entry-code (car rest)) size)))
        (vector-set! buckets i (cons (car rest) (vector-ref buckets i)))))
    (set-table-buckets! table buckets)
    (set-table-count! table count)))

;; The equality may be re-entered after the table has changed. What a search found is therefore
;; acted on only if its bucket is still in place; otherwise the search starts again.
(define (store! table code key value)
  (let* ((buckets (table-buckets table))
         (i (modulo code (vector-length buckets)))
         (bucket (vector-ref buckets i))
         (entry (search table bucket code key)))
    (cond ((not (and (eq? buckets (table-buckets table)) (eq? bucket (vector-ref buckets i))))
           (store! table code key value))
          (entry (set-entry-value! entry value))
          (else (vector-set! buckets i (cons (cons code (cons key value)) bucket))
                (set-table-count! table (+ (table-count table) 1))
                (when (> (table-count table) (vector-length buckets))
                  (rebuild! table (all-entries table)))))))

;; Removes ENTRY if it is still in TABLE, and returns whether it was.
(define (discard! table entry)
  (let* ((buckets (table-buckets table))
         (size (vector-length buckets))
         (i (modulo (entry-code entry) size))
         (bucket (vector-ref buckets i)))
    (and (memq entry bucket)
         (begin
           (vector-set! buckets i (let copy ((rest bucket))
                                    (if (eq? (car rest) entry)
                                        (cdr rest)
                                        (cons (car rest) (copy (cdr rest))))))
           (set-table-count! table (- (table-count table) 1))
           (when (and (> size fewest-buckets) (< (* 16 (table-count table)) size))
             (rebuild! table (all-entries table)))
           #t))))

;; Returns some entry, or #f. Resuming at the cursor keeps a run of pops linear.
(define (some-entry table)
  (let* ((buckets (table-buckets table))
         (size (vector-length buckets)))
    (let scan ((i (modulo (table-cursor table) size)) (left size))
      (let ((bucket (vector-ref buckets i)))
        (cond ((pair? bucket) (set-table-cursor! table i) (car bucket))
              ((> left 1) (scan (modulo (+ i 1) size) (- left 1)))
              (else #f))))))
