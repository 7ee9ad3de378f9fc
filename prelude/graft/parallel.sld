;;; Data parallelism. Work is halved down to single elements, since a pcall that nobody steals costs
;;; what a call does. Nothing here mutates anything, so any of it can be captured and copied.
(define-library (graft parallel)
  (export parallel-map parallel-for-each parallel-vector-map parallel-for parallel-reduce
          parallel-scan parallel-sort race with-timeout)
  (import (graft primitives) (graft private syntax) (graft private control))
  (begin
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

    ;; ---- Merge sort. On a tie the element of the left run goes first, which makes it stable.

    ;;> (parallel-sort less? sequence)
    ;;> Returns a sorted copy of a list or vector. Equal elements keep their order.
    (define (parallel-sort less? sequence)
      (define items (as-vector "parallel-sort" sequence))
      (define (merge-lists left right)
        (cond ((null? left) right)
              ((null? right) left)
              ((less? (car right) (car left)) (cons (car right) (merge-lists left (cdr right))))
              (else (cons (car left) (merge-lists (cdr left) right)))))
      (define (sort start end)
        (if (<= (- end start) piece-length)
            (list->vector
             (fold-range merge-lists (lambda (i) (list (vector-ref items i))) start end))
            (let ((middle (quotient (+ start end) 2)))
              (pcall merge-vectors less? (sort start middle) (sort middle end)))))
      (check-procedure "parallel-sort" less?)
      (like sequence (if (= (vector-length items) 0) (vector) (sort 0 (vector-length items)))))

    ;; Merges LEFT from A to A-END with RIGHT from B to B-END by cutting the longer in half, and the
    ;; other where the element at the cut belongs.
    (define (merge-vectors less? left right)
      (define (pieces a a-end b b-end)
        (define (cut a-cut b-cut)
          (pcall append (pieces a a-cut b b-cut) (pieces a-cut a-end b-cut b-end)))
        (cond ((= a a-end) (list (vector-copy right b b-end)))
              ((= b b-end) (list (vector-copy left a a-end)))
              ((<= (+ (- a-end a) (- b-end b)) piece-length)
               (list (list->vector (merge-backwards a (- a-end 1) b (- b-end 1) '()))))
              ((>= (- a-end a) (- b-end b))
               (let* ((middle (quotient (+ a a-end) 2)) (pivot (vector-ref left middle)))
                 (cut middle (first-index (lambda (x) (not (less? x pivot))) right b b-end))))
              (else
               (let* ((middle (quotient (+ b b-end) 2)) (pivot (vector-ref right middle)))
                 (cut (first-index (lambda (x) (less? pivot x)) left a a-end) middle)))))
      ;; I and J are the last elements still to be merged.
      (define (merge-backwards a i b j merged)
        (let ((x (vector-ref left i)) (y (vector-ref right j)))
          (if (less? y x)
              (if (= i a)
                  (prepend right b j (cons x merged))
                  (merge-backwards a (- i 1) b j (cons x merged)))
              (if (= j b)
                  (prepend left a i (cons y merged))
                  (merge-backwards a i b (- j 1) (cons y merged))))))
      (join-pieces (pieces 0 (vector-length left) 0 (vector-length right))))

    (define (prepend items first last tail)
      (if (< last first) tail (prepend items first (- last 1) (cons (vector-ref items last) tail))))

    ;; Where, from START to END, the elements of ITEMS begin to be BEYOND?.
    (define (first-index beyond? items start end)
      (if (= start end)
          start
          (let ((middle (quotient (+ start end) 2)))
            (if (beyond? (vector-ref items middle))
                (first-index beyond? items start middle)
                (first-index beyond? items (+ middle 1) end)))))

    ;; ---- Stopping early.

    ;; Has the root of CONTROLLER return the values of THUNK, and drops all else under it.
    (define (finish controller thunk)
      (let ((results (thunk)))
        (controller (lambda (rest) results))))

    ;;> (race thunk ...)
    ;;> Calls the thunks concurrently, returns the values of the first to return, and drops the rest.
    (define (race thunk . more)
      (let ((thunks (list->vector (cons thunk more))))
        (map-list (lambda (each) (check-procedure "race" each)) (cons thunk more))
        (spawn (lambda (controller)
                 (for-range (lambda (i) (finish controller (vector-ref thunks i)))
                            0 (vector-length thunks))))))

    ;; The label of the root of a with-timeout, and what its timer branch needs.
    (define-record-type <timeout> (make-timeout) timeout?)
    (define-record-type <limit> (make-limit deadline on-timeout) limit?
      (deadline limit-deadline)
      (on-timeout limit-on-timeout))

    ;;> (with-timeout seconds thunk on-timeout)
    ;;> Returns the values of THUNK if it ends within SECONDS. Otherwise suspends it, and calls
    ;;> ON-TIMEOUT with a thunk that resumes the work, with no limit, and returns its values.
    (define (with-timeout seconds thunk on-timeout)
      (check "with-timeout" "a number of seconds" (lambda (x) (and (real? x) (= x x))) seconds)
      (check-procedure "with-timeout" thunk)
      (check-procedure "with-timeout" on-timeout)
      (let ((limit (make-limit (+ (%now) seconds) on-timeout)))
        (if (and (subcontinuation? thunk) (timeout? (%root-label (%tree-of thunk))))
            (thunk limit)
            (let ((root (make-timeout)))
              (%segment root #f
                        (lambda ()
                          (pcall nothing
                                 (finish (lambda (receiver) (%capture root receiver)) thunk)
                                 (keep-time root limit))))))))

    ;; The thunk that resumes the work is the subcontinuation itself. Given a new limit, its timer goes
    ;; on with that, so work that is run in slices gets no deeper with each.
    (define (keep-time root limit)
      (%sleep-until (limit-deadline limit))
      (let ((next (%capture root (limit-on-timeout limit))))
        (when (limit? next)
          (thread-yield)
          (keep-time root next))))))
