// --reduce and ,reduce. The steps themselves are shown, and so tested, in docs/semantics.md.
#include <catch2/catch.hpp>
#include <string>

#include "tests/command/support.h"

using Catch::Contains;
using Catch::EndsWith;
using Catch::StartsWith;
using graft::test::Finished;
using graft::test::Sandbox;
using graft::test::Terminal;

namespace {

struct Reducing : Sandbox {
  [[nodiscard]] Finished reduce(const std::string& program) const {
    write("program.scm", program);
    return run("graft --reduce program.scm");
  }

  // The last term that is shown.
  [[nodiscard]] std::string result(const std::string& program) const {
    const Finished finished = reduce(program);
    if (finished.status != 0) return finished.errors;
    const std::string lines = finished.output.substr(0, finished.output.size() - 1);
    const std::size_t margin = lines.find("  ", lines.rfind('\n') + 1);
    return lines.substr(lines.find_first_not_of(' ', margin));
  }
};

constexpr const char* products = R"scheme(
(define product0
  (lambda (ls exit)
    (cond [(null? ls) 1] [(= (car ls) 0) (exit 0)] [else (* (car ls) (product0 (cdr ls) exit))])))
(define product (lambda (ls) (call/cc (lambda (exit) (product0 ls exit)))))
(define spawn/exit
  (lambda (proc)
    (spawn (lambda (c) (proc (lambda (exit-value) (c (lambda (p) exit-value))))))))
)scheme";

constexpr const char* search = R"scheme(
(define empty? null?) (define node car) (define left cadr) (define right caddr)
(define parallel-search
  (lambda (tree predicate?)
    (spawn
     (lambda (c)
       (define search
         (lambda (tree)
           (unless (empty? tree)
             (pcall (lambda (x y z) #f)
                    (when (predicate? (node tree))
                      (c (lambda (k) (cons (node tree) (lambda () (k #f))))))
                    (search (left tree))
                    (search (right tree))))))
       (search tree)
       #f))))
(define find-all
  (lambda (tree predicate?)
    (define next (lambda (result) (if result (cons (car result) (next ((cdr result)))) '())))
    (next (parallel-search tree predicate?))))
)scheme";

}  // namespace

TEST_CASE_METHOD(Reducing, "the papers' examples reduce to what the papers say") {
  CHECK(result(R"((define make-cell (lambda (x) (cons (lambda () x) (lambda (v) (set! x v)))))
                  (let ([x (make-cell 0)]) ((cdr x) 1) ((car x))))") == "1");
  CHECK(result("(call/cc (lambda (k) (+ (k 0) 1)))") == "0");
  CHECK(result("(spawn (lambda (c) (c (c (lambda (k) (k (lambda (k) k)))))))") == "λx. l1 : x");
  CHECK(result("(cons 3 (spawn (lambda (c) (cons 2 (c (lambda (k) (cons 1 (k (k '())))))))))") ==
        "'(3 1 2 2)");
  const auto with_products = [&](const char* form) { return reduce(products + std::string(form)); };
  CHECK_THAT(with_products("(pcall + (product '(1 2 3)) (product '(4 0)))").output,
             EndsWith("1 result:     6\n"));
  CHECK_THAT(with_products("(spawn/exit (lambda (exit)"
                           "  (pcall * (product0 '(2 3) exit) (product0 '(4 0) exit))))")
                 .output,
             EndsWith("1 result:     0\n"));
  CHECK_THAT(reduce(search + std::string("(find-all '(1 (2 () ()) (3 () ())) odd?)")).output,
             EndsWith("2 results:    '(1 3)\n              '(3 1)\n"));
  CHECK_THAT(result("((spawn (lambda (c) c)) (lambda (k) k))"),
             StartsWith("program.scm:1:1: error: the controller's root is not in"));
}

TEST_CASE_METHOD(Reducing, "the reducer's forms and primitives give what graft's do") {
  const std::string expression = GENERATE(
      "(list (+) (- 5) (- 9 2 3) (* 2 3 4) (/ 12 -4) (min 3 1) (max 3 1) (abs -2) (add1 1) (sub1 "
      "1))",
      "(map (lambda (f) (list (f 7 -2) (f -7 2))) (list quotient remainder modulo))",
      "(list (< 1 2 2) (<= 1 2 2) (> 2 1) (>= 1 2) (= 1 1) (zero? 0) (odd? -1) (even? 1))",
      "(list (positive? 0) (negative? -1) (not 0) (eq? 'a 'a) (eqv? 1 2) (equal? '(1) '(1)))",
      "(map (lambda (is?) (is? 'a)) (list null? pair? number? boolean? symbol? string? "
      "procedure?))",
      "(map (lambda (f) (f '((1 . 2) 3 4))) (list car cdr caar cadr cdar cddr caddr length))",
      "(append (reverse '(1 \"two\")) '() '(#t) 'end)",
      "(list (and) (and 1 2) (and #f 2) (or) (or #f 3) (cond (#f 1) (2)) (unless #f 4))",
      "(let* ((x 1) (x (+ x 1))) (let ((x (* x 10)) (y x)) (list x y)))",
      "(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1))))) (o? (lambda (n) (and (> n 0) (e? (- n "
      "1))))))"
      " (list (e? 3) (o? 3)))",
      "(let () (define a 1) (define (f . rest) (cons a rest)) (set! a 2) (apply f 3 '(4)))",
      "(let loop ((n 3) (all '())) (if (= n 0) all (loop (- n 1) (cons n all))))",
      "(let-values (((a . b) (values 1 2 3))) (list b a))",
      "(let ((if list) (b (box 1))) (for-each (lambda (n) (set-box! b n)) '(2 3)) (if (unbox b) "
      "4))",
      "(list (guard (e ((error-object? e) 'caught)) (car 1)) #;ignored #| #| too |# |#)");
  CAPTURE(expression);
  write("same.scm", "(write " + expression + ") (newline)");
  CHECK(result(expression) + '\n' == '\'' + run("graft same.scm").output);
}

TEST_CASE_METHOD(Reducing, "steps keep the program's names, and tell apart two that would clash") {
  CHECK_THAT(reduce("((lambda (first second) (lambda (third) first)) 1 2)").output,
             Contains("[(λfirst second. λthird. first) 1 2]") && EndsWith(" λthird. 1\n"));
  CHECK(result("((lambda (f) (lambda (car) (f car))) car)") == "λcar′. car car′");
}

TEST_CASE_METHOD(Reducing,
                 "all the results include errors, output, and the effects of earlier forms") {
  CHECK_THAT(reduce("(pcall list (display 1) (write 'a))").output,
             Contains("{output \"1a\"}") && Contains("{output \"a1\"}"));
  CHECK_THAT(reduce("(define n 0) (pcall list (set! n 1) (set! n 2)) (* n 10)").output,
             EndsWith("2 results:    10\n              20\n"));
  CHECK_THAT(reduce("(spawn/exit (lambda (k) (pcall + (k 1) (raise 'no))))").output,
             Contains("2 results:    1\n              error: nothing handles the raise of 'no\n"));
  CHECK_THAT(reduce("(define (forever) (forever)) (parallel-or (forever) 7)").output,
             Contains("1 result:     7\n") && Contains("for ever"));
}

TEST_CASE_METHOD(Reducing, "what is outside the calculus is refused, with its place") {
  const auto [program, message] = GENERATE(table<std::string, std::string>({
      {"(+ 1 2)\n(list 'é (sleep 1))", "2:11: error: sleep is outside the calculus"},
      {"(define-syntax m 1)", "1:2: error: define-syntax is outside the calculus"},
      {"(+ 1.5 1)", "1:4: error: the only numbers in the calculus are integers"},
      {"99999999999999999999", "1:1: error: the only numbers"},
      {"'#(1)", "1:2: error: vectors are outside"},
      {"`(a)", "1:1: error: quasiquote is outside"},
      {"(map + '(1) '(2))", "1:1: error: the calculus has only (map f items)"},
      {"(if)", "1:1: error: expected (if test"},
      {"(let ((x)) x)", "1:7: error: expected bindings"},
      {"(lambda (x x) x)", "1:12: error: x is bound twice"},
      {"(lambda () (define x 1))", "1:12: error: an expression must follow"},
      {"(set! car 1)", "1:7: error: set! needs a variable"},
      {"(list if)", "1:7: error: if is syntax"},
      {"(list 1", "1:1: error: this list is never closed"},
      {"(list 1]", "1:8: error: this closes nothing"},
      {"\"a\\", "1:1: error: this string is never closed"},
      {std::string(5000, '('), "error: this is nested too deeply"},
      {std::string(5000, '\''), "error: this is nested too deeply"},
  }));
  const Finished finished = reduce(program);
  CHECK_THAT(finished.errors, StartsWith("program.scm:") && Contains(message));
  CHECK(finished.output.empty());
  CHECK(finished.status == 70);
}

TEST_CASE_METHOD(Reducing, "a reduction that is endless or huge ends with a message") {
  const auto [program, message] = GENERATE(table<std::string, std::string>({
      {"((lambda (f) (f f)) (lambda (f) (f f)))", "never ends"},
      {"(let loop () (loop))", "never ends"},
      {"(let loop ((n 0)) (loop (+ n 1)))", "too many steps"},
      {"(let loop () (display 1) (loop))", "too many steps"},
      {"(let loop () (+ 1 (loop)))", "too deep"},
      {"(let loop ((x 1)) (loop (cons x x)))", "too large"},
      {"(let loop ((n 2)) (loop (* n n)))", "more than 64 bits"},
  }));
  const Finished finished = reduce(program);
  CHECK_THAT(finished.errors, StartsWith("program.scm:1:1: error:") && Contains(message));
  CHECK(finished.output.size() < 2'000'000);
  CHECK(finished.status == 70);
}

TEST_CASE_METHOD(Reducing, "a long reduction gives its result without all its steps") {
  CHECK_THAT(reduce("(let loop ((n 0)) (if (< n 5000) (loop (+ n 1)) n))").output,
             EndsWith("No more steps are shown.\n1 result:     5000\n"));
}

TEST_CASE_METHOD(Sandbox, "--reduce takes a file, standard input or one -e") {
  CHECK(run("graft --reduce -", "(import (scheme base)) (+ 1 2)").output ==
        run("graft --reduce -e '(+ 1 2)'").output);
  CHECK(run("graft --reduce missing.scm").status == 66);
  CHECK(run("graft --reduce .").status == 66);
  for (const std::string rest : {"", "-e 1 -e 2", "--eager -e 1", "-i a.scm", "a.scm b.scm"}) {
    CHECK(run("graft --reduce " + rest).status == 64);
  }
}

TEST_CASE_METHOD(Sandbox, ",reduce uses the latest definitions that it needs, and runs nothing") {
  const Finished finished = run("graft",
                                "(define (inc n) n) (define step 2) (define n (vector 1.5))\n"
                                "(define (inc n) (+ n step))\n,reduce (define step 3) (inc 1)\n"
                                "step\n,reduce (car n)\n,re\n");
  CHECK_THAT(finished.output, StartsWith("              define inc = λn. + n step\n") &&
                                  EndsWith("⇒ δ           4\n2\n"));
  CHECK_THAT(finished.errors, Contains("error: the only numbers") && StartsWith("<stdin>:1:") &&
                                  Contains("nothing has been interrupted"));
}

TEST_CASE_METHOD(Sandbox, "Ctrl-C ends a reduction, and the session goes on") {
  Terminal terminal(*this);
  terminal.await("> ");
  // It writes more than a terminal holds, so it cannot end before the key comes.
  terminal.send(",reduce (let loop () (+ 1 (loop)))\r");
  terminal.await("letrec");
  terminal.send("\x03");
  CHECK_THAT(terminal.await("Interrupted."), !Contains("No more steps"));
  terminal.await("> ");
  CHECK_THAT(terminal.enter("(+ 1 2)"), Contains("$1 = 3"));
}
