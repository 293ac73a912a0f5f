"""A real Slurm of one node, which can reach nothing but its own loopback.

It has its own network, host name and process numbers, so it ends with its first process."""

import os
import shutil
import subprocess
from pathlib import Path

from support.desktop import wait_for

PATH = f"{os.environ['PATH']}:/usr/sbin:/sbin"
NAMESPACES = ["--net", "--uts", "--pid", "--mount-proc", "--kill-child"]

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
PartitionName=all Nodes=localhost Default=YES
"""

# Slurm looks up no address unless the machine has one besides 127.0.0.1.
START = """
ip link set lo up
ip address add 127.0.0.2/8 dev lo
hostname localhost
slurmctld -D -i &
slurmd -D &
echo started
read -r _
"""


def why_not():
    """Why it cannot run here, or None."""
    programs = ["slurmctld", "slurmd", "sbatch", "unshare", "nsenter", "ip"]
    if not all(shutil.which(program, path=PATH) for program in programs):
        return "needs slurmctld, slurmd, slurm-client and iproute2"
    if os.geteuid() != 0:
        return "slurmd needs root"
    if subprocess.run(["unshare", *NAMESPACES, "true"], capture_output=True).returncode != 0:
        return "namespaces are not allowed here"
    return None


class Slurm:
    def __init__(self, folder):
        self.file = folder / "slurm.conf"
        self.file.write_text(CONFIGURATION.format(folder=folder))
        with open(folder / "daemons.log", "w") as log:
            self.process = subprocess.Popen(
                ["unshare", *NAMESPACES, "sh", "-ec", START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=self.environment(),
            )

    def await_node(self):
        assert self.process.stdout.readline() == b"started\n"
        wait_for(lambda: self.run("sinfo", "-ho%T", code=None).stdout == "idle\n", "the node")

    def environment(self):
        own = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH"))}
        return {**own, "PATH": PATH, "SLURM_CONF": str(self.file)}

    def run(self, *words, code=0):
        done = subprocess.run(
            ["nsenter", f"--target={self.process.pid}", "--net", "--uts", *map(str, words)],
            env=self.environment(),
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert code in (None, done.returncode), done.stderr
        return done

    def drain(self):
        wait_for(lambda: not self.run("squeue", "-h").stdout, "the queue to empty")

    def state(self, job):
        return self.run("squeue", "-ho%T", "--states=all", f"--jobs={job}").stdout.strip()

    def find_process(self, word):
        """The process of this cluster that has this argument, or None."""
        network = os.readlink(f"/proc/{self.process.pid}/ns/net")
        for process in Path("/proc").glob("[0-9]*"):
            try:
                if os.readlink(process / "ns/net") == network:
                    if word.encode() in (process / "cmdline").read_bytes().split(b"\0"):
                        return int(process.name)
            except OSError:
                continue
        return None

    def close(self):
        self.process.communicate()
