"""`orple submit`, against a real Slurm where one can run."""

import fcntl
import os
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from conftest import ORPLE
from support.desktop import wait_for
from support.jobs import AWKWARD, BEACH, contents, make_folders, save_pictures
from support.slurm import Slurm, why_not


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    if reason := why_not():
        pytest.skip(reason)
    if b"__asan_init" in Path(ORPLE).read_bytes():
        pytest.skip("the other tests run the same code under the sanitizers, with no queue")
    cluster = Slurm(tmp_path_factory.mktemp("slurm"))
    try:
        cluster.await_node()
        yield cluster
    finally:
        cluster.close()


@contextmanager
def full_pipe(name):
    """As a task's log, it holds the task at its first warning."""
    os.mkfifo(name)
    pipe = os.open(name, os.O_RDWR)
    os.write(pipe, bytes(fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)))
    yield
    os.unlink(name)
    os.close(pipe)


def test_frames_from_an_awkward_folder(orple, slurm, monkeypatch):
    make_folders(AWKWARD[2])
    monkeypatch.chdir(AWKWARD[2])
    make_folders("here", "there")
    job = [*BEACH, "--frames=3-7", "-o"]
    orple.run("render", *job, "here/it's $1 ##.png")
    more = ["--tasks=3", "--at-once=2", "--threads=2", "--sbatch=--comment=a 'b'"]
    logs = "--sbatch=--output=/dev/null"
    number = slurm.run(orple.path, "submit", *job, "there/it's $1 ##.png", *more, logs).stdout
    slurm.drain()
    assert len(contents("here")) == 5 and contents("there") == contents("here")

    tasks = slurm.run("scontrol", "show", "job", number.strip()).stdout
    for fact in "JobState=COMPLETED", "Comment=a 'b'", "CPUs/Task=2", "ArrayTaskThrottle=2":
        assert tasks.count(fact) == 3


def test_a_batch_of_awkward_names_resumes_after_a_task_is_killed(orple, slurm):
    names = [f"photos/{i}{name}.png" for i, name in enumerate(AWKWARD)]
    save_pictures("photos", [Path(name).name for name in names])
    save_pictures("photos", [Path(names[4]).name], channels=4)
    make_folders("here", "there")
    orple.run("render", "equalise", "--batch", *names, "-o", "here/{name}.jpg")

    job = ["submit", "equalise", "--batch", *names, "-o", "there/{name}.jpg", "--tasks=2"]
    with full_pipe("log-2"):
        number = slurm.run(orple.path, *job, "--sbatch=--output=log-%a").stdout.strip()
        wait_for(lambda: len(list(Path("there").glob("*.jpg"))) == 4, "the first four files")
        os.kill(slurm.find_process("--shard=2/2"), signal.SIGKILL)
        slurm.drain()
    assert slurm.state(f"{number}_2") == "FAILED"
    before = {path: path.stat().st_ino for path in Path("there").iterdir()}
    assert len(before) == 4

    slurm.run(orple.path, *job, "--skip-existing", "--wait")
    assert len(contents("here")) == 6 and contents("there") == contents("here")
    assert before == {path: path.stat().st_ino for path in before}
    assert not Path("run").exists()


def test_windows_are_joined_once_a_killed_task_has_run_again(orple, slurm):
    save_pictures(".", ["in.png"], channels=4)
    make_folders("here", "there")
    job, name = ["equalise", "in.png", "gains=1,2", "-o"], AWKWARD[1] + "\n$0.jpg"
    orple.run("render", *job, f"here/{name}")

    submit = [orple.path, "submit", *job, f"there/{name}", "--tasks=3", "--sbatch=--output=log-%a"]
    with full_pipe("log-2"):
        join = slurm.run(*submit).stdout.strip()
        task = wait_for(lambda: slurm.find_process("--shard=2/3"), "the second task")
        assert slurm.state(join) == "PENDING"
        os.kill(task, signal.SIGKILL)
        slurm.drain()
    assert slurm.state(join) == "FAILED"
    assert "lacks 1 of its 3 parts (2)" in "".join(log.read_text() for log in Path().glob("log-*"))
    assert sorted(contents("there")) == [f"{name}.1-of-3.part", f"{name}.3-of-3.part"]

    # The printed script does what `submit` would have.
    Path("job.sh").write_text(slurm.run(*submit, "--skip-existing", "--dry-run").stdout)
    slurm.run("bash", "job.sh")
    slurm.drain()
    assert contents("there") == contents("here")
    assert "skipped 1" in Path("log-1").read_text()


def test_sbatch_refuses(orple, slurm):
    job = [orple.path, "submit", *BEACH, "-o", "out.png", "--sbatch=--partition=none"]
    done = slurm.run(*job, code=1)
    assert "invalid partition" in done.stderr and "orple: sbatch refused the job" in done.stderr
    assert done.stdout == slurm.run("squeue", "-h").stdout == ""


def with_sbatch(script):
    """An environment whose only sbatch is this script, or that has none."""
    make_folders("bin")
    if script:
        Path("bin/sbatch").write_text(f"#!/bin/sh\n{script}\n")
        Path("bin/sbatch").chmod(0o755)
    return {**os.environ, "PATH": str(Path("bin").resolve())}


@pytest.mark.parametrize(
    "script, message",
    [
        (None, "there is no sbatch on the PATH"),
        ("echo Welcome", "Welcome\norple: sbatch gave no job number"),
        ('case "$*" in *afterany:7) exit 1;; esac; echo "7;far"', "once job 7 has rendered them"),
        ('case "$*" in *--wait*) echo 8; exit 1;; esac; echo 7', "job 8 failed"),
    ],
)
def test_sbatch_is_missing_or_fails(orple, script, message):
    job = ["submit", *BEACH, "-o", "out.png", "--wait"]
    assert message in orple.fails(*job, env=with_sbatch(script))


def test_the_script_keeps_names_as_text(orple):
    names = [f"{name}.png" for name in AWKWARD]
    save_pictures(".", names)
    make_folders("here", "there")
    orple.run("render", "-o", "here/{name}.tif", "--batch", "--", "convert", *names)
    job = ["-o", "there/{name}.tif", "--batch", "--tasks=1", "--dry-run", "--", "convert", *names]
    script = orple.run("submit", *job).stdout
    assert all(line.isprintable() for line in script.split("\n"))

    environment = with_sbatch("cd /; SLURM_ARRAY_TASK_ID=1 SLURM_CPUS_ON_NODE=999 /bin/bash")
    subprocess.run(["/bin/bash", "-c", script], env=environment, check=True)
    assert len(contents("here")) == 6 and contents("there") == contents("here")
    assert not Path("run").exists()


@pytest.mark.parametrize(
    "arguments, code, message",
    [
        (["-o", "a.png", "--sbatch=--arr=1-4"], 2, "cannot be passed on"),
        (["-o", "a.png", "--sbatch=-p big"], 2, "is not one option"),
        (["-o", "-", "--frames=all"], 2, "cannot share -o -"),
        (["-o", "a.png", "--frames=all"], 2, "number them"),
        (["-o", "a.png", "--stats=a.json"], 2, "every task would write a.json"),
        (["-o", "a.png", "--shard=1/2"], 2, "no option '--shard'"),
        (["-o", "nowhere/a.png"], 1, "its folder does not exist"),
    ],
)
def test_mistakes_are_found_before_submitting(orple, arguments, code, message):
    environment = with_sbatch(": >submitted")
    assert message in orple.fails("submit", *BEACH, *arguments, code=code, env=environment)
    assert not Path("submitted").exists()
