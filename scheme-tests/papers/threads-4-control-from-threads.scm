;; Kumar, Bruggeman and Dybvig, "Threads Yield Continuations", section 4.2:
;; the examples run on a pcall and a spawn that are made of threads and nothing else.
(import (scheme base) (scheme write) (only (graft literal) pcall spawn) (fixture trees))
(define (show x) (write x) (newline))
(define (refusal thunk) (guard (e ((error-object? e) (error-object-message e))) (thunk)))

(show (pcall + (pcall * 2 3) (pcall * 4 5)))  ; expect: 26
(show (spawn (lambda (c) (cons 1 2))))        ; expect: (1 . 2)
(show (cons 3 (spawn (lambda (c) (cons 2 (c (lambda (k) (cons 1 (k '())))))))))  ; expect: (3 1 2)

;; The threads are the frames, so a second use needs the copies of section 4.3.
(define times-120
  (spawn (lambda (c) (let descend ((n 5)) (if (= n 1) (c values) (* n (descend (- n 1))))))))
(show (times-120 1))  ; expect: 120
(show (times-120 2))  ; expect: 240

;; A controller works only under its root, which a subcontinuation brings back.
(show (refusal (lambda () ((spawn values) values))))
; expect: "this controller's root is not in the current computation"
(show (refusal (lambda () (spawn (lambda (c) (c (lambda (k) (c values))))))))
; expect: "this controller's root is not in the current computation"
(show ((spawn (lambda (c) (c (c (lambda (k) (k values)))))) 'same))  ; expect: same

;; A capture blocks the other leaves, and reinstatement unblocks them.
(define beats 0)
(define stop? #f)
(define (await-beats n) (when (< beats n) (await-beats n)))
(define rest
  (spawn (lambda (c)
           (pcall list
                  (let beat () (if stop? 'stopped (begin (set! beats (+ beats 1)) (beat))))
                  (begin (await-beats 10)
                         (await-beats (+ (c values) 10))
                         (set! stop? #t)
                         'resumed)))))
(define beats-at-capture beats)
(do ((i 0 (+ i 1))) ((= i 20)) (pcall list i i))
(show (= beats beats-at-capture))  ; expect: #t
(show (rest beats-at-capture))     ; expect: (stopped resumed)

;; Figure 1, with many leaves that race for the controller.
(define (parallel-search tree wanted?)
  (spawn (lambda (c)
           (let visit ((tree tree))
             (and (not (empty? tree))
                  (pcall (lambda ignored #f)
                         (and (wanted? (node tree)) (c (lambda (k) (cons (node tree) k))))
                         (visit (left tree))
                         (visit (right tree))))))))
(show (let collect ((hit (parallel-search (tree-of-range 1 31) even?)) (found '()))
        (if hit (collect ((cdr hit) #f) (cons (car hit) found)) (ascending found))))
; expect: (2 4 6 8 10 12 14 16 18 20 22 24 26 28 30)
