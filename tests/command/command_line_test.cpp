#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>

#include "tests/command/support.h"

using Catch::Contains;
using Catch::StartsWith;
using graft::test::Finished;
using graft::test::Sandbox;
using graft::test::Terminal;

TEST_CASE_METHOD(Sandbox, "-e and -p run in order, before the script") {
  write("a.scm", "(display x)");
  CHECK(run("graft -e '(define x 1)' -p '(values x \"b\")' -p '(set! x 2)' a.scm").output ==
        "1\n\"b\"\n2");
}

TEST_CASE_METHOD(Sandbox, "a script gets its arguments and gives its status") {
  write("-a b", "#!/usr/bin/env graft\n(write (cdr (command-line))) (exit 3)");
  const Finished direct = run("chmod +x ./-a*; './-a b' --help é");
  CHECK(direct.output == R"(("--help" "é"))");
  CHECK(direct.status == 3);
  CHECK(run("graft -- '-a b' --").output == R"(("--"))");
  CHECK(run("graft - x", "(write (command-line)) 1").output == R"(("-" "x"))");
}

TEST_CASE_METHOD(Sandbox, "a usage error names the option") {
  const auto [arguments, message] = GENERATE(table<std::string, std::string>({
      {"--wrokers 2", "unknown option --wrokers (did you mean --workers?)"},
      {"-eager", "unknown option -eager (did you mean --eager?)"},
      {"--workers 0", "--workers expects a whole number from 1"},
      {"--workers=2x", "--workers expects"},
      {"--seed -1", "--seed expects"},
      {"--seed 99999999999999999999", "--seed expects"},
      {"--max-memory lots", "--max-memory expects a size"},
      {"--max-memory 1e30G", "--max-memory expects a size"},
      {"--max-stack 5", "--max-stack expects at least"},
      {"--encoding klingon", "--encoding expects"},
      {"--eager=yes", "--eager takes no argument"},
      {"-I", "-I needs an argument"},
      {"-r", "-r needs a FILE"},
      {"--explore 5", "--explore needs a FILE"},
      {"--explore some", "--explore expects all, or a number of seeds"},
      {"--explore all --explore-time 0", "--explore-time expects a number of seconds"},
      {"--explore-time 1 -e 1", "--explore-time needs --explore"},
      {"--punctual -e 1", "--punctual needs --explore all"},
      {"--schedule abc", "--schedule needs a FILE"},
      {"--schedule abc -e 1", "--schedule: abc is not a token"},
      {"--schedule abc --seed 1 -e 1", "--schedule cannot go with --seed"},
      {"--trace mine.scm", "--trace expects a file to write"},
  }));
  const Finished finished = run("graft " + arguments);
  CHECK(finished.status == 64);
  CHECK_THAT(finished.errors, StartsWith("graft: " + message));
}

TEST_CASE_METHOD(Sandbox, "each kind of failure has its status") {
  CHECK(run("graft none.scm").errors == "graft: cannot read none.scm: No such file or directory\n");
  CHECK(run("graft none.scm").status == 66);
  CHECK(run("graft .").status == 66);
  CHECK(run("graft -e '(car 1)'").status == 70);
  CHECK(run("graft -p 1 >/dev/full").status == 70);
  CHECK(run("graft --trace none/t.json -e 1").status == 73);
  CHECK(run("graft -e '(do () (#f) (display 1))' | head -c 1").errors.empty());
}

TEST_CASE_METHOD(Sandbox, "the last of a repeated option wins") {
  CHECK_THAT(run("graft --max-stack 9M --max-stack=3MiB -e '(let f () (+ 1 (f)))'").errors,
             Contains("3 MB"));
}

TEST_CASE_METHOD(Sandbox, "libraries are looked for in order") {
  write("script/a.scm", "(import (which)) (display which)");
  const std::string places[] = {"first", "script", "variable", "late"};
  for (const std::string& place : places) {
    write(place + "/which.sld",
          "(define-library (which) (export which display) (import (scheme base) (scheme write))"
          "  (begin (define which '" +
              place + ")))");
  }
  for (const std::string& place : places) {
    CHECK(run("GRAFT_LIBRARY_PATH=none::variable graft -A late -Ifirst script/a.scm; rm " + place +
              "/which.sld")
              .output == place);
  }
}

TEST_CASE_METHOD(Sandbox, "options that say how to read source") {
  write("old.scm", "(DISPLAY (COND-EXPAND (mine \"caf\xe9\")))");
  CHECK(run("graft --fold-case --encoding latin1 -D mine old.scm").output == "café");
}

TEST_CASE_METHOD(Sandbox, "-r calls main") {
  write("a.scm",
        "(import (scheme base) (scheme write))"
        "(define (main arguments) (write arguments) (call/cc (lambda (k) (k 5))))");
  const Finished finished = run("graft -r a.scm x");
  CHECK(finished.output == R"(("a.scm" "x"))");
  CHECK(finished.status == 5);
  CHECK(run("graft -r -", "(define (main arguments) 'done)").status == 70);
  CHECK_THAT(run("graft -r -", "1").errors, Contains("does not define main"));
}

TEST_CASE_METHOD(Sandbox, "-V can be read, and agrees with (features)") {
  write("check.scm", R"(
    (read-line)
    (define properties (let more () (let ((x (read))) (if (eof-object? x) '() (cons x (more))))))
    (write (list (equal? (cdr (assq 'scheme.features properties)) (features))
                 (cadr (assq 'scheme.srfi properties))
                 (cadr (assq 'scheme.path properties)))))");
  CHECK(run("graft -I 'a\"b' -V | graft check.scm").output == R"((#t 1 "a\"b"))");
}

TEST_CASE_METHOD(Sandbox, "the manuals mention every option and command") {
  const auto missing = [&](const std::string& names, const std::string& manual) {
    return run("set -e; names=$(" + names + "); for name in $names; do sed 's/\\\\-/-/g' '" +
               GRAFT_DOCS "/" + manual + "' | grep -qwe \"$name\" || echo \"$name\"; done; echo ok")
        .output;
  };
  const std::string options = "graft --help | grep -oE '^  -[-a-zA-Z]+'";
  const std::string commands = "echo ,help | graft | grep -oE '^,[a-z]+'";
  CHECK(missing(options, "command-line.md") == "ok\n");
  CHECK(missing(options, "graft.1") == "ok\n");
  CHECK(missing(commands, "repl.md") == "ok\n");
  CHECK(missing(commands, "graft.1") == "ok\n");
}

TEST_CASE_METHOD(Sandbox, "a signal ends a script, with its output flushed") {
  write("a.scm", R"((display "kept" (open-output-file "log")) (display "ready\n") (let f () (f)))");
  const int number = GENERATE(SIGINT, SIGTERM, SIGHUP);
  Terminal terminal(*this, "exec graft a.scm");
  terminal.await("ready");
  terminal.signal(number);
  CHECK(terminal.status() == 128 + number);
  CHECK(read("log") == "kept");
}

TEST_CASE_METHOD(Sandbox, "--explore finds a lost update, and its seed replays it") {
  write("race.scm", R"(
    (define total (read))
    (define (slowly x) (do ((i 0 (+ i 1))) ((= i 3) x)))
    (define (deposit) (set! total (+ (slowly total) 1)))
    (pcall list (deposit) (deposit))
    (display total)
    (exit (= total 12)))");
  const Finished finished = run("graft --eager --explore 100 race.scm", "10");
  CHECK(finished.status == 1);
  REQUIRE_THAT(finished.output,
               StartsWith("100 runs, 2 outcomes\n") && Contains("| 11\n") && Contains("| 12\n"));
  const std::string lead = "exit status 1; replay with --seed ";
  const int seed = std::stoi(finished.output.substr(finished.output.find(lead) + lead.size()));
  CHECK(run("graft --eager --seed " + std::to_string(seed) + " race.scm", "10").output == "11");
}

TEST_CASE_METHOD(Sandbox, "a terminal that takes no more output holds no worker") {
  const bool is_stopped = GENERATE(false, true);
  write("a.scm", R"(
    (read-line)
    (pcall list (do ((i 0 (+ i 1))) ((= i 300)) (display (make-string 1000 #\x)) (newline))
                (begin (sleep 0.1) (open-output-file "sibling-ran")))
    (display "done"))");
  Terminal terminal(*this, "exec graft --workers 1 a.scm");
  const std::string control_s = "\x13";
  const std::string control_q = "\x11";
  terminal.send((is_stopped ? control_s : "") + "\n");
  CHECK(run("timeout 30 sh -c 'until [ -e sibling-ran ]; do sleep 0.01; done'").status == 0);
  terminal.send(control_q);
  CHECK(std::ranges::count(terminal.await("done"), 'x') == 300'000);
  CHECK(terminal.status() == 0);
}

TEST_CASE_METHOD(Sandbox, "--explore of a sound program") {
  const Finished finished = run("yes | graft --seed 7 --explore 3 -p '(read)'");
  CHECK(finished.output == "3 runs, 1 outcome\n\n3 runs; replay with --seed 7\n  | y\n");
  CHECK(finished.status == 0);
}

TEST_CASE_METHOD(Sandbox, "measurements are reported however the program ends") {
  write("a.scm", R"(
    (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
    (spawn (lambda (c) (c (lambda (k) (k 1)))))
    (pcall + (fib 30) (fib 30))
    (exit 3))");
  const Finished finished = run("graft --profile --folded-stacks f --trace t --stats a.scm");
  CHECK(finished.status == 3);
  CHECK(finished.output.empty());
  CHECK_THAT(finished.errors, Contains("fib") && Contains("a.scm:2") && Contains("grafts"));
  CHECK_THAT(read("f"), Contains("fib"));
  CHECK_THAT(read("t"), Contains("traceEvents") && Contains("capture"));
}
