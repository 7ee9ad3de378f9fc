;;; Pictures of process trees.
(define-library (graft debug)
  (export display-process-tree write-process-tree)
  (import (only (graft primitives) %draw-process-tree) (only (graft private control) expected)
          (scheme base) (only (graft control) subcontinuation?) (only (graft threads) thread?))
  (begin
    (define (draw who tree dot? ports)
      (unless (or (subcontinuation? tree) (thread? tree))
        (expected who "a subcontinuation or a thread" tree))
      (when (> (length ports) 1) (expected who "1 or 2 arguments" (+ 1 (length ports))))
      (let ((port (if (null? ports) (current-output-port) (car ports))))
        (unless (and (output-port? port) (textual-port? port))
          (expected who "a textual output port" port))
        (write-string (%draw-process-tree tree dot?) port)))

    ;;> (display-process-tree tree [port])
    ;;> Draws TREE, a subcontinuation or a thread, as text, with the state and place of each leaf.
    (define (display-process-tree tree . port)
      (draw "display-process-tree" tree #f port))

    ;;> (write-process-tree tree [port])
    ;;> Writes TREE, a subcontinuation or a thread, as a graph in the DOT language of Graphviz.
    (define (write-process-tree tree . port)
      (draw "write-process-tree" tree #t port))))
