;;; The examples of Hieb and Dybvig, "Continuations and Concurrency", each on the built-in operators
;;; and on (graft literal). The short listings are the paper's, from the sections named.
(import (scheme base) (only (graft base) extend-syntax) (only (graft threads) future touch)
        (fixture listing))

(on-both (pcall spawn call/cc)
  (define make-cell
    (lambda (x)
      (cons (lambda () x)
            (lambda (v) (set! x v)))))
  (example "§2" "make-cell" (let ([x (make-cell 0)]) ((cdr x) 1) ((car x))))
  ; expect: §2: make-cell => 1 (both)

  (example "§2" "let by extend-syntax"
    ((lambda ()
       (extend-syntax (let)
         [(let ([x v] ...) e1 e2 ...)
          ((lambda (x ...) e1 e2 ...) v ...)])
       (let ([x (make-cell 0)]) ((cdr x) 1) ((car x))))))
  ; expect: §2: let by extend-syntax => 1 (both)

  (example "§3" "an escape" (call/cc (lambda (k) (+ (k 0) 1))))
  ; expect: §3: an escape => 0 (both)

  (define product0
    (lambda (ls exit)
      (cond
        [(null? ls) 1]
        [(= (car ls) 0) (exit 0)]
        [else (* (car ls) (product0 (cdr ls) exit))])))
  (define product
    (lambda (ls)
      (call/cc (lambda (exit) (product0 ls exit)))))
  (define list1 '(2 0 3))
  (define list2 '(4 5))
  (example "§3" "a sum of products" (+ (product list1) (product list2)))
  ; expect: §3: a sum of products => 20 (both)
  (example "§3" "the same by pcall" (pcall + (product list1) (product list2)))
  ; expect: §3: the same by pcall => 20 (both)
  (example "§3" "a product of products"
    (call/cc (lambda (k) (* (product0 list1 k) (product0 list2 k)))))
  ; expect: §3: a product of products => 0 (both)
  (example "§3" "the same by pcall"
    (call/cc (lambda (k) (pcall * (product0 list1 k) (product0 list2 k)))))
  ; expect: §3: the same by pcall => 0 (both)

  ;; The paper warns that a continuation of the whole tree may repeat what another branch did
  ;; between the capture and the invocation. The built-in call/cc replaces only its own branch.
  (example "§3" "a sibling's effects around (call/cc (lambda (k) (k e)))"
    (let ([captured? #f] [effects 0])
      (define (await ready?) (unless (ready?) (await ready?)))
      (pcall (lambda (e sibling) effects)
             (call/cc (lambda (k) (set! captured? #t) (await (lambda () (> effects 0))) (k 'e)))
             (begin (await (lambda () captured?)) (set! effects (+ effects 1))))))
  ; expect: §3: a sibling's effects around (call/cc (lambda (k) (k e))) => 1 (built in), 2 (literal)

  (example "§4" "spawn has returned" ((spawn (lambda (c) c)) (lambda (k) k)))
  ; expect: §4: spawn has returned => error: this controller's root is not in the current computation (both)
  (example "§4" "the root is captured" (spawn (lambda (c) (c (lambda (k) (c (lambda (k) k)))))))
  ; expect: §4: the root is captured => error: this controller's root is not in the current computation (both)
  (example "§4" "the root is reinstated, and the result applied to 7"
    ((spawn (lambda (c) (c (c (lambda (k) (k (lambda (k) k))))))) 7))
  ; expect: §4: the root is reinstated, and the result applied to 7 => 7 (both)

  (define spawn/exit
    (lambda (proc)
      (spawn (lambda (c)
               (proc (lambda (exit-value)
                       (c (lambda (p) exit-value))))))))
  (example "§5" "spawn/exit in each branch"
    (pcall +
           (spawn/exit (lambda (exit) (product0 list1 exit)))
           (spawn/exit (lambda (exit) (product0 list2 exit)))))
  ; expect: §5: spawn/exit in each branch => 20 (both)
  (example "§5" "spawn/exit around the pcall"
    (spawn/exit (lambda (exit) (pcall * (product0 list1 exit) (product0 list2 exit)))))
  ; expect: §5: spawn/exit around the pcall => 0 (both)

  (define first-true
    (lambda (proc1 proc2)
      (spawn/exit
       (lambda (return)
         (pcall (let ([v (proc1)]) (if v (return v) (lambda (v) v)))
                (let ([v (proc2)]) (if v (return v) v)))))))
  (extend-syntax (parallel-or)
    [(parallel-or e1 e2)
     (first-true (lambda () e1) (lambda () e2))])
  (define (forever) (forever))
  (example "§5" "first-true" (first-true (lambda () #f) (lambda () 'second)))
  ; expect: §5: first-true => second (both)
  (example "§5" "parallel-or, also beside an endless loop"
    (list (parallel-or #f #f) (parallel-or 1 (forever)) (parallel-or (forever) 2)))
  ; expect: §5: parallel-or, also beside an endless loop => (#f 1 2) (both)

  (define parallel-search
    (lambda (tree predicate?)
      (spawn
       (lambda (c)
         (define search
           (lambda (tree)
             (unless (empty? tree)
               (pcall (lambda (x y z) #f)
                      (when (predicate? (node tree))
                        (c (lambda (k) (cons (node tree) (lambda () (k #f))))))
                      (search (left tree))
                      (search (right tree))))))
         (search tree)
         #f))))
  (define find-all
    (lambda (tree predicate?)
      (define next
        (lambda (result)
          (if result
              (cons (car result) (next ((cdr result))))
              '())))
      (next (parallel-search tree predicate?))))
  (example "§5" "parallel-search" (car (parallel-search sample-tree (lambda (n) (= n 5)))))
  ; expect: §5: parallel-search => 5 (both)
  (example "§5" "find-all" (sorted (find-all sample-tree even?)))
  ; expect: §5: find-all => (2 4 6) (both)

  (example "§6" "rule 2, a value leaves its label" (list (spawn (lambda (c) 'v))))
  ; expect: §6: rule 2, a value leaves its label => (v) (both)
  (example "§6" "rule 3, the receiver runs outside the label"
    (list 'outside (spawn (lambda (c) (list 'inside (c (lambda (k) (vector (k 1) (k 2)))))))))
  ; expect: §6: rule 3, the receiver runs outside the label => (outside #((inside 1) (inside 2))) (both)

  (example "§7" "of two instances of a root, the nearer counts"
    (spawn (lambda (c)
             (define (nest k) (list 'between (k (lambda () (c (lambda (dropped) 'cut))))))
             (list 'inside ((c (lambda (k) (k (lambda () (nest k))))))))))
  ; expect: §7: of two instances of a root, the nearer counts => (inside (between cut)) (both)

  (example "§8" "a future is another tree"
    (spawn (lambda (c) (touch (future (c (lambda (k) k))))))))
  ; expect: §8: a future is another tree => error: this controller's root is not in the current computation (both)
