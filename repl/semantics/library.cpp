#include "repl/semantics/library.h"

#include <vector>

namespace graft::semantics {
namespace {

// The first two do what section 5 of the paper says.
constexpr const char* definitions = R"scheme(
(define (spawn/exit proc)
  (spawn (lambda (c) (proc (lambda (v) (c (lambda (k) v)))))))
(define (first-true one other)
  (spawn/exit
   (lambda (return)
     (pcall (lambda (a b) #f)
            (let ((v (one))) (if v (return v) #f))
            (let ((v (other))) (if v (return v) #f))))))
(define (map f items)
  (if (null? items) '() (cons (f (car items)) (map f (cdr items)))))
(define (for-each f items)
  (when (pair? items) (f (car items)) (for-each f (cdr items))))
)scheme";

}  // namespace

const Datum* library_definition(Tag name) {
  static const Source source{"the library", definitions};
  static const std::vector<Datum> forms = read_all(source);
  for (const Datum& form : forms) {
    if (form.items[1].items[0].atom->tag() == name) return &form;
  }
  return nullptr;
}

}  // namespace graft::semantics
