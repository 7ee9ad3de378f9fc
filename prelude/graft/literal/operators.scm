;;; pcall, spawn and the controller (Figures 5 to 7).
;;;
;;; An operation that two threads carry out stays atomic, because the first hands the mutex to the
;;; second by name. Every wait is in a loop, since being blocked and unblocked ends a wait too.

(define (check-procedure who obj)
  (unless (procedure? obj) (error (string-append who ": expected a procedure, got") obj)))

(define (refuse message)
  (mutex-release mutex)
  (error message))

;; Takes the mutex, in order to hang a node under the current thread.
(define (acquire-as-leaf)
  (mutex-acquire mutex)
  (let ((edge (current-edge)))
    (when (and edge (edge-child edge))
      (refuse "two branches of a built-in pcall cannot use (graft literal) in the same segment"))))

;;; What the children of Figures 5 and 6 both do.

;; Forks the thread that computes element INDEX of its node's result. The last to finish wakes the
;; parent. The caller holds the mutex, so the node is in the tree before any thread looks for it.
(define (fork-child fn index)
  (thread-fork
   (lambda ()
     (let ((value (passing-raises-up fn)))
       (mutex-acquire mutex)
       (let ((node (edge-node (current-edge))))
         (vector-set! (node-result node) index value)
         (delete-pcall-edge! node index)
         (set-node-counter! node (- (node-counter node) 1))
         (cond ((= (node-counter node) 0)
                (condition-signal (node-done node))
                (mutex-release mutex (node-parent node)))
               (else (mutex-release mutex))))))))

;; Waits, with the mutex, for the node that the current thread has just inserted or grafted. Gives
;; the result vector to FINISH, unless the node is captured. A thread with no edge is never copied,
;; so its node is still the FIRST.
(define (controller-wait first finish)
  (let* ((edge (current-edge)) (node (if edge (edge-child edge) first)))
    (cond ((controller-invoked? node) ((controller-invocation-thunk node) node finish))
          ((= (node-counter node) 0)
           (delete-child-node!)
           (mutex-release mutex)
           (finish (node-result node)))
          (else (condition-wait (node-done node))
                (controller-wait first finish)))))

;;; Figure 5.

;;> (pcall procedure argument ...)
;;> Evaluates each subexpression in a thread of its own, and then applies PROCEDURE to the others.
(define-syntax pcall
  (syntax-rules ()
    ((_ proc arg ...) (pcall* (length '(proc arg ...)) (lambda () proc) (lambda () arg) ...))))

(define (pcall* n . args)
  (acquire-as-leaf)
  (let* ((thread-list (map fork-child args (make-index-list n)))
         (pcall-node (insert-pcall-node! thread-list))
         (lst (controller-wait pcall-node vector->list)))
    (check-procedure "pcall" (car lst))
    (apply (car lst) (cdr lst))))

;;; Figure 6.

;;> (spawn procedure)
;;> Adds a root to the tree of threads, and calls PROCEDURE with its controller in a new thread.
(define (spawn f)
  (check-procedure "spawn" f)
  (let ((label (list 'root)))
    (define (controller g)
      (check-procedure "controller" g)
      (invoke-controller (lambda () (nearest-node label)) g
                         "this controller's root is not in the current computation"))
    (spawn-labelled label (lambda () (f controller)))))

(define (spawn-labelled label thunk)
  (acquire-as-leaf)
  (let* ((thread (fork-child (lambda () (call-with-values thunk list)) 0))
         (controller-node (insert-controller-node! thread label)))
    (controller-wait controller-node (lambda (result) (apply values (vector-ref result 0))))))

;;; Figure 7.

;; Has the parent of the node that FIND-NODE gives prune that, and call G with the subcontinuation.
;; With no such node it raises the error COMPLAINT.
(define (invoke-controller find-node g complaint)
  (mutex-acquire mutex)
  (let ((controller-node (find-node)) (caller (current-edge)))
    (cond ((not controller-node) (refuse complaint))
          ;; An earlier call is not over. Only the branches of a built-in pcall can see that, since
          ;; they pass for one thread, and so one may take the mutex that was handed to another.
          ((or (controller-invoked? controller-node) (edge-continue caller))
           (mutex-release mutex)
           (invoke-controller find-node g complaint))
          (else
           (set-edge-continue! caller (condition-make mutex))
           (set-controller-invocation-thunk! controller-node
             (lambda (node finish)
               (set-controller-invocation-thunk! node #f)
               (prune-subtree! node)
               (for-each thread-block (node->leaves node))
               (for-each thread-block (node->waiters node))
               (mutex-release mutex)
               (g (make-subcontinuation node caller finish))))
           (condition-signal (node-done controller-node))
           (condition-wait (edge-continue caller) (controller-root controller-node))
           (await-val)))))

(define (await-val)
  (let* ((edge (current-edge)) (val (edge-val edge)))
    (cond (val (set-edge-val! edge #f)
               (set-edge-continue! edge #f)
               (mutex-release mutex)
               (apply values val))
          (else (condition-wait (edge-continue edge))
                (await-val)))))

;; Each call runs the subtree that is in hand, and keeps a clone for the next. So the first call
;; resumes the very threads that were stopped, which still hold their mutexes and are in their
;; winds. If a thread cannot be copied, that is an error only for the call that needs the copy.
(define (make-subcontinuation pruned caller finish)
  (define failure #f)
  (define (k . val)
    (acquire-as-leaf)
    (when failure
      (mutex-release mutex)
      (raise failure))
    (let ((controller-node pruned) (invoker caller))
      (guard (raised (#t (set! failure raised)))
        (let-values (((node edge) (clone-subtree controller-node invoker)))
          (set! pruned node)
          (set! caller edge)))
      (graft-subtree! controller-node)
      (for-each thread-unblock (node->waiters controller-node))
      (for-each thread-unblock (node->leaves controller-node))
      (set-edge-val! invoker val)
      (condition-signal (edge-continue invoker))
      (controller-wait controller-node finish)))
  k)

;;; Errors, of which the paper says nothing. A thread that one ended would leave its parent waiting
;;; for ever. So what a thread does not handle captures its node, which stops its siblings, and is
;;; raised again in the parent. If a handler there returns, the node is grafted back.

(define (passing-raises-up thunk)
  (define (in-parent g)
    (invoke-controller (lambda () (edge-node (current-edge))) g "this thread is in no tree"))
  (define (pass-up obj)
    (in-parent (lambda (k) (call-with-values (lambda () (raise-continuable obj)) k))))
  ;; This gets the error of a handler that has returned to a raise that cannot go on.
  (define (give-up obj) (in-parent (lambda (k) (raise obj))))
  (with-exception-handler give-up (lambda () (with-exception-handler pass-up thunk))))
