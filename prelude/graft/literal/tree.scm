;;; The process tree (Figure 4), and how a subtree is copied (section 4.3).
;;;
;;; A node is a pcall or the root of a controller. An edge is a thread. The paper draws the tree
;;; growing upwards; here a thread's child is "under" it, as in the rest of graft.
;;;
;;;     thread -- controller node -- thread -- pcall node -+- thread   (a leaf)
;;;     (waits)                      (waits)               +- thread   (a leaf)
;;;
;;; The copies of a thread share its variables. So all that differs between copies is kept in the
;;; tree, and a thread looks up its own edge again each time that it gets the mutex.
;;;
;;; Everything in this file needs the mutex. Whoever blocks a thread holds it, so no blocked thread
;;; does.

(define mutex (mutex-make 'process-tree))

(define-record-type <node>
  (make-node label parent edges done result counter invocation-thunk)
  node?
  (label node-label)                     ; Shared by the copies of a root, and #f in a pcall node.
  (parent node-parent set-node-parent!)  ; The thread that waits for it.
  (edges node-edges)                     ; A vector, with #f for a thread that has returned.
  (done node-done)                       ; The condition on which the parent waits.
  (result node-result)                   ; A vector of what the threads have returned.
  (counter node-counter set-node-counter!)  ; How many have not.
  (invocation-thunk controller-invocation-thunk set-controller-invocation-thunk!))

(define (controller-invoked? node) (and (controller-invocation-thunk node) #t))

(define-record-type <edge>
  (make-edge thread node child continue val)
  edge?
  (thread edge-thread)
  (node edge-node)                     ; The node that it hangs from.
  (child edge-child set-edge-child!)   ; The node that it waits for, or #f in a leaf.
  ;; While it is in a controller call: the condition on which it waits, and once the subcontinuation
  ;; has been called, the list of that call's arguments. Otherwise both are #f.
  (continue edge-continue set-edge-continue!)
  (val edge-val set-edge-val!))

;; From a thread to its edge. A subtree that has been pruned is not here, so it is garbage when its
;; subcontinuation is. Nor is a thread that this library did not fork, which is the top of a tree.
(define edges (make-hash-table eq?))

(define (edge-of thread) (hash-table-ref/default edges thread #f))
(define (current-edge) (edge-of (thread-self)))
(define (enter-edge! edge) (hash-table-set! edges (edge-thread edge) edge))
(define (remove-edge! edge) (hash-table-delete! edges (edge-thread edge)))

;; The edges under NODE, at any depth, that are WANTED?.
(define (edges-under node wanted?)
  (let gather ((node node) (found '()))
    (let next ((index (- (vector-length (node-edges node)) 1)) (found found))
      (if (< index 0)
          found
          (let ((edge (vector-ref (node-edges node) index)))
            (next (- index 1)
                  (if edge
                      (let ((below (if (edge-child edge) (gather (edge-child edge) found) found)))
                        (if (wanted? edge) (cons edge below) below))
                      found)))))))

;; The nearest node with LABEL above the current thread, or #f.
(define (nearest-node label)
  (let climb ((edge (current-edge)))
    (and edge
         (let ((node (edge-node edge)))
           (if (eq? (node-label node) label) node (climb (edge-of (node-parent node))))))))

(define (set-child! thread node)
  (let ((edge (edge-of thread)))
    (when edge (set-edge-child! edge node))))

;;; Figure 4.

(define (make-index-list n)
  (do ((index (- n 1) (- index 1)) (indexes '() (cons index indexes))) ((< index 0) indexes)))

(define (insert-pcall-node! threads) (insert-node! #f threads))

(define (insert-controller-node! thread label) (insert-node! label (list thread)))

(define (insert-node! label threads)
  (let* ((n (length threads))
         (node (make-node label #f (make-vector n) (condition-make mutex) (make-vector n #f) n #f)))
    (for-each (lambda (thread index)
                (vector-set! (node-edges node) index (make-edge thread node #f #f #f)))
              threads (make-index-list n))
    (graft-subtree! node)
    node))

(define (delete-child-node!) (set-child! (thread-self) #f))

(define (delete-pcall-edge! node index)
  (remove-edge! (vector-ref (node-edges node) index))
  (vector-set! (node-edges node) index #f))

(define (prune-subtree! node)
  (set-child! (node-parent node) #f)
  (set-node-parent! node #f)
  (for-each remove-edge! (edges-under node edge?)))

(define (graft-subtree! node)
  (set-child! (thread-self) node)
  (set-node-parent! node (thread-self))
  (for-each enter-edge! (edges-under node edge?)))

(define (controller-root node) (node-parent node))

(define (node->leaves node)
  (map edge-thread (edges-under node (lambda (edge) (not (edge-child edge))))))

;;; Section 4.3.

;; The threads of a subtree that are not leaves. They are only waiting, but thread-dup needs them
;; blocked too.
(define (node->waiters node) (map edge-thread (edges-under node edge-child)))

;; Returns a copy of the pruned subtree NODE, with blocked threads, and the copy of its edge CALLER.
;;
;; Each copy has conditions of its own. The paper says that this cannot work, since a thread is
;; copied while it waits on the old one. It does here, because condition-wait returns when its
;; thread is unblocked, and the thread then finds the new condition in the tree.
(define (clone-subtree node caller)
  (define caller-copy #f)
  (define (clone-node node parent)
    (let* ((n (vector-length (node-edges node)))
           (copy (make-node (node-label node) parent (make-vector n #f) (condition-make mutex)
                            (vector-copy (node-result node)) (node-counter node)
                            (controller-invocation-thunk node))))
      (do ((index 0 (+ index 1))) ((= index n) copy)
        (let ((edge (vector-ref (node-edges node) index)))
          (when edge (vector-set! (node-edges copy) index (clone-edge edge copy)))))))
  (define (clone-edge edge node)
    (let* ((thread (thread-dup (edge-thread edge)))
           (copy (make-edge thread node
                            (and (edge-child edge) (clone-node (edge-child edge) thread))
                            (and (edge-continue edge) (condition-make mutex))
                            (edge-val edge))))
      (when (eq? edge caller) (set! caller-copy copy))
      copy))
  (let ((copy (clone-node node #f)))
    (values copy caller-copy)))
