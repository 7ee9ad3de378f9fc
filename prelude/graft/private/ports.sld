;;; The current ports, and the standard procedures on ports that call back.
(define-library (graft private ports)
  (export current-input-port current-output-port current-error-port
          call-with-port call-with-input-file call-with-output-file
          with-input-from-file with-output-to-file)
  (import (graft primitives) (graft private syntax) (graft private control))
  (begin
    ;;> (current-input-port)
    ;;> A parameter: the port that input comes from by default, at first standard input.
    (define current-input-port (%current-input-port-parameter))

    ;;> (current-output-port)
    ;;> A parameter: the port that output goes to by default, at first standard output.
    (define current-output-port (%current-output-port-parameter))

    ;;> (current-error-port)
    ;;> A parameter: the port for errors and diagnostics, at first standard error.
    (define current-error-port (%current-error-port-parameter))

    ;;> (call-with-port port proc)
    ;;> Calls PROC on PORT. If it returns, closes PORT and returns its values.
    (define (call-with-port port proc)
      (check "call-with-port" "a port" port? port)
      (call-with-values (lambda () (proc port))
        (lambda results
          (close-port port)
          (apply values results))))

    ;; These check their procedure before they open the file, so that a slip does not empty it.

    ;;> (call-with-input-file name proc)
    ;;> Calls PROC on a textual port that reads the file NAME, and closes it if PROC returns.
    (define (call-with-input-file name proc)
      (check-procedure "call-with-input-file" proc)
      (call-with-port (open-input-file name) proc))

    ;;> (call-with-output-file name proc)
    ;;> Calls PROC on a textual port that writes the file NAME, and closes it if PROC returns.
    (define (call-with-output-file name proc)
      (check-procedure "call-with-output-file" proc)
      (call-with-port (open-output-file name) proc))

    ;;> (with-input-from-file name thunk)
    ;;> Calls THUNK with the file NAME as the current input port, and closes it if THUNK returns.
    (define (with-input-from-file name thunk)
      (check-procedure "with-input-from-file" thunk)
      (call-with-port (open-input-file name)
        (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    ;;> (with-output-to-file name thunk)
    ;;> Calls THUNK with the file NAME as the current output port, and closes it if THUNK returns.
    (define (with-output-to-file name thunk)
      (check-procedure "with-output-to-file" thunk)
      (call-with-port (open-output-file name)
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
