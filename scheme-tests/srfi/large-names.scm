#!r7rs
;; The names from R7RS-large give the same bindings as the numbers, so both may be imported.
(import (scheme base) (support check) (srfi 1)
        (scheme bitwise) (scheme box) (scheme charset) (scheme comparator) (scheme generator)
        (scheme hash-table) (scheme list) (scheme sort) (scheme stream) (scheme vector))

(check (bitwise-and 6 3) => 2)
(check (unbox (box 1)) => 1)
(check (char-set-size (char-set #\a #\b)) => 2)
(check (hash-table-ref (hash-table (make-default-comparator) 'a 1) 'a) => 1)
(check (generator->list (make-iota-generator 2)) => '(0 1))
(check (list-sort > (iota 3)) => '(2 1 0))
(check (stream->list (stream 1 2)) => '(1 2))
(check (vector-index even? #(1 2)) => 1)
(check (cond-expand ((library (scheme ideque)) 'wrong) ((library (scheme list)) 'found)) => 'found)
(check-report) ; expect: 9 passed, 0 failed
