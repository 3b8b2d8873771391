"""The command that comes with the package, against the binary."""

import contextlib
import os
import signal
import subprocess
import sys
import time

import pytest
from test_command import BINARY

PACKAGED = [sys.executable, "-m", "forestcut", "--offline"]

SPEC = """
[[experiment]]
datasets = "karate-club"
strategies = ["greedy", "random"]
k = "1..3"
"""

SLEEPER = """
[[strategy]]
name = "sleeper"
command = ["sh", "-c", "echo $$ > pid.tmp && mv pid.tmp pid && exec sleep 600"]
writes = ["pid", "pid.tmp"]

[[experiment]]
datasets = "karate-club"
strategies = "sleeper"
k = 1
"""


def run(program, *arguments, folder):
    words = [*program, *arguments]
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_workers_give_the_binary_s_results(tmp_path):
    (tmp_path / "s.toml").write_text(SPEC)
    for out, program in [("a", PACKAGED), ("b", [BINARY, "--offline"])]:
        done = run(program, "run", "s.toml", "--out", out, folder=tmp_path)
        assert done.returncode == 0, done.stderr
    edges = [(tmp_path / out / "results/s/edges.csv").read_text() for out in "ab"]
    assert edges[0] == edges[1]
    assert len(edges[0].splitlines()) == 7


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["attack", "karate-club", "-k0"], 2),
        (["atack"], 2),
        (["--version"], 0),
        (["datasets", "fetch", "Dolphins", "--cache", "empty"], 1),
    ],
)
def test_exit_codes_and_words_are_the_binary_s(tmp_path, arguments, code):
    ours = run(PACKAGED, *arguments, folder=tmp_path)
    theirs = run([BINARY, "--offline"], *arguments, folder=tmp_path)
    assert (ours.returncode, ours.stdout, ours.stderr) == (code, theirs.stdout, theirs.stderr)


def test_the_command_does_not_import_numpy():
    script = "import sys, forestcut.__main__; assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="looks for a process in /proc")
def test_ctrl_c_ends_the_run_and_what_it_started(tmp_path):
    (tmp_path / "s.toml").write_text(SLEEPER)
    with subprocess.Popen(
        [*PACKAGED, "run", "s.toml", "--allow-commands"],
        cwd=tmp_path,
        # A shell's background job starts with Ctrl-C ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # noqa: PLW1509
    ) as process:
        try:
            wait_until((tmp_path / "pid").exists)
            process.send_signal(signal.SIGINT)
            assert process.wait(120) == -signal.SIGINT
        finally:
            process.kill()
    sleeper = int((tmp_path / "pid").read_text())
    wait_until(lambda: not os.path.exists(f"/proc/{sleeper}"))


@pytest.mark.skipif(sys.platform != "linux", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_a_log_gets_a_line_for_each_cell(tmp_path):
    (tmp_path / "s.toml").write_text(SPEC)
    log = run(PACKAGED, "run", "s.toml", folder=tmp_path).stderr
    assert "[2/2] karate-club random" in log

    screen, terminal = os.openpty()
    words = [*PACKAGED, "run", "s.toml", "--force"]
    environment = {**os.environ, "TERM": "xterm"}
    shown = b""
    with subprocess.Popen(words, cwd=tmp_path, stderr=terminal, env=environment):
        os.close(terminal)
        # Reading fails once the command has closed its end.
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert b"/2 cells" in shown
    assert b"2 cells computed" in shown
    assert b"[2/2]" not in shown
