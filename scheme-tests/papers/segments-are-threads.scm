;; In the paper's own construction each segment is a thread of Figure 2, and call/cc is made
;; from a root's controller.
(import (except (scheme base) call/cc call-with-current-continuation) (scheme write)
        (graft threads) (graft literal))
(define (show x) (write x) (newline))
(top-level
 (lambda ()
   (show (list (pcall eq? (thread-self) (thread-self))
               (eq? (thread-self) (spawn (lambda (c) (thread-self))))))
   (show (cons 3 (spawn (lambda (c) (cons 2 (c (lambda (k) (cons 1 (k '())))))))))
   (let ((seen '()) (again #f))
     (let ((n (call/cc (lambda (k) (set! again k) 1))))
       (set! seen (cons n seen))
       (if (< n 3) (again (+ n 1)) (show (reverse seen)))))))
; expect: (#f #f)
; expect: (3 1 2)
; expect: (1 2 3)
