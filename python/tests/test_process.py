"""Threads, signals, forks, imports and output. A case that could hang has a process of its own."""

import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import forestcut

PRELUDE = """
import os, signal, sys, threading, time
import forestcut, numpy as np
# A shell's background job starts with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
RING = np.array([(i, (i + 1) % 300) for i in range(300)])
"""

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork, signals and named pipes")


def run(script, folder):
    command = [sys.executable, "-c", PRELUDE + script]
    done = subprocess.run(
        command, cwd=folder, capture_output=True, text=True, timeout=120, check=False
    )
    assert done.returncode == 0, done.stderr
    return done


@posix
def test_the_gil_is_released_and_ctrl_c_does_not_wait_for_the_work(tmp_path):
    # Reading a pipe that stays open and empty never ends, and cannot be cancelled.
    script = """
os.mkfifo("pipe")
def interrupt():
    os.open("pipe", os.O_WRONLY)
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    forestcut.index("pipe")
except KeyboardInterrupt:
    print(forestcut.index(RING).n)
"""
    assert run(script, tmp_path).stdout == "300\n"


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="counts threads in /proc")
def test_progress_is_shown_and_ctrl_c_ends_the_work(tmp_path):
    script = """
class Terminal:
    def isatty(self): return True
    def flush(self): pass
    def write(self, text):
        if "sketching: " in text:
            os.kill(os.getpid(), signal.SIGINT)
threads = len(os.listdir("/proc/self/task"))
sys.stderr = Terminal()
try:
    forestcut.attack(RING, 300, "fast-greedy", eps=0.001, progress=True)
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > threads:
        time.sleep(0.01)
    print("ended")
"""
    assert run(script, tmp_path).stdout == "ended\n"


@posix
def test_a_forked_child_can_work_and_send_back_its_result(tmp_path):
    script = """
import multiprocessing
def work(engine):
    return forestcut.attack(RING, 3, engine=engine), forestcut.centrality(RING.astype(str))
expected = [work("dense"), work("sparse")]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(work, ["dense", "sparse"]) == expected)
"""
    assert run(script, tmp_path).stdout == "True\n"


def test_it_is_silent_and_imports_only_numpy(tmp_path):
    script = """
np.savetxt("ring.txt", RING, fmt="%d")
assert repr(forestcut.attack("ring.txt", 2)) == repr(forestcut.attack(RING, 2))
assert not {"igraph", "networkx", "pandas", "scipy"} & set(sys.modules)
"""
    done = run(script, tmp_path)
    assert (done.stdout, done.stderr) == ("", "")


def test_progress_says_how_a_file_was_read(tmp_path, capsys):
    path = tmp_path / "graph.txt"
    path.write_text("1 2 5\n2 3 7\n")
    forestcut.index(path, progress=True)
    output = capsys.readouterr()
    assert "weight=True reads weights" in output.err
    assert output.out == ""


def test_no_result_depends_on_the_threads():
    graph = nx.gnm_random_graph(300, 900, 1)
    one, three = (forestcut.attack(graph, 4, "fast-greedy", threads=own) for own in (1, 3))
    assert one == three
