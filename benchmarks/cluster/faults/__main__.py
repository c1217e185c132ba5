"""Five silos and Redis under seeded faults, while clients record what they see. Then the history is checked.

Needs root on Linux. Exits with 0 if the history is sound, 1 if not, and 77 if this machine cannot run the test.
"""

import argparse
import itertools
import json
import random
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import history
import network
import plan
from clients import CAMPAIGNS, Clients, in_background
from servers import REDIS, SILOS, Cluster

INSTANCES = Path(__file__).resolve().parents[2] / "instances"
CANNOT_RUN = 77
PATIENCE = 90


def wait_until(holds, what):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain until {what}")
        time.sleep(0.1)


class Trial:
    def __init__(self, geocape, seed, folder):
        self.geocape, self.folder, self.draw = geocape, folder, random.Random(seed)
        self.history = history.History(folder / "history.jsonl")

        # The last stays open for its whole time limit, so that faults meet figures that are still moving.
        self.small = sorted(INSTANCES.glob("tiny/tiny-random-*.json"))
        self.days = self.draw.sample(sorted(INSTANCES.glob("classic/*.json")), 6)
        self.hard = INSTANCES / "large" / "mixed-80-09.json"
        self.files = {file.stem: file for file in [*self.small, *self.days, self.hard]}
        self.solve_undisturbed()
        self.cluster = Cluster(geocape, network.Network([REDIS, *SILOS]), folder)
        self.clients = Clients(self.cluster, self.history)
        self.numbers = itertools.count()

    def solve_undisturbed(self):
        out = self.folder / "undisturbed"
        subprocess.run(
            [self.geocape, "solve", *self.files.values(), "--time-limit", "3s", "--threads", "1", "--out", out],
            check=True, capture_output=True, cwd=self.folder)
        for name in self.files:
            result = json.loads((out / f"{name}.result.json").read_text())
            self.history.add("undisturbed", instance=name, gain=result["gain"], bound=result["bound"])

    def submit(self, files):
        name = f"campaign-{next(self.numbers)}"
        self.clients.submit(name, [{**json.loads(file.read_text()), "name": file.stem} for file in files])
        return name

    def wait_until_whole(self):
        wait_until(lambda: all(map(self.clients.is_ready, SILOS)), "every silo is ready")

    def inflict(self, number, fault, begun, resumed):
        time.sleep(fault.after)
        start, process = time.monotonic(), self.cluster.servers[fault.silos[0]].process
        mend = plan.KINDS[fault.kind](self.cluster, *fault.silos)
        self.history.add("fault", start, burst=number, fault=str(fault))
        begun.release()
        if fault.kind.startswith("terminate"):
            in_background(self.time_stop, fault.silos[0], process)
        resumed.wait() if fault.seconds is None else time.sleep(fault.seconds)
        mend()
        self.history.add("mended", burst=number, fault=str(fault), stops_redis=fault.stops_redis)

    def time_stop(self, silo, process):
        """A frozen process cannot obey, so its time begins anew."""
        start = time.monotonic()
        while process.poll() is None:
            state = subprocess.run(["ps", "-o", "state=", "-p", str(process.pid)], capture_output=True).stdout
            start = time.monotonic() if state.startswith(b"T") else start
            time.sleep(0.5)
        self.history.add("stopped", start, silo=silo)

    def pause_after(self, number):
        return dict(history.pauses(list(self.history.events)))[number]

    def run_burst(self, number, faults):
        self.wait_until_whole()
        in_background(self.clients.watch, self.submit([*self.draw.sample(self.days, 3), self.hard]))
        begun, resumed = threading.Semaphore(0), threading.Event()
        threads = [in_background(self.inflict, number, fault, begun, resumed) for fault in faults]
        in_background(self.submit, self.draw.sample(self.small, 2))
        for _ in faults:
            begun.acquire()

        deadline = time.monotonic() + PATIENCE
        while any(thread.is_alive() for thread in threads) or not resumed.is_set():
            in_background(self.submit, random.sample(self.small, 1))
            time.sleep(1.5)
            if self.pause_after(number) < float("inf") or time.monotonic() > deadline:
                resumed.set()
        print(f"{number}: {'; '.join(map(str, faults))}: resumed after {self.pause_after(number):.1f} s", flush=True)

    def read_back(self):
        """Only what is on Redis's disk outlives this."""
        self.wait_until_whole()
        wait_until(lambda: self.clients.finished >= set(self.clients.acknowledged), "every campaign is finished")
        self.clients.stop_reading()
        releases = [server.end(signal.SIGKILL) for server in self.cluster.servers.values()]
        time.sleep(0.5)
        for release in releases[:2]:
            release()
        wait_until(lambda: self.clients.is_ready(SILOS[0]), "a new silo is ready")
        for submission in history.of(self.history.events, "acknowledged"):
            name = submission["campaign"]
            if any(self.clients.read(SILOS[0], name, "last reading") for _ in range(5)):
                for instance in submission["instances"]:
                    self.fetch(name, instance)

    def fetch(self, campaign, instance):
        start = time.monotonic()
        status, body = self.clients.ask(SILOS[0], f"{CAMPAIGNS}/{campaign}/instances/{instance}/result")
        if status == 200:
            result = json.loads(body)
            figures = {"error": None, **{key: result[key] for key in ("gain", "bound", "stopReason")}}
            self.history.add(
                "result", start, silo=SILOS[0], campaign=campaign, counts=None, figures={instance: figures})
            for kind in ("instances", "results"):
                (self.folder / kind).mkdir(exist_ok=True)
            shutil.copy(self.files[instance], self.folder / "instances" / f"{campaign}-{instance}.json")
            (self.folder / "results" / f"{campaign}-{instance}.result.json").write_bytes(body)

    def check_results(self):
        check = subprocess.run(
            [self.geocape, "check", self.folder / "instances", self.folder / "results"], capture_output=True, text=True)
        self.history.add("check", complaint=(check.stdout + check.stderr)[-2000:] if check.returncode else None)


def summarise(events):
    pauses = [seconds for _, seconds in history.pauses(events)]
    results = [figures for result in history.of(events, "result") for figures in result["figures"].values()]
    stops = [stop["end"] - stop["start"] for stop in history.of(events, "stopped")]
    print(
        f"{len(history.of(events, 'fault'))} faults in {len(pauses)} bursts, "
        f"{len(history.of(events, 'acknowledged'))} campaigns, {len(history.of(events, 'reading'))} readings, "
        f"{len(results)} results, {sum(one['stopReason'] == 'optimal' for one in results)} proofs; "
        f"resumed after {statistics.median(pauses or [0]):.1f} s (median), {max(pauses, default=0):.1f} s (longest)"
        + (f"; longest stop {max(stops):.1f} s" if stops else ""))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("geocape", type=lambda path: str(Path(path).resolve()), help="the published program")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--faults", type=int, default=20, help="how many")
    parser.add_argument("--seconds", type=float, default=float("inf"), help="begin no burst after this long")
    parser.add_argument("--keep", type=Path, help="a new folder for the history and the logs")
    options = parser.parse_args()
    if reason := network.obstacle():
        print(f"the fault test is skipped: {reason}")
        return CANNOT_RUN
    network.enter()
    deadline = time.monotonic() + options.seconds

    folder = (options.keep or Path(tempfile.mkdtemp(prefix="geocape-faults-"))).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    trial, found = Trial(options.geocape, options.seed, folder), []
    try:
        for number, faults in enumerate(plan.bursts(options.seed, options.faults), 1):
            trial.run_burst(number, faults)
            if time.monotonic() > deadline:
                break
        trial.read_back()
        trial.check_results()
    except TimeoutError as failure:
        found.append(str(failure))
    events = list(trial.history.events)
    found += history.violations(events)
    found += [fault for silo in SILOS for fault in history.log_faults(silo, (folder / f"{silo}.log").read_text())]
    summarise(events)
    print(*found[:30], f"{len(found)} violations" + (f"; see {folder}" if found else ""), sep="\n")
    if not (found or options.keep):
        shutil.rmtree(folder, ignore_errors=True)
    return 1 if found else 0


sys.exit(main())
