"""A silo's memory while one campaign after another is submitted, solved and deleted."""

import json
import random
import time
import urllib.request

from harness import Cluster, arguments
from many import GAIN


def instance(scenes, seed):
    """A setup between every two scenes makes the file large."""
    draw = random.Random(seed)
    ids = [f"s{scene}" for scene in range(scenes)]
    return {
        "gain": GAIN,
        "scenes": [{"id": name, "windows": [[at % 50, at % 50 + 30]]} for at, name in enumerate(ids)],
        "setups": [{"from": one, "to": two, "slots": draw.randint(1, 3)} for one in ids for two in ids if one != two],
    }


def call(method, url, body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"}, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
        return answer.read()


def main():
    parser = arguments(__doc__)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--scenes", type=int, default=150, help="150 make 1 MB, and 480 make 10 MB")
    options = parser.parse_args()
    with Cluster(options.geocape) as cluster:
        [silo] = cluster.silos(1)
        print("campaigns  silo (MiB)  Redis (MiB)")
        for number in range(1, options.count + 1):
            name = f"c{number}"
            call("POST", cluster.api, {"name": name, "timeLimit": 0.1, "instances": [instance(options.scenes, number)]})
            while cluster.status(name)["state"] == "running":
                time.sleep(0.05)
            call("GET", f"{cluster.api}/{name}/results")
            call("DELETE", f"{cluster.api}/{name}")
            if number % max(1, options.count // 10) == 0:
                stored = int(cluster.redis_info()["used_memory"]) / 2**20
                print(f"{number:9}  {silo.megabytes():10.0f}  {stored:11.1f}", flush=True)


if __name__ == "__main__":
    main()
