;;; Loops over ranges and sequences. Work is halved down to single elements, since a pcall that
;;; nobody steals costs what a call does.

(define (nothing left right) (if #f #f))

;; Combines (LEAF i) for each i from START to before END, which is further on.
(define (fold-range combine leaf start end)
  (if (= (+ start 1) end)
      (leaf start)
      (let ((middle (quotient (+ start end) 2)))
        (pcall combine
               (fold-range combine leaf start middle)
               (fold-range combine leaf middle end)))))

(define (for-range procedure start end)
  (when (< start end) (fold-range nothing procedure start end))
  (if #f #f))

;; The leaves of a TREE of pairs that was made by halving from START to END, and then TAIL.
(define (leaves tree start end tail)
  (if (= (+ start 1) end)
      (cons tree tail)
      (let ((middle (quotient (+ start end) 2)))
        (leaves (car tree) start middle (leaves (cdr tree) middle end tail)))))

;; A long vector is made of pieces of at most this length, each from a list that dies young.
(define piece-length 256)

(define (join-pieces pieces) (apply vector-append pieces))

;; The vector of (ELEMENT i) for each i below COUNT.
(define (tabulate element count)
  (define (pieces start end)
    (if (<= (- end start) piece-length)
        (list (list->vector (leaves (fold-range cons element start end) start end '())))
        (let ((middle (quotient (+ start end) 2)))
          (pcall append (pieces start middle) (pieces middle end)))))
  (if (= count 0) (vector) (join-pieces (pieces 0 count))))

;; ---- Sequences, which are lists or vectors.

(define (as-vector who sequence)
  (cond ((vector? sequence) sequence)
        ((list? sequence) (list->vector sequence))
        (else (expected who "a list or a vector" sequence))))

(define (like sequence items) (if (vector? sequence) items (vector->list items)))

(define (map-list procedure items)
  (if (null? items) '() (cons (procedure (car items)) (map-list procedure (cdr items)))))

;; Calls RECEIVER with a procedure that applies PROCEDURE to the elements of the sequences at an
;; index, and with the length of the shortest.
(define (across who procedure sequence more receiver)
  (check-procedure who procedure)
  (if (null? more)
      (let ((items (as-vector who sequence)))
        (receiver (lambda (i) (procedure (vector-ref items i))) (vector-length items)))
      (let ((all (map-list (lambda (each) (as-vector who each)) (cons sequence more))))
        (receiver (lambda (i)
                    (apply procedure (map-list (lambda (items) (vector-ref items i)) all)))
                  (apply min (map-list vector-length all))))))

;;> (parallel-map procedure sequence ...)
;;> Like map, but makes all the calls concurrently. Takes lists or vectors, and returns a list.
(define (parallel-map procedure sequence . more)
  (vector->list (across "parallel-map" procedure sequence more tabulate)))

;;> (parallel-vector-map procedure sequence ...)
;;> Like parallel-map, but returns a vector.
(define (parallel-vector-map procedure sequence . more)
  (across "parallel-vector-map" procedure sequence more tabulate))

;;> (parallel-for-each procedure sequence ...)
;;> Like for-each, but makes all the calls concurrently. Takes lists or vectors.
(define (parallel-for-each procedure sequence . more)
  (across "parallel-for-each" procedure sequence more
          (lambda (visit count) (for-range visit 0 count))))

;;> (parallel-for start end procedure)
;;> Calls PROCEDURE, concurrently, with each integer from START up to but not including END.
(define (parallel-for start end procedure)
  (check "parallel-for" "an exact integer" exact-integer? start)
  (check "parallel-for" "an exact integer" exact-integer? end)
  (check-procedure "parallel-for" procedure)
  (for-range procedure start end))

;;> (parallel-reduce combine identity sequence)
;;> Combines the elements of a list or vector, or returns IDENTITY if there are none. COMBINE must
;;> be associative, but need not be commutative.
(define (parallel-reduce combine identity sequence)
  (across "parallel-reduce" values sequence '()
          (lambda (element count)
            (check-procedure "parallel-reduce" combine)
            (if (= count 0) identity (fold-range combine element 0 count)))))

;;> (parallel-scan combine identity sequence)
;;> Returns the running totals of a list or vector, in one of the same kind: each combines IDENTITY
;;> and the elements up to and including its own. COMBINE must be associative.
(define (parallel-scan combine identity sequence)
  (define items (as-vector "parallel-scan" sequence))
  (define count (vector-length items))
  ;; A tree of sums is (total), or (total left . right).
  (define (sums)
    (fold-range (lambda (left right) (cons (combine (car left) (car right)) (cons left right)))
                (lambda (i) (list (vector-ref items i)))
                0 count))
  (define (totals tree before)
    (if (null? (cdr tree))
        (combine before (car tree))
        (pcall cons
               (totals (cadr tree) before)
               (totals (cddr tree) (combine before (car (cadr tree)))))))
  (check-procedure "parallel-scan" combine)
  (let ((results (if (= count 0) '() (leaves (totals (sums) identity) 0 count '()))))
    (if (vector? sequence) (list->vector results) results)))
