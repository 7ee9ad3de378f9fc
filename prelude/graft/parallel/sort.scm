;;; Merge sort. On a tie the element of the left run goes first, which makes it stable.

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
