"""A full disk, a closed pipe and a killed parent."""

import errno
import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import reliexam

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="these use Linux's devices and signals"),
]

# A parent that keeps two workers on a task that never ends. Each prints its process id.
BATCH = """
from pathlib import Path
from reliexam.batch.jobs import SheetBuilder, Job, Options
from reliexam.batch.pool import running
SheetBuilder.run = lambda self, job: spin()
with running(SheetBuilder(Options(Path())), [Job(Path(), "a"), Job(Path(), "b")], 2) as outcomes:
    list(outcomes)
"""
SERVER = """
import asyncio
from reliexam.web.workers import Workers
asyncio.run(Workers(2, spin).start())
"""
SPIN = """
import os, time
def spin():
    os.write(1, b"%d\\n" % os.getpid())
    while True:
        time.sleep(1)
"""


def run(arguments, stdout):
    command = [sys.executable, "-m", "reliexam", *arguments]
    return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, check=False)


@pytest.mark.parametrize("arguments", [["new"], ["--help"]])
def test_a_full_disk_gets_one_plain_line(arguments):
    with open("/dev/full", "w") as full:
        done = run(arguments, full)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "free some space" in done.stderr


def test_a_closed_pipe_gets_one_plain_line():
    reading, writing = os.pipe()
    os.close(reading)
    done = run(["new"], writing)
    os.close(writing)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "closed the pipe" in done.stderr


def test_a_full_temporary_folder_is_no_internal_error(tmp_path, problems, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("reliexam.render.formats.pdf.compile_latex", full)
    with pytest.raises(reliexam.InputError, match="free some space"):
        reliexam.build(problems / "starter.yaml", tmp_path, engine="latex")


@pytest.mark.parametrize("program", [BATCH, SERVER], ids=["build", "serve"])
def test_workers_end_when_their_parent_is_killed(write, program):
    script = write("parent.py", SPIN + "if __name__ == '__main__':" + program.replace("\n", "\n    "))
    environment = os.environ | {"PYTHONPATH": str(Path(reliexam.__file__).parent.parent)}
    with subprocess.Popen([sys.executable, script], stdout=subprocess.PIPE, env=environment) as parent:
        workers = [int(parent.stdout.readline()) for _ in range(2)]
        parent.kill()
        # The pipe ends when the last process that holds it does.
        ended = select.select([parent.stdout], [], [], 120)[0] and not parent.stdout.read()
        for worker in () if ended else workers:
            os.kill(worker, signal.SIGKILL)
    assert ended
