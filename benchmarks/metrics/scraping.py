#!/usr/bin/env python3
"""Measures what scraping /metrics every second costs, and checks the metrics through a long campaign. Linux only.

share  The worst case: a whole silo on one core. Compares the solver thread's share of its CPU time with and
       without scrapes, in alternating windows. Its noise is far below that of a solving time.
batch  Wall time to prove the classic set, with no metrics and scraped every second, in alternating runs.
soak   Scrapes a campaign of many small instances, and holds the metrics against the API's own counts.
"""
import argparse
import contextlib
import ctypes
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

INSTANCES = Path(__file__).resolve().parents[1] / "instances"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fetch(url, body=None):
    request = urllib.request.Request(url, body and json.dumps(body).encode(), {"Content-Type": "application/json"})
    with DIRECT.open(request, timeout=600) as answer:
        return answer.read().decode()


@contextlib.contextmanager
def started(command):
    """Runs a command in a new folder. Yields its process, and a function that waits for the URL that it announces."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GEOCAPE_")}

    # A pool thread that retired would take its CPU time out of the count.
    environment["DOTNET_ThreadPool_ThreadsToKeepAlive"] = "-1"
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w") as log:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=log)

        def url():
            while not (found := re.search(r"http://[\d.]+:\d+(?=\D)", Path(log.name).read_text())):
                if process.poll() is not None:
                    raise SystemExit(Path(log.name).read_text())
                time.sleep(0.05)
            return found[0]

        try:
            yield process, url
        finally:
            process.terminate()
            process.wait()


def silo(geocape, threads):
    return [geocape, "silo", "--threads", str(threads), "--http", "0", "--gateway-port", "0"]


def clocks(pid):
    """Seconds of wall time, and of CPU time in the solver threads, the thread pool, the process and the machine."""
    threads = [(read(task / "comm"), read(task / "schedstat")) for task in Path(f"/proc/{pid}/task").iterdir()]
    solver, pool = (
        sum(int(times.split()[0]) for name, times in threads if times and name.startswith(kind)) / 1e9
        for kind in ("core ", ".NET TP Worker"))
    clock = ctypes.c_int()
    ctypes.CDLL(None).clock_getcpuclockid(pid, ctypes.byref(clock))
    machine = sum(map(int, read(Path("/proc/stat")).split()[1:4])) / os.sysconf("SC_CLK_TCK")
    return time.monotonic(), solver, pool, time.clock_gettime(clock.value), machine


def read(path):
    """A pool thread may end while the threads are listed."""
    with contextlib.suppress(OSError):
        return path.read_text()
    return ""


def share(options):
    core, *others = sorted(os.sched_getaffinity(0))
    with started(["taskset", "-c", str(core), *silo(options.geocape, 1)]) as (process, url):
        os.sched_setaffinity(0, others or [core])
        instance = json.loads((INSTANCES / "large" / "mixed-280-06.json").read_text())
        fetch(f"{url()}/api/v1/campaigns", {"instances": [instance], "strategies": "negotiate", "timeLimit": "1d"})
        metrics = f"{url()}/metrics"

        # The runtime recompiles what is called often, which takes much of the core in a silo's first minutes.
        for _ in range(5 * options.warm_up):
            fetch(metrics)
            time.sleep(0.2)

        windows, served, neighbours = {False: [], True: []}, {False: [], True: []}, []
        for window in range(2 * options.repeats):
            is_scraped = window % 4 in (1, 2)
            before = clocks(process.pid)
            for second in range(1, options.window + 1):
                if is_scraped and "geocape_instance_gain{" not in fetch(metrics):
                    raise SystemExit("the instance is not running")
                time.sleep(max(0, before[0] + second - time.monotonic()))
            wall, solver, serving, whole, machine = (now - then for now, then in zip(clocks(process.pid), before))
            windows[is_scraped].append(solver / whole)
            served[is_scraped].append(1000 * serving / wall)
            neighbours.append((machine - whole) / wall)

    for is_scraped, shares in windows.items():
        print(f"{'scraped' if is_scraped else 'unscraped':10} the solver has {statistics.mean(shares):.2%} of the "
              f"silo's CPU time ({min(shares):.2%} to {max(shares):.2%})")
    print(f"cost of scraping: {1 - statistics.mean(windows[True]) / statistics.mean(windows[False]):.2%}")
    extra = statistics.mean(served[True]) - statistics.mean(served[False])
    print(f"a scrape takes {extra:.1f} ms of CPU time in the thread pool")
    print(f"other processes used {statistics.mean(neighbours):.2f} cores meanwhile")


def batch(options):
    times = {False: [], True: []}
    for run in range(2 * options.repeats):
        is_scraped = run % 4 in (1, 2)
        command = [options.geocape, "solve", INSTANCES / "classic", "--seed", str(run // 2)]
        began = time.monotonic()
        with started(command + ["--metrics-port", "0"] * is_scraped) as (process, url):
            while is_scraped and process.poll() is None:
                # The process may end in the middle of a scrape.
                with contextlib.suppress(OSError):
                    fetch(f"{url()}/metrics")
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.wait(1)
            if process.wait() != 0:
                raise SystemExit(f"solve ended with {process.returncode}")
            times[is_scraped].append(time.monotonic() - began)

    for is_scraped, values in times.items():
        print(f"{'scraped' if is_scraped else 'no metrics':10} median {statistics.median(values):.2f} s "
              f"({min(values):.2f} to {max(values):.2f})")
    print(f"median of the pairs: {statistics.median(b / a for a, b in zip(times[False], times[True])) - 1:+.1%}")


def soak(options):
    def small(number):
        gain = {"minSeparation": 2, "maxSeparation": 4, "valueAtMin": 1 + number / 1000, "valueAtMax": 0.5}
        return {"gain": gain, "scenes": [{"id": "a", "windows": [[0, 12]]}]}

    with started(silo(options.geocape, os.cpu_count())) as (_, url):
        campaigns, metrics = f"{url()}/api/v1/campaigns", f"{url()}/metrics"
        fetch(campaigns, {"name": "soak", "instances": [small(number) for number in range(options.instances)]})
        most = 0
        while json.loads(fetch(f"{campaigns}/soak"))["state"] != "finished":
            most = max(most, len(re.findall(r"^\w", fetch(metrics), re.M)))
            time.sleep(0.2)

        large = json.loads((INSTANCES / "large" / "mixed-80-03.json").read_text())
        fetch(campaigns, {"name": "after", "instances": [large]})
        while json.loads(fetch(f"{campaigns}/after/instances/mixed-80-03"))["gain"] is None:
            time.sleep(0.2)
        text = fetch(metrics)

    expected = [
        f'geocape_campaign_instances{{campaign="soak",state="finished"}} {options.instances}\n',
        f'geocape_campaign_optimal_instances{{campaign="soak"}} {options.instances}\n',
        f"geocape_proof_seconds_count{{}} {options.instances}\n",
        'geocape_instance_gain{campaign="after",instance_name="mixed-80-03"} ',
    ]
    faults = [f"missing: {line.strip()}" for line in expected if line not in text]
    faults += re.findall(r'^.*(?:otel_metric_overflow|geocape_instance_\w+{campaign="soak").*', text, re.M)
    if faults:
        raise SystemExit("\n".join(faults))
    print(f"the metrics are right after {options.instances} instances; no scrape had more than {most} series")


if __name__ == "__main__":
    measures = {"share": share, "batch": batch, "soak": soak}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("geocape", type=os.path.abspath, help="the published executable")
    parser.add_argument("--repeats", type=int, default=10, help="pairs of windows or of runs (default: 10)")
    parser.add_argument("--window", type=int, default=5, help="seconds in a window of share (default: 5)")
    parser.add_argument("--warm-up", type=int, default=120, help="seconds before share measures (default: 120)")
    parser.add_argument("--instances", type=int, default=10_000, help="of soak (default: 10000)")
    arguments = parser.parse_args()
    measures[arguments.measure](arguments)
