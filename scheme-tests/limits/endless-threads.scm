;; Each thread has made the next before the limit ends it, and yet the chain stops.
; options: --max-memory 32M
(define (chain) (thread-join (thread-fork chain)))
(chain)
; expect-error: out of memory
; expect-status: 70
; max-memory-mb: 100
; heavy
