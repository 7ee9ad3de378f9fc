// --explore all and --schedule. scheme-tests/explore has the classic races.
#include <catch2/catch.hpp>
#include <set>
#include <sstream>

#include "tests/command/support.h"

namespace graft::test {
namespace {

using Catch::Contains;
using Catch::StartsWith;
using Lines = std::set<std::string>;

const std::string exhausted = "\nTried every schedule";

class Search : public Sandbox {
 public:
  Finished explore(const std::string& program, const std::string& options = "",
                   const std::string& input = "") const {
    write("a.scm", program);
    return run("graft --explore all " + options + " a.scm", input);
  }

  // The lines of standard output, of a search that must be complete and find no failure.
  Lines outputs(const std::string& program, const std::string& options = "",
                const std::string& input = "") const {
    const Finished finished = explore(program, options, input);
    CHECK_THAT(finished.output, Contains(exhausted));
    CHECK(finished.status == 0);
    Lines lines;
    std::istringstream report(finished.output);
    for (std::string line; std::getline(report, line);) {
      if (line.starts_with("  | ")) lines.insert(line.substr(4));
    }
    return lines;
  }
};

std::string token_after(const std::string& report, const std::string& lead) {
  const std::string option = "--schedule ";
  const std::size_t start = report.find(option, report.find(lead)) + option.size();
  return report.substr(start, report.find('\n', start) - start);
}

const std::string lost_update = R"((define n 0)
(define (count!) (set! n (+ n 1)))
(pcall list (count!) (count!))
(display n)
(assert (= n 2)))";

TEST_CASE_METHOD(Search,
                 "a failure is told line by line, with its races, and its token replays it") {
  const Finished finished = explore(lost_update);
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains(exhausted) && Contains("2 data races") &&
                                  Contains("  a.scm:2:18  writes (set! n (+ n 1))\n"
                                           "  a.scm:2:29  reads n\n"));
  const std::string token =
      token_after(finished.output, "The simplest failure found has 3 switches");
  CHECK_THAT(finished.output, Contains(token + R"(
  branch 1
    a.scm:2:29  reads n
  branch 2
    a.scm:2:29  reads n
    a.scm:2:18  writes (set! n (+ n 1))
  branch 1
    a.scm:2:18  writes (set! n (+ n 1))
  the main thread
)"));
  const Finished replay = run("graft --schedule " + token + " ./a.scm");
  CHECK(replay.output == "1");
  CHECK(replay.status == 70);

  write("a.scm", "\n" + lost_update);
  CHECK_THAT(run("graft --schedule " + token + " a.scm").errors, Contains("is not a token"));
}

TEST_CASE_METHOD(Search, "a race alone is no failure, and what is ordered is no race") {
  const Finished racy = explore("(define n 0) (pcall list (set! n 1) n)");
  CHECK(racy.status == 0);
  CHECK_THAT(racy.output, Contains("1 data race"));
  CHECK_THAT(explore(R"(
    (define n 0) (define sent (make-channel 1)) (define flag (box #f)) (define v (vector 0 0 0 0))
    (pcall list (begin (set! n 1) (channel-send sent 1)) (begin (channel-receive sent) n))
    (pcall list (begin (set! n 2) (set-box! flag #t)) (when (unbox flag) n))
    (pcall list (vector-fill! v 1 0 2) (vector-copy! v 2 #(2 2))))")
                 .output,
             !Contains("data race") && Contains(exhausted));
}

TEST_CASE_METHOD(Search, "every kind of shared object is watched") {
  const auto [made, change, look] = GENERATE(table<std::string, std::string, std::string>({
      {"(list 0 0)", "(set-cdr! x '())", "(length x)"},
      {"(list 0 0)", "(list-set! x 1 1)", "(apply + x)"},
      {"(list (cons 'a 0))", "(set-car! (car x) 'b)", "(assq 'b x)"},
      {"(list (vector 0))", "(vector-set! (car x) 0 1)", "(equal? x '(#(0)))"},
      {"(list 0 0)", "(set-car! (cdr x) 1)", "(map - x)"},
      {"(make-string 2 #\\a)", "(string-fill! x #\\b)", "(string-append x)"},
      {"(bytevector 0)", "(bytevector-u8-set! x 0 1)", "(bytevector-copy x)"},
      {"(make-parameter 0)", "(x 1)", "(x)"},
      {"(open-output-string)", "(write 1 x)", "(get-output-string x)"},
      {"(let ((n 0)) (lambda () (set! n (+ n 1)) n))", "(x)", "(min 2 (x))"},
      {"(bytevector 0)", "(read-bytevector! x (open-input-bytevector #u8(1)))",
       "(bytevector-u8-ref x 0)"},
      {"(string #\\1)", "(string-set! x 0 #\\2)", "(string->number x)"},
      {"(list '- 1)", "(set-car! x '+)", "(eval x)"},
      {"list", "(set! x vector)", "(x)"},
      {"0", "(eval '(set! x 1))", "(eval 'x)"},
  }));
  INFO(look);
  CHECK(outputs("(define x " + made + ") (write (pcall (lambda (a b) b) " + change + " " + look +
                "))")
            .size() == 2);
}

TEST_CASE_METHOD(Search, "a table reads its key") {
  CHECK(outputs(R"((import (scheme base) (scheme write) (srfi 69) (graft control))
                   (define table (alist->hash-table '(("a" . 1))))
                   (define key (string #\a))
                   (write (pcall (lambda (a b) b) (string-set! key 0 #\b) (hash-table-exists? table key))))") ==
        Lines{"#f", "#t"});
}

TEST_CASE_METHOD(Search, "fibers on two virtual processors race") {
  CHECK(explore(R"((import (scheme base) (graft vproc schedulers))
                   (define n 0)
                   (fork-n 2 2 (lambda (i) (set! n (+ n 1))))
                   (unless (= n 2) (error "lost")))")
            .output.find("error: lost") != std::string::npos);
}

TEST_CASE_METHOD(Search, "a thread may read the clock after another's sleep") {
  CHECK(outputs(R"((define expiry (+ (current-second) 1))
                   (define late (thread-fork (lambda () (> (current-second) expiry))))
                   (sleep 2)
                   (write (thread-join late)))") == Lines{"#f", "#t"});
}

TEST_CASE_METHOD(Search, "a file that the first run leaves behind hides no race") {
  CHECK(outputs(R"((when (file-exists? "lock") (delete-file "lock"))
                   (define (claim) (if (file-exists? "lock") 0 (begin (close-port (open-output-file "lock")) 1)))
                   (write (pcall + (claim) (claim))))") == Lines{"1", "2"});
}

TEST_CASE_METHOD(Search, "a race within a built-in procedure is owned up to") {
  CHECK_THAT(
      explore("(define v (vector 0 0)) (pcall list (vector-fill! v 1) (vector-ref v 0))").output,
      Contains("does not split"));
}

TEST_CASE_METHOD(Search,
                 "loops that wait with a timeout, or watch a mutex, are searched to the end") {
  const std::string start =
      "(import (scheme base) (scheme write) (srfi 18) (graft control) (only (graft threads) "
      "with-mutex))";
  CHECK(outputs(start + "(define t (thread-start! (make-thread list))) (do () ((thread-join! t 0.1 "
                        "#f))) (write 1)") == Lines{"1"});
  CHECK(outputs(start + R"((define lock (make-mutex)) (define n 0)
                           (pcall list (begin n (with-mutex lock n)) (begin (set! n 1) (do () ((symbol? (mutex-state lock))))))
                           (write 1))") == Lines{"1"});
}

TEST_CASE_METHOD(Search, "objects are followed when the collector moves them") {
  CHECK(outputs(R"((define x (vector 0))
                   (define (add!) (let ((n (vector-ref x 0))) (vector-set! x 0 (+ n 1))))
                   (pcall list (add!) (add!))
                   (write x))",
                "--gc-stress") == Lines{"#(1)", "#(2)"});
}

TEST_CASE_METHOD(Search, "a capture stops a sibling between any two of its writes") {
  const std::string stop = GENERATE("(race work list)", "(thread-kill (thread-fork work))",
                                    "(with-time-limit 100 work list)");
  CHECK(outputs("(define n 0) (define (work) (set! n 1) (set! n 2) (set! n 3))" + stop +
                "(write n)") == Lines{"0", "1", "2", "3"});
}

TEST_CASE_METHOD(Search, "what only a stopped sibling would have read is raced too") {
  CHECK(outputs(R"((define n 0)
    (write (list (pcall - (begin (set! n 3) 4)
                          (call/cc (lambda (k) (pcall - (set! n (+ 5 n)) (k n)))))
                 n)))")
            .contains("(4 8)"));
}

TEST_CASE_METHOD(Search, "the program may end before or after what other threads print") {
  CHECK(outputs(R"((display "a") (thread-fork (lambda () (display "b") (display "c"))))") ==
        Lines{"a", "ab", "abc"});
}

TEST_CASE_METHOD(Search, "each event that is ready is tried") {
  CHECK(outputs(R"((define (named name) (wrap-event (timeout-event 0) (lambda (ignored) name)))
                   (write (sync (named 'a) (receive-event (make-channel)) (named 'b) (named 'c))))") ==
        Lines{"a", "b", "c"});
}

TEST_CASE_METHOD(Search, "any thread may be late, unless the search is punctual") {
  const std::string program = R"(
    (define start (current-jiffy))
    (pcall list (begin (sleep 2) (display "a")) (begin (sleep 1) (display "b")))
    (assert (>= (- (current-jiffy) start) 2000000))
    (display (with-timeout 5 (lambda () (sleep 1) "!") (lambda (resume) "?"))))";
  CHECK(outputs(program) == Lines{"ab!", "ab?", "ba!", "ba?"});
  CHECK(outputs(program, "--punctual") == Lines{"ba!"});
}

TEST_CASE_METHOD(Search, "loops that wait are searched to the end") {
  const std::string wait =
      GENERATE("(do () (ready?))", "(do () (ready?) (thread-yield))",
               "(do () (ready?) (sleep 0.01))", "(do () ((with-mutex lock ready?)))");
  INFO(wait);
  const std::string start = "(define lock (mutex-make)) (define ready? #f)";
  CHECK(outputs(start + "(pcall list " + wait + " (with-mutex lock (set! ready? #t))) (write 1)") ==
        Lines{"1"});
  const Finished stuck = explore(start + "(pcall list " + wait + " (list))");
  CHECK(stuck.status == 1);
  CHECK_THAT(stuck.output, Contains("with a livelock") && Contains("branch 1 spins at a.scm:1:"));
}

TEST_CASE_METHOD(Search, "a loop that waits for the clock, or is dropped, is no livelock") {
  CHECK(outputs(R"((define end (+ (current-second) 30))
                   (pcall list (do () ((> (current-second) end))) (race list (lambda () (do () (#f)))))
                   (write 1))") == Lines{"1"});
}

TEST_CASE_METHOD(Search, "faults that leave the status at 0 are failures") {
  const auto [program, fault] = GENERATE(table<std::string, std::string>({
      {"(thread-fork (lambda () (car 1)))", "an error that ended a thread"},
      {"(guard (e (#t #f)) (channel-receive (make-channel)))", "a deadlock"},
      {"(define a (mutex-make)) (define b (mutex-make))"
       "(thread-fork (lambda () (with-mutex a (with-mutex b 1))))"
       "(thread-fork (lambda () (with-mutex b (with-mutex a 1))))",
       "a deadlock"},
  }));
  const Finished finished = explore(program);
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains(" with " + fault + "; replay"));
}

TEST_CASE_METHOD(Search, "a program that never ends is searched for as long as was asked") {
  const std::string start = R"((define n 0) (define turns 0)
    (define (work) (set! n (+ n 1)) (set! turns (+ turns 1)) (check) (set! n (- n 1)) (work)))";
  const Finished sound =
      explore(start + "(define (check) #t) (pcall list (work) (work))", "--explore-time 2");
  CHECK(sound.status == 0);
  CHECK_THAT(sound.output,
             Contains("had not ended at the limit") && Contains("Not every schedule"));
  CHECK(explore(start + "(define (check) (assert (= n 1))) (pcall list (work) (work))").status ==
        1);
  CHECK_THAT(explore("(do () (#f))", "--explore-time 0.2").output, Contains("no run has ended"));
}

TEST_CASE_METHOD(Search,
                 "a deep bug among a dozen threads is found, and its schedule made simple") {
  const Finished finished = explore(R"(
    (define lock (mutex-make))
    (define order '())
    (parallel-for 0 12 (lambda (i) (do ((n 0 (+ n 1))) ((= n 3))
                                     (with-mutex lock (set! order (cons i order))))))
    (assert (not (equal? (list (car order) (list-ref order 35)) '(0 11)))))");
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output, Contains("The simplest failure"));
}

TEST_CASE_METHOD(Search, "thousands of branches that share nothing have one schedule") {
  CHECK(outputs("(define (fib n) (if (< n 2) n (pcall + (fib (- n 1)) (fib (- n 2))))) (write (fib "
                "18))") == Lines{"2584"});
}

TEST_CASE_METHOD(Search, "nothing that a run does is left for the next") {
  const std::string mess =
      GENERATE("(close-port (current-error-port))", "(open-input-file \"a.scm\")",
               "(make-vector 20000000 0)", "(number->string (expt 7 500000))",
               "(eval '(define-library (new) (export)))");
  INFO(mess);
  CHECK(outputs("(define n 0) (define (work) (set! n (+ n 1)) (gensym))"
                "(pcall list (work) (work)) (write 0 (current-error-port))" +
                mess + "(write (list n (string-length (symbol->string (gensym)))))")
            .size() == 2);
}

TEST_CASE_METHOD(Search,
                 "every run reads the same input, and an input that is not read may be endless") {
  CHECK(outputs("(write (pcall list (read) (read)))", "", "1 2") == Lines{"(1 2)", "(2 1)"});
  CHECK_THAT(run("yes | graft --explore all -e '(pcall list (list) (list))'").output,
             Contains(exhausted));
  CHECK_THAT(run("graft --explore all -", "(pcall list (write 1) (write 2))").output,
             Contains("| 12\n") && Contains("| 21\n"));
}

TEST_CASE_METHOD(Search, "a program that depends on its earlier runs is not said to be searched") {
  const Finished finished = explore(R"(
    (define n 0)
    (if (file-exists? "seen")
        (delete-file "seen")
        (begin (close-port (open-output-file "seen"))
               (pcall list (display 1) (display 2))))
    )",
                                    "--explore-time 0.5");
  CHECK_THAT(finished.output, Contains("did not always do the same"));
}

TEST_CASE_METHOD(Search, "--explore N gives up a run that does not end") {
  const Finished finished = run(R"(graft --explore 6 --explore-time 0.3 -e '
    (define ready? #f)
    (thread-fork (lambda () (set! ready? #t)))
    (thread-yield)
    (unless ready? (do () (#f)))')");
  CHECK(finished.status == 1);
  CHECK_THAT(finished.output,
             StartsWith("6 runs, 2 outcomes") && Contains("had not ended at the limit"));
}

}  // namespace
}  // namespace graft::test
