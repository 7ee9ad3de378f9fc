;;; The standard procedures on data that call back. No result is changed once a callback could have
;;; captured it, so a callback may return any number of times.
(define-library (graft private data)
  (export map for-each vector-map vector-for-each string-map string-for-each member assoc)
  (import (graft primitives) (graft private syntax) (graft private control))
  (begin
    ;; REST is where a walk along ITEMS stopped, which is right unless it is a dotted end.
    (define (check-end who rest items)
      (if (not (or (null? rest) (pair? rest)))
          (expected who "a list" items)))

    ;; The cars of RESTS, which are tails of LISTS, or #f once one of them has run out.
    (define (heads who rests lists)
      (if (null? rests)
          '()
          (let ((rest (car rests))
                (others (heads who (cdr rests) (cdr lists))))
            (check-end who rest (car lists))
            (and others (pair? rest) (cons (car rest) others)))))

    (define (tails rests)
      (if (null? rests) '() (cons (cdar rests) (tails (cdr rests)))))

    ;;> (map proc list1 list2 ...)
    ;;> Returns a list of the results of PROC on the lists' elements, up to the end of the shortest.
    (define map
      (case-lambda
        ((proc items)
         (let loop ((rest items))
           (cond ((pair? rest)
                  (let ((result (proc (car rest))))
                    (cons result (loop (cdr rest)))))
                 ((null? rest) '())
                 (else (expected "map" "a list" items)))))
        ((proc items1 items2)
         (let loop ((rest1 items1) (rest2 items2))
           (cond ((and (pair? rest1) (pair? rest2))
                  (let ((result (proc (car rest1) (car rest2))))
                    (cons result (loop (cdr rest1) (cdr rest2)))))
                 (else (check-end "map" rest1 items1)
                       (check-end "map" rest2 items2)
                       '()))))
        ((proc items . more)
         (let ((lists (cons items more)))
           (let loop ((rests lists))
             (let ((arguments (heads "map" rests lists)))
               (if arguments
                   (let ((result (apply proc arguments)))
                     (cons result (loop (tails rests))))
                   '())))))))

    ;;> (for-each proc list1 list2 ...)
    ;;> Calls PROC on the lists' elements in order, up to the end of the shortest.
    (define for-each
      (case-lambda
        ((proc items)
         (let loop ((rest items))
           (cond ((pair? rest) (proc (car rest)) (loop (cdr rest)))
                 ((not (null? rest)) (expected "for-each" "a list" items)))))
        ((proc items1 items2)
         (let loop ((rest1 items1) (rest2 items2))
           (cond ((and (pair? rest1) (pair? rest2))
                  (proc (car rest1) (car rest2))
                  (loop (cdr rest1) (cdr rest2)))
                 (else (check-end "for-each" rest1 items1)
                       (check-end "for-each" rest2 items2)))))
        ((proc items . more)
         (let ((lists (cons items more)))
           (let loop ((rests lists))
             (let ((arguments (heads "for-each" rests lists)))
               (when arguments
                 (apply proc arguments)
                 (loop (tails rests)))))))))

    (define (vector-size who x)
      (if (vector? x) (vector-length x) (expected who "a vector" x)))

    (define (string-size who x)
      (if (string? x) (string-length x) (expected who "a string" x)))

    (define (shortest who size first more)
      (let loop ((least (size who first)) (more more))
        (if (null? more) least (loop (min least (size who (car more))) (cdr more)))))

    (define (apply-at proc ref i first more)
      (apply proc (ref first i) (map (lambda (other) (ref other i)) more)))

    ;;> (vector-map proc vector1 vector2 ...)
    ;;> Returns a vector of the results of PROC on the vectors' elements, as long as the shortest.
    (define (vector-map proc first . more)
      (let ((size (shortest "vector-map" vector-size first more)))
        (do ((i 0 (+ i 1))
             (results '() (cons (if (null? more)
                                    (proc (vector-ref first i))
                                    (apply-at proc vector-ref i first more))
                                results)))
            ((= i size) (list->vector (reverse results))))))

    ;;> (vector-for-each proc vector1 vector2 ...)
    ;;> Calls PROC on the vectors' elements in order, up to the end of the shortest.
    (define (vector-for-each proc first . more)
      (let ((size (shortest "vector-for-each" vector-size first more)))
        (do ((i 0 (+ i 1))) ((= i size))
          (if (null? more) (proc (vector-ref first i)) (apply-at proc vector-ref i first more)))))

    ;;> (string-map proc string1 string2 ...)
    ;;> Returns a string of the results of PROC on the strings' characters, as long as the shortest.
    (define (string-map proc first . more)
      (let ((size (shortest "string-map" string-size first more)))
        (let loop ((i 0) (results '()))
          (if (= i size)
              (list->string (reverse results))
              (let ((result (if (null? more)
                                (proc (string-ref first i))
                                (apply-at proc string-ref i first more))))
                (if (char? result)
                    (loop (+ i 1) (cons result results))
                    (expected "string-map" "the procedure to return a character" result)))))))

    ;;> (string-for-each proc string1 string2 ...)
    ;;> Calls PROC on the strings' characters in order, up to the end of the shortest.
    (define (string-for-each proc first . more)
      (let ((size (shortest "string-for-each" string-size first more)))
        (do ((i 0 (+ i 1))) ((= i size))
          (if (null? more) (proc (string-ref first i)) (apply-at proc string-ref i first more)))))

    ;; The first tail of ITEMS whose car is WANTED?, or #f. A cycle brings REST back to LANDMARK.
    (define (search who wanted? items)
      (let loop ((rest items) (landmark #f) (steps 1) (next-landmark 1))
        (cond ((null? rest) #f)
              ((or (not (pair? rest)) (eq? rest landmark)) (expected who "a list" items))
              ((wanted? (car rest)) rest)
              ((= steps next-landmark) (loop (cdr rest) rest (+ steps 1) (* 2 steps)))
              (else (loop (cdr rest) landmark (+ steps 1) next-landmark)))))

    ;;> (member obj list [same?])
    ;;> Returns the first tail of LIST whose car is SAME? as OBJ (by default equal?), or #f.
    (define member
      (case-lambda
        ((key items) (%member key items))
        ((key items same?) (search "member" (lambda (item) (same? key item)) items))))

    ;;> (assoc obj alist [same?])
    ;;> Returns the first pair in ALIST whose car is SAME? as OBJ (by default equal?), or #f.
    (define assoc
      (case-lambda
        ((key entries) (%assoc key entries))
        ((key entries same?)
         (let ((found (search "assoc"
                              (lambda (entry)
                                (if (pair? entry)
                                    (same? key (car entry))
                                    (error "assoc: expected a list of pairs, but it holds" entry)))
                              entries)))
           (and found (car found))))))))
