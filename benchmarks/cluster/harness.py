"""A real Redis and real silo processes on loopback, driven through the geocape command. Linux only."""

import argparse
import json
import os
import re
import socket
import subprocess
import tempfile
import threading
import time
import urllib.request
from datetime import datetime
from pathlib import Path

INSTANCES = Path(__file__).resolve().parents[1] / "instances"
PATIENCE = 3600


def arguments(description):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("geocape", type=lambda path: str(Path(path).resolve()), help="the published program")
    return parser


def wait_until(holds, what, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (found := holds()):
        if time.monotonic() > deadline:
            raise SystemExit(f"waited in vain until {what}")
        time.sleep(0.02)
    return found


class Silo:
    def __init__(self, cluster, core, *options, threads=1):
        pin = [] if core is None else ["taskset", "-c", str(sorted(os.sched_getaffinity(0))[core])]
        self.log = cluster.folder / f"silo-{len(cluster.processes)}.log"
        with self.log.open("w") as log:
            self.process = cluster.start(
                [*pin, cluster.geocape, "silo", "--threads", str(threads), *options], stderr=log)

    def ready(self):
        wait_until(lambda: "silo ready" in self.log.read_text() or self.process.poll() is not None, "a silo is ready")
        if self.process.poll() is not None:
            raise SystemExit(self.log.read_text())
        return self

    def megabytes(self):
        return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]) / 1024

    def stop(self):
        """Ends the silo, and returns the counts in the last line of its log."""
        self.process.terminate()
        self.process.wait()
        tally = self.log.read_text().rpartition("stopped after ")[2].strip()
        return {what: float(count) for count, what in (part.split(" ", 1) for part in tally.split(", "))}


class Watcher:
    """Collects (time, update) from `geocape watch --json`."""

    def __init__(self, cluster, name):
        self.updates = []
        self.process = cluster.start([cluster.geocape, "watch", name, "--json"], stdout=subprocess.PIPE)
        threading.Thread(target=self.read, daemon=True).start()

    def read(self):
        for line in self.process.stdout:
            self.updates.append((time.monotonic(), json.loads(line)))


class Cluster:
    """A context that ends every process it started."""

    def __init__(self, geocape):
        self.geocape, self.processes = geocape, []
        self.temporary = tempfile.TemporaryDirectory(prefix="geocape-bench-")
        self.folder = Path(self.temporary.name)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = str(probe.getsockname()[1])
        self.environment = {**os.environ, "GEOCAPE_CLUSTER": f"127.0.0.1:{self.port}"}
        self.start_redis()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in reversed(self.processes):
            process.kill()
            process.wait()
        self.temporary.cleanup()

    def start(self, command, **streams):
        self.processes.append(subprocess.Popen(command, env=self.environment, **streams))
        return self.processes[-1]

    def start_redis(self):
        durable = ["--dir", self.folder, "--save", "", "--appendonly", "yes", "--appendfsync", "always"]
        self.redis = self.start(
            ["redis-server", "--bind", "127.0.0.1", "--port", self.port, *durable], stdout=subprocess.DEVNULL)
        wait_until(lambda: self.redis_info().get("loading") == "0", "Redis is ready", patience=60)

    def redis_info(self):
        text = subprocess.run(["redis-cli", "-p", self.port, "info"], capture_output=True, text=True).stdout
        return dict(line.split(":", 1) for line in text.splitlines() if ":" in line)

    def silos(self, count, pinned=False, threads=1):
        """Starts silos. Pinned, each has one core for all that it does, as on a machine of its own."""
        http = ["--http", "http://127.0.0.1:0"]
        started = [Silo(self, core if pinned else None, *http, threads=threads) for core in range(count)]
        silos = [silo.ready() for silo in started]
        self.api = re.search(r", http (\S+)", silos[0].log.read_text())[1] + "/api/v1/campaigns"
        return silos

    def status(self, name):
        """Asks the HTTP API, which takes far less from the silos' cores than starting a client does."""
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{self.api}/{name}") as answer:
            return json.load(answer)

    def run(self, *words):
        done = subprocess.run([self.geocape, *map(str, words)], env=self.environment, capture_output=True, text=True)
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        return done.stdout

    def generate(self, count, seed):
        folder = self.folder / f"generated-{count}-{seed}"
        self.run("generate", "--count", count, "--seed", seed, "--out", folder)
        return folder

    def solve(self, *submission):
        """The seconds from a stored submission to its end, and the campaign's last status."""
        name = self.run("submit", *submission).strip()
        while (campaign := self.status(name))["state"] == "running":
            time.sleep(0.1)
        return time.time() - datetime.fromisoformat(campaign["submitted"]).timestamp(), campaign
