#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>
#include <sstream>

#include "tests/command/support.h"

using Catch::Contains;
using graft::test::Finished;
using graft::test::Sandbox;
using graft::test::Terminal;

namespace {

constexpr const char* up = "\x1b[A";
constexpr const char* control_c = "\x03";
constexpr const char* control_d = "\x04";

struct AtPrompt : Sandbox, Terminal {
  AtPrompt() : Terminal(static_cast<const Sandbox&>(*this)) { await("> "); }

  // Ends a line of an unfinished form, and waits as a typist would.
  void type_line(const std::string& keys) {
    send(keys + "\r");
    await("\n  ");
  }

  [[nodiscard]] std::string history() const { return read(".local/state/graft/history"); }
};

}  // namespace

TEST_CASE_METHOD(Sandbox, "piped input gives values alone, and goes on after an error") {
  const Finished finished = run("graft",
                                "(define x 2)\n\n(+ x\n 1) (values 'a \"b\")\n(car x)\n"
                                "(display $1) (display $2)\nx");
  CHECK(finished.output == "3\na\n\"b\"\n3a\n2\n");
  CHECK_THAT(finished.errors, Contains("<stdin>:5:1: error: car") && !Contains("\x1b"));
  CHECK(finished.status == 0);
}

TEST_CASE_METHOD(Sandbox, "piped input is divided as the reader would divide it") {
  CHECK(run("graft",
            "\xef\xbb\xbf#!/usr/bin/env graft\r\n#\\( \"(\r\n\" '|)| #| ( #| |# |#\n"
            "#;(a\n) #(1) #u8(2) '#0=(3) ; \xe9 (\n'\nq #!fold-case 'UP")
            .output == "#\\(\n\"(\\n\"\n|)|\n#(1)\n#u8(2)\n(3)\nq\nup\n");
  CHECK_THAT(run("graft", "1\n(list 1\n").errors, Contains("<stdin>:2:1: error"));
  CHECK(run("graft", ") (list #\\bogus\n(exit 1))\n2").output == "2\n");
}

TEST_CASE_METHOD(Sandbox, "a program at a piped REPL reads what follows it") {
  CHECK(run("graft", "(read) (a b)\n(read-line)\nsome text\n(read-char)x 1").output ==
        "(a b)\n\"some text\"\n#\\x\n1\n");
}

TEST_CASE_METHOD(Sandbox, "the REPL survives its limits") {
  CHECK(run("graft --max-stack 8M", "(define x 1) (let f () (+ 1 (f))) x").output == "1\n");
}

TEST_CASE_METHOD(Sandbox, "-i keeps what a script defined before it failed") {
  write("a.scm", "(import (scheme base)) (define x 7) (car x)");
  CHECK_THAT(run("graft -i a.scm", "x\n").output, Contains("> $1 = 7\n> "));
}

TEST_CASE_METHOD(Sandbox, "commands") {
  write("a b.scm", "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))");
  const auto [input, shown] = GENERATE(table<std::string, std::string>({
      {",doc vector-ref", "(vector-ref vector k)\n  Returns"},
      {",apropos SPAWN", "(spawn/one-shot"},
      {"(define my-own 1)\n,apropos my-o", "my-own\n"},
      {",expand (when a\n b)", "(if a"},
      {"(define time 0)\n,time (+ 1 2)", "3\n"},
      {",time 1", " ms elapsed"},
      {",load \"a b.scm\"\n,trace fact\n(fact 1)\n,untrace\n(fact 3)",
       "(fact 1)\n| (fact 0)\n| => 1\n=> 1\n1\n6\n"},
      {"(define (f) (+ 1 (car 0)))\n(f)\n,bt", "in f"},
      {",tree (spawn (lambda (c) (+ 1 (c values))))", "<stdin>:1"},
      {",threads", "no threads"},
  }));
  CHECK_THAT(run("graft", input).output, Contains(shown));
}

TEST_CASE_METHOD(Sandbox, "a faulty command is explained") {
  const auto [input, shown] = GENERATE(table<std::string, std::string>({
      {",hlep", "did you mean ,help?"},
      {",tr", ",tr could be ,trace or ,tree"},
      {",doc", ",doc expects NAME"},
      {",doc vector-rfe", "did you mean vector-ref?"},
      {",resume", "nothing has been interrupted"},
      {",trace nothing-here", "nothing-here"},
      {"(define x 1)\n,trace x", "only a procedure"},
      {",load none.scm", "cannot read none.scm"},
  }));
  const Finished finished = run("graft", input + "\n'alive");
  CHECK_THAT(finished.errors, Contains(shown));
  CHECK(finished.output == "alive\n");
}

TEST_CASE_METHOD(AtPrompt, "results are named and pretty-printed") {
  CHECK_THAT(enter("(+ 1 2)"), Contains("$1 = 3\n"));
  CHECK_THAT(enter("(begin (display 'a) (* $1 2))"), Contains("a\n$2 = 6\n"));
  CHECK_THAT(enter("(make-list 2 (make-string 40 #\\x))"), Contains("xx\"\n      \"xx"));
  send(control_d);
  CHECK(status() == 0);
  CHECK(is_cooked());
}

TEST_CASE_METHOD(AtPrompt, "a huge result is cut short, and kept whole") {
  enter("(define (nest n wrap) (do ((n n (- n 1)) (x '() (wrap x))) ((= n 0) x)))");
  for (const char* huge : {"(make-list 200000 1)", "(make-vector 200000 0)", "(nest 200000 list)",
                           "(nest 100 (lambda (x) (cons x x)))", "(list (expt 2 1000000))",
                           "(make-string 200000 #\\a)", "(make-bytevector 200000)"}) {
    const std::string shown = enter(huge);
    CHECK_THAT(shown, Contains("Too long to show: (pretty-print $"));
    CHECK(shown.size() < 500);
  }
  CHECK_THAT(enter("(length $1)"), Contains("= 200000\n"));
  CHECK_THAT(enter("'#0=(1 . #0#)"), Contains("= #0=(1 . #0#)\n") && !Contains("Too long"));
  CHECK(run("graft -i", "(make-list 200000 1)").output.size() > 400'000);
}

TEST_CASE_METHOD(AtPrompt, "an answer that is typed ends the line of its question") {
  send("(begin (display 'name?) (read-line))\r");
  await("\x1b[?2004l");
  await("name?");
  send("Ada\n");
  CHECK(await("$1") == "Ada\n$1");
}

TEST_CASE_METHOD(AtPrompt, "a deep tree fits the terminal") {
  enter("(define (nest n c) (if (= n 0) (c values) (pcall list (sleep 60) (nest (- n 1) c))))");
  enter("(spawn (lambda (c) (nest 30 c)))");
  std::istringstream drawing(enter(",tree $1"));
  CHECK_THAT(drawing.str(), Contains("see [2]") && Contains("\n[2]\n") && Contains("awaits"));
  for (std::string line; std::getline(drawing, line);) {
    CHECK(std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; }) <= 80);
  }
}

TEST_CASE_METHOD(AtPrompt, "a form of several lines is indented, recalled and edited whole") {
  type_line("(let ((x 1))");
  type_line("(+ x");
  CHECK_THAT(enter("2))"), Contains("$1 = 3"));
  CHECK(history() == "(let ((x 1))\n\t    (+ x\n\t       2))\n");
  // Recall it, and go up from its last line to the end of the one before.
  send(std::string(up) + up + " 10\r");
  CHECK_THAT(await("\n\x1b[?2004h> "), Contains("$2 = 13"));

  Terminal later(*this, "exec graft");
  later.await("> ");
  later.send(std::string(up) + "\r");
  CHECK_THAT(later.await("\n\x1b[?2004h> "), Contains("$1 = 13"));
}

TEST_CASE_METHOD(Sandbox, "history is kept under XDG_STATE_HOME, or done without") {
  const std::string state = GENERATE("$HOME/state", "/dev/null/state");
  Terminal terminal(*this, "XDG_STATE_HOME=" + state + " exec graft");
  terminal.await("> ");
  CHECK_THAT(terminal.enter("'kept"), Contains("$1 = kept"));
  CHECK(read("state/graft/history") == (state[0] == '$' ? "'kept\n" : ""));
}

TEST_CASE_METHOD(AtPrompt, "a closing parenthesis shows its partner") {
  const std::string inner = R"-((f #\( ")"))-";
  send("(list 'some-long-symbol " + inner);
  await(inner);
  // The cursor goes back, and then forwards again.
  CHECK(await("\x1b[C") == std::string(inner.size(), '\b') + "\x1b[C");
}

TEST_CASE_METHOD(AtPrompt, "Tab completes names, libraries, commands and files") {
  write("some-file.scm", "(define a-long-name 5)");
  enter(",loa\tsome-f\t");
  CHECK_THAT(enter("a-long\t"), Contains("$1 = 5"));
  enter("(import (scheme cx\t)");
  CHECK_THAT(history(), Contains("(import (scheme cxr))"));
  send("(vector-fi\t");
  await("vector-fill!");
  send("-no-such-name\t");
  CHECK(await("\a") == "-no-such-name\a");
}

TEST_CASE_METHOD(AtPrompt, "pasted text is taken as it is") {
  const std::string text = "(define (f)\n\t\"a\n b\")\n(string-length (f))";
  send(GENERATE(true, false) ? "\x1b[200~" + text + "\x1b[201~\r" : text + "\r");
  await("$1 = 4");
  CHECK_THAT(history(), Contains("(define (f)\n\t\t\"a\n\t b\")\n"));
}

TEST_CASE_METHOD(AtPrompt, "Ctrl-C keeps a parallel computation, to be shown and resumed") {
  enter("(define go #f)");
  enter("(define (spin n) (printf \"<~a>~%\" n) (let wait () (if go n (wait))))");
  send("(pcall + (spin 1) (spin 2))\r");
  await(">\n");
  await(">\n");
  send(control_c);
  CHECK_THAT(await("h> "), Contains("Interrupted"));
  CHECK_THAT(enter(",tree"), Contains("pcall") && Contains("<repl>:2"));
  enter("(set! go #t)");
  CHECK_THAT(enter(",resume"), Contains("$2 = 3"));
}

TEST_CASE_METHOD(AtPrompt, "Ctrl-C stops a wait, and drops an unfinished entry") {
  send("(begin (display 'asking) (newline) (read-line))\r");
  await("asking\n");
  send(control_c);
  CHECK_THAT(await("h> "), Contains("Interrupted"));
  type_line("(list 1");
  send(control_c);
  await("h> ");
  send(",resume\r");
  await("\x1b[?2004l");
  send("answer\n");
  await("$2 = \"answer\"");
}

// load holds its worker until the pipe is written to, so it stands for any work that cannot stop.
TEST_CASE_METHOD(AtPrompt, "the prompt does not wait for a computation that is slow to stop") {
  REQUIRE(run("mkfifo pipe").status == 0);
  enter("(define go #f)");
  send("(begin (load \"pipe\") (let wait () (if go 'resumed (wait))))\r");
  {
    const std::ofstream writer(directory() / "pipe");
    send(control_c);
    CHECK_THAT(await("h> "), Contains("kept as $1"));
  }
  CHECK_THAT(enter("(begin (set! go #t) (subcontinuation? $1))"), Contains("$2 = #t"));
  CHECK_THAT(enter(",resume"), Contains("$3 = resumed"));
}

TEST_CASE_METHOD(AtPrompt, "the end of a line that was typed for read is not kept") {
  send("(begin (display 'asking) (newline) (read))\r");
  await("asking\n");
  send("datum\n");
  await("h> ");
  CHECK_THAT(enter("(char-ready?)"), Contains("$2 = #f"));
}

TEST_CASE_METHOD(AtPrompt, "a read of endless input can be interrupted and resumed") {
  enter("(define zeros (open-input-file \"/dev/zero\"))");
  send("(begin (display 'on) (newline) (read-line zeros))\r");
  await("on\n");
  send(control_c);
  await("h> ");
  enter("(close-port zeros)");
  CHECK_THAT(enter(",resume"), Contains("closed"));
}

TEST_CASE_METHOD(AtPrompt, "threads run while the prompt waits, and may end the program") {
  enter("(define (await-file name) (unless (file-exists? name) (sleep 0.01) (await-file name)))");
  enter("(thread-fork (lambda () (await-file \"go\") (display 'bye) (exit 9)))");
  CHECK_THAT(enter(",threads"), Contains("thread") && !Contains("no threads"));
  write("go", "");
  await("bye");
  CHECK(status() == 9);
  CHECK(is_cooked());
}

TEST_CASE_METHOD(AtPrompt, "what a thread prints goes above the entry that is being edited") {
  enter("(define (await-file name) (unless (file-exists? name) (sleep 0.01) (await-file name)))");
  const std::string port = GENERATE("(current-output-port)", "(current-error-port)");
  enter("(thread-fork (lambda () (await-file \"go\") (display \"tick\\n\" " + port + ")))");
  send("(+ 1 2");
  await("(+ 1 2");
  write("go", "");
  CHECK(await("(+ 1 2") == "\x1b[Ktick\n> (+ 1 2");
  CHECK_THAT(enter(")"), Contains("$2 = 3"));
}

TEST_CASE_METHOD(AtPrompt, "a signal at the prompt leaves the terminal in order") {
  CHECK_FALSE(is_cooked());
  signal(SIGTERM);
  CHECK(status() == 128 + SIGTERM);
  CHECK(is_cooked());
}

TEST_CASE_METHOD(Sandbox, "typing is echoed after the REPL has been in the background") {
  Terminal terminal(*this, "PS1='sh% ' exec bash --norc -i");
  terminal.await("sh% ");
  terminal.send("graft\r");
  terminal.await("h> ");
  terminal.send("\x1a");
  terminal.await("sh% ");
  // The shell is at its own prompt, with echo off, when graft goes on.
  terminal.send("job=$(jobs -p); (sleep 0.1; kill -CONT $job; sleep 0.1; echo woken$?) &\r");
  terminal.await("woken0");
  terminal.send("fg %1\r");
  terminal.await("> ");
  terminal.send("(+ 11 22)\r");
  CHECK_THAT(terminal.await("$1 = 33"), Contains("(+ 11 22)"));
}

TEST_CASE_METHOD(Sandbox, "errors are coloured only where that is welcome") {
  const std::string setting = GENERATE("", "NO_COLOR=1", "TERM=dumb");
  Terminal terminal(*this, setting + " exec graft -e '(car 1)'");
  CHECK((terminal.await("^~~").find('\x1b') != std::string::npos) == setting.empty());
}

TEST_CASE_METHOD(Sandbox, "Emacs and dumb terminals get a prompt and no escape sequences") {
  const std::string setting = GENERATE("TERM=dumb", "INSIDE_EMACS=28.2,comint NO_COLOR=1");
  Terminal terminal(*this, "stty -echo; " + setting + " exec graft");
  CHECK_THAT(terminal.await("\n> "), !Contains("\x1b"));
  terminal.send("(+ 1\n2)\n");
  CHECK(terminal.await("> ") == "$1 = 3\n> ");
  terminal.send("; A region.\n(define x 4)\n\nx\n(- x)\n");
  CHECK(terminal.await("> ") == "$2 = 4\n$3 = -4\n> ");
  terminal.send("(begin (display 'on) (newline) (let f () (f)))\n");
  terminal.await("on\n");
  terminal.send(control_c);
  CHECK_THAT(terminal.await("\n> "), Contains("Interrupted"));
  terminal.send(control_d);
  CHECK(terminal.status() == 0);
}
