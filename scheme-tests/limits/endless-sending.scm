;; The buffer of a channel counts towards the memory limit.
; options: --max-memory 32M
(define queue (make-channel 100000000000))
(let send () (channel-send queue 1) (send))
; expect-error: out of memory
; expect-status: 70
; max-memory-mb: 100
; heavy
