;;; The examples of Kumar, Bruggeman and Dybvig, "Threads Yield Continuations", each on the built-in
;;; operators and on (graft literal). The short listings are the paper's, from the sections named.
(import (scheme base) (only (graft threads) thread-self) (fixture listing))

(on-both (pcall spawn call/cc)
  (example "§3" "an unused controller" (spawn (lambda (c) (cons 1 2))))
  ; expect: §3: an unused controller => (1 . 2) (both)

  (example "§3" "a subcontinuation composes"
    (cons 3 (spawn (lambda (c) (cons 2 (c (lambda (k) (cons 1 (k '())))))))))
  ; expect: §3: a subcontinuation composes => (3 1 2) (both)

  (define fact
    (lambda (n c)
      (if (= n 1)
          (c (lambda (k) k))
          (* n (fact (- n 1) c)))))
  (example "§3" "fact5, used twice"
    (let ((fact5 (spawn (lambda (c) (fact 5 c)))))
      (fact5 (fact5 1))))
  ; expect: §3: fact5, used twice => 14400 (both)

  (example "§3" "pcall with no side effects" (pcall (if #t - +) (* 6 7) (+ 1 1)))
  ; expect: §3: pcall with no side effects => 40 (both)

  (define parallel-search
    (lambda (tree predicate?)
      (spawn
       (lambda (c)
         (letrec ((search
                   (lambda (tree)
                     (if (empty? tree)
                         #f
                         (pcall (lambda (x y z) #f)
                                (if (predicate? (node tree))
                                    (c (lambda (k) (cons (node tree) k))))
                                (search (left tree))
                                (search (right tree)))))))
           (search tree))))))
  (example "Figure 1" "parallel-search, resumed until it ends"
    (let more ((hit (parallel-search sample-tree odd?)) (found '()))
      (if hit (more ((cdr hit) #f) (cons (car hit) found)) (sorted found))))
  ; expect: Figure 1: parallel-search, resumed until it ends => (1 3 5 7) (both)

  (example "§3" "call/cc, entered three times"
    (let* ((again #f) (seen (call/cc (lambda (k) (set! again k) '()))))
      (if (< (length seen) 3) (again (cons (length seen) seen)) seen)))
  ; expect: §3: call/cc, entered three times => (2 1 0) (both)

  ;; One leaf prunes a subtree. A leaf outside it, which has run on, grafts it somewhere else.
  (example "Figure 3" "prune and graft"
    (let ((pruned #f) (grafted? #f))
      (define (await get) (or (get) (await get)))
      (pcall list
             (spawn (lambda (c)
                      (pcall list
                             (c (lambda (k) (set! pruned k) 'stump))
                             (and (await (lambda () grafted?)) 'sibling))))
             (let ((k (await (lambda () pruned))))
               (set! grafted? #t)
               (list 'host (k 'leaf))))))
  ; expect: Figure 3: prune and graft => (stump (host (leaf sibling))) (both)

  (example "Figure 5" "two branches are one thread" (pcall eq? (thread-self) (thread-self)))
  ; expect: Figure 5: two branches are one thread => #t (built in), #f (literal)

  (example "Figure 6" "spawn stays in its thread"
    (eq? (thread-self) (spawn (lambda (c) (thread-self)))))
  ; expect: Figure 6: spawn stays in its thread => #t (built in), #f (literal)

  (example "§4.3" "two copies of a pcall at once"
    (let ((k (spawn (lambda (c) (pcall list (* 6 7) (c (lambda (k) k)))))))
      (pcall list (k 'a) (k 'b)))))
  ; expect: §4.3: two copies of a pcall at once => ((42 a) (42 b)) (both)
