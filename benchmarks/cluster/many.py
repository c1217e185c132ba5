"""Memory and the latency of `geocape status` while two one-thread silos solve a campaign of many small instances."""

import json
import random
import statistics
import time

from harness import Cluster, arguments

GAIN = {"minSeparation": 13, "maxSeparation": 25, "valueAtMin": 1.0, "valueAtMax": 0.6}


def write_instances(folder, count):
    """Ten scenes with two windows each, in a day of 120 slots."""
    folder.mkdir()
    draw = random.Random(1)
    for number in range(count):
        scenes = [
            {"id": f"s{scene}", "windows": [[first, first + draw.randrange(40)] for first in draw.sample(range(80), 2)]}
            for scene in range(10)
        ]
        (folder / f"{number:06}.json").write_text(json.dumps({"gain": GAIN, "scenes": scenes}))
    return folder


def timed(cluster, *words):
    started = time.monotonic()
    output = cluster.run(*words)
    return time.monotonic() - started, output


def main():
    parser = arguments(__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    options = parser.parse_args()
    with Cluster(options.geocape) as cluster:
        folder = write_instances(cluster.folder / "instances", options.count)
        silos = cluster.silos(2)
        seconds, _ = timed(cluster, "submit", folder, "--name", "many")
        cluster.run("status", "many", "--json", "--limit", 1)  # A command's first run records its start-up profile.
        print(f"submitted in {seconds:.1f} s\nseconds  finished  cores  status (s)  silos (MiB)")
        started, latencies, answers = time.monotonic(), [], []
        while True:
            seconds, output = timed(cluster, "status", "many", "--json", "--limit", 50)
            campaign = json.loads(output)["campaign"]
            asked = time.monotonic()
            cluster.status("many")
            answers.append(time.monotonic() - asked)
            memory = " ".join(f"{silo.megabytes():.0f}" for silo in silos)
            print(f"{time.monotonic() - started:7.1f}  {campaign['finished']:8}  {campaign['cores']:5}", end="")
            print(f"  {seconds:10.2f}  {memory}", flush=True)
            if campaign["state"] != "running":
                break
            latencies.append(seconds)
            time.sleep(3)

        stored = int(cluster.redis_info()["used_memory"]) / 2**20
        print(f"{campaign['optimal']} of {campaign['instances']} proved; Redis holds {stored:.0f} MiB")
        if latencies:
            print(f"status, as a whole process: median {statistics.median(latencies):.2f} s", end=", ")
            print(f"worst {max(latencies):.2f} s; over HTTP: median {statistics.median(answers):.3f} s")


if __name__ == "__main__":
    main()
