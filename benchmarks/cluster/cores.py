"""What one cluster can carry: a real Redis, a real silo with the scheduler and the campaign, and simulated cores.

The cores are real workers with real instance grains, in a second process. Only their solver is not real: it sleeps,
and then offers the optimum of a two-scene instance.
"""

import json
import os
import statistics
import time
import urllib.request
from pathlib import Path

from harness import Cluster, arguments, wait_until


def toy(number):
    scenes = [{"id": name, "windows": [[0, 6]]} for name in (f"a{number}", "b")]
    rule = {"minSeparation": 2, "maxSeparation": 2, "valueAtMin": 1, "valueAtMax": 1}
    return {"name": f"toy-{number}", "gain": rule, "scenes": scenes}


def processor_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main():
    parser = arguments(__doc__)
    parser.add_argument("simulator", help="the built GeoCape.SimulatedCores")
    parser.add_argument("--cores", type=int, default=1000)
    parser.add_argument("--instances", type=int, default=30000)
    parser.add_argument("--seconds", type=float, default=4, help="what an instance takes, on average")
    parser.add_argument("--warm-up", type=float, default=15)
    parser.add_argument("--window", type=float, default=15)
    options = parser.parse_args()
    with Cluster(options.geocape) as cluster:
        # It is alone when the campaign arrives, so the scheduler's grain and the campaign's are there.
        [hub] = cluster.silos(1, threads=0)
        body = {"name": "load", "timeLimit": "1h", "firstPass": "0s", "strategies": "negotiate",
                "instances": [toy(number) for number in range(options.instances)]}
        request = urllib.request.Request(cluster.api, json.dumps(body).encode(), {"Content-Type": "application/json"})
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()
        cores = cluster.start(
            [options.simulator, f"127.0.0.1:{cluster.port}", str(options.cores), str(options.seconds)])
        wait_until(lambda: cluster.status("load")["cores"] > 0, "the cores work", patience=120)
        time.sleep(options.warm_up)

        processes = {"the scheduler's silo": hub.process, "Redis": cluster.redis, "the cores' silo": cores}

        def sample():
            written = int(cluster.redis_info()["total_net_input_bytes"])
            finished = cluster.status("load")["finished"]
            return time.monotonic(), finished, written, *map(processor_seconds, processes.values())

        first, waits = sample(), []
        while time.monotonic() < first[0] + options.window:
            time.sleep(0.5)
            asked = time.monotonic()
            status = cluster.status("load")
            waits.append(time.monotonic() - asked)
        seconds, finished, written, *used = (last - earlier for last, earlier in zip(sample(), first))
        print(
            f"{finished / seconds:.0f} instances a second, "
            f"of {options.cores / options.seconds:.0f} that the cores could do; "
            f"{status['cores']} cores seated, {status['waiting']} instances left; "
            f"status takes {1000 * statistics.median(waits):.0f} ms, at worst {1000 * max(waits):.0f} ms; "
            f"Redis takes in {written / seconds / 1e6:.1f} MB a second")
        for name, time_used in zip(processes, used):
            each = f", {1000 * time_used / finished:.2f} ms an instance" if finished else ""
            print(f"{name}: {time_used / seconds:.0%} of a processor{each}")


if __name__ == "__main__":
    main()
