;;; The listings of Ganz and Friedman, "Trampolining Architectures", each under the architecture of
;;; its section. The short listings are the paper's. Sections go by their titles.
(import (scheme base) (scheme eval) (scheme write) (graft base) (fixture listing)
        (only (graft trampoline) trampoline-translate))

;; The architectures use the same names, so each listing is evaluated where only one is imported.
(define-syntax under
  (syntax-rules ()
    ((_ architecture . body)
     (run-under 'architecture '(let () . body)))))
(define (run-under architecture expression)
  (eval expression
        (environment '(scheme base) '(scheme write) '(graft base)
                     `(graft trampoline ,architecture))))

;; Returns a list of what EXPRESSION prints, and its value.
(define-syntax printing
  (syntax-rules ()
    ((_ expression)
     (let* ((port (open-output-string))
            (value (parameterize ((current-output-port port)) expression)))
       (list (get-output-string port) value)))))

(define fact-source '(define (fact n) (if (zero? n) 1 (* n (fact (sub1 n))))))
(example "Trampolined style" "fact, translated" (trampoline-translate fact-source))
; expect: Trampolined style: fact, translated => (define fact (lambda (n.2) (if (zero? n.2) (unit 1) (seq-let ((value.3 (bounce (lambda () (lift (fact (sub1 n.2))))))) (unit (* n.2 value.3))))))
(example "Trampolined style" "the translation, run"
  (run-under 'dynamic `(let () ,(trampoline-translate fact-source)
                         (trampoline (lambda () ,(trampoline-translate '(fact 5)))))))
; expect: Trampolined style: the translation, run => 120
(example "Trampolined style" "call/cc as a primitive"
  (run-under 'dynamic
             `(trampoline
               (lambda () ,(trampoline-translate '(+ 1 (call/cc (lambda (k) (* 2 (k 9))))))))))
; expect: Trampolined style: call/cc as a primitive => 10

(example "Dynamic threads" "an endless factorial beside one that ends"
  (under dynamic
    (define fact
      (lambda (n)
        (cond [(zero? n) (unit 1)]
              [else (seq-let ([pred-result (bounce (lambda () (fact (sub1 n))))])
                      (unit (* n pred-result)))])))
    (trampoline (lambda () (spawn (fact -1) (fact 5))))))
; expect: Dynamic threads: an endless factorial beside one that ends => 120

(example "Dynamic threads" "fib of 10, by an accumulator"
  (under dynamic
    (define fib
      (lambda (n)
        (cond [(<= n 1) (set! acc (add1 acc)) (die)]
              [else (spawn (bounce (lambda () (fib (- n 1))))
                           (bounce (lambda () (fib (- n 2)))))])))
    (define acc 0)
    (let ([answer (trampoline (lambda () (fib 10)))]) (list answer acc))))
; expect: Dynamic threads: fib of 10, by an accumulator => ("No thread returned a value" 89)

(define fib-by-futures
  '(let ()
     (define fib (lambda (n) (par-let ([v (bounce (lambda () (fib1 n)))]) (unit v))))
     (define fib1
       (lambda (n)
         (if (<= n 1)
             (emit-and-die 1)
             (future-let ([pred-thread (fib1 (sub1 n))] [pred2-thread (fib1 (sub1 (sub1 n)))])
               (seq-let ([pred-result (touch pred-thread)] [pred2-result (touch pred2-thread)])
                 (emit-and-die (+ pred-result pred2-result)))))))
     (trampoline (lambda () (fib 10)))))
(example "Synchronous communication" "fib of 10, by futures"
  (run-under 'synchronous fib-by-futures))
; expect: Synchronous communication: fib of 10, by futures => 89

(define tree-search
  '(let ()
     (define search-num
       (lambda (tree)
         (cond [(pair? tree) (spawn (bounce (lambda () (search-num (car tree))))
                                    (bounce (lambda () (search-num (cdr tree)))))]
               [(null? tree) (die)]
               [(number? tree) (unit tree)]
               [(symbol? tree) (printf "~s " tree) (die)])))
     (trampoline (lambda () (par-let ([n (search-num '((((1 . 2)) . a) b c))]) (unit n))))))
(example "Synchronous communication" "search-num" (printing (run-under 'synchronous tree-search)))
; expect: Synchronous communication: search-num => ("a b c " 2)

(example "Recycling thread records" "fib of 10, by futures" (run-under 'recycling fib-by-futures))
; expect: Recycling thread records: fib of 10, by futures => 89
(example "Recycling thread records" "search-num" (printing (run-under 'recycling tree-search)))
; expect: Recycling thread records: search-num => ("a b " 1)

(example "Killing threads" "print-char, killed between two countdowns"
  (car (printing
        (under killing
          (define print-char
            (lambda (char) (display char) (bounce (lambda () (print-char char)))))
          (define countdown
            (lambda (n)
              (display n)
              (if (zero? n) (unit (void)) (bounce (lambda () (countdown (sub1 n)))))))
          (trampoline (lambda ()
                        (future-let ([printer (print-char #\a)])
                          (seq-begin (countdown 3) (kill printer) (countdown 3)))))))))
; expect: Killing threads: print-char, killed between two countdowns => "32a1a0aa3210"

(example "Avoiding closures" "remove, as first written"
  (under closure-free
    (define rem-orig
      (lambda (a ls)
        (cond [(null? ls) ls]
              [(eq? (car ls) a) (rem-orig a (cdr ls))]
              [else (cons (car ls) (rem-orig a (cdr ls)))])))
    (rem-orig 'b '(a b c b d))))
; expect: Avoiding closures: remove, as first written => (a c d)

(example "Avoiding closures" "remove, on a stack"
  (under closure-free
    (define rem-tramp
      (lambda (stack fp sp)
        (cond [(null? (vector-ref stack (+ fp 1))) (unit (vector-ref stack (+ fp 1)))]
              [(eq? (car (vector-ref stack (+ fp 1))) (vector-ref stack fp))
               (bounce (lambda (stack fp sp fv)
                         (vector-set! stack (+ fp 1) (cdr (vector-ref stack (+ fp 1))))
                         (rem-tramp stack fp (+ fp 2)))
                       fp sp (vector))]
              [else
               (seq-let ([tail-result
                          (bounce (lambda (stack fp sp fv)
                                    (vector-set! stack sp (vector-ref stack fp))
                                    (vector-set! stack (+ sp 1) (cdr (vector-ref stack (+ fp 1))))
                                    (rem-tramp stack sp (+ sp 2)))
                                  fp sp (vector))])
                 (unit (cons (car (vector-ref stack (+ fp 1))) tail-result)))])))
    (trampoline (lambda (stack fp sp fv)
                  (vector-set! stack 0 'b)
                  (vector-set! stack 1 '(a b c b d))
                  (rem-tramp stack fp (+ fp 2))))))
; expect: Avoiding closures: remove, on a stack => (a c d)

;; Not in the paper: the smallest program on which its architectures differ.
(example "All but the last" "(spawn (unit 1) (unit 2))"
  (map (lambda (architecture)
         (list architecture
               (run-under architecture '(trampoline (lambda () (spawn (unit 1) (unit 2)))))))
       '(dynamic synchronous recycling killing)))
; expect: All but the last: (spawn (unit 1) (unit 2)) => ((dynamic 1) (synchronous 2) (recycling 1) (killing 1))
