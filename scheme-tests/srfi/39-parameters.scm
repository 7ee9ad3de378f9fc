;; A parameter that is called with a value stores it in its current binding.
(import (scheme base) (scheme write) (srfi 39) (graft control) (graft threads) (support check))

(define level (make-parameter 0))
(define doubled (make-parameter 1 (lambda (n) (* 2 n))))

(check (begin (level 1) (level)) => 1)
(check (begin (doubled 5) (doubled)) => 10)
(check (let ((inner (parameterize ((level 2)) (level 3) (level)))) (list inner (level))) => '(3 1))
(check (parameterize ((doubled 1)) (level 4) (doubled)) => 2)
(check (level) => 4)
(check (guard (e (#t (doubled))) (doubled 'not-a-number)) => 10)
(check-error (level 1 2) "expected 0 or 1 arguments")

;; The change lasts while the binding is left and entered again.
(check (let ((rest (spawn (lambda (c)
                            (parameterize ((level 5))
                              (level 6)
                              (c (lambda (k) k))
                              (level))))))
         (list (level) (rest #f)))
       => '(4 6))

(check (parameterize ((level 7))
         (pcall list (level 8) (parameterize ((level 0)) (level 1)))
         (level))
       => 8)
(check (parameterize ((level 9)) (thread-join (thread-fork (lambda () (level 10)))) (level)) => 10)

(check (let ((old (current-output-port)) (new (open-output-string)))
         (current-output-port new)
         (display "diverted")
         (current-output-port old)
         (get-output-string new))
       => "diverted")
(check-report) ; expect: 11 passed, 0 failed
