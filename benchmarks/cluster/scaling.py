"""How much sooner two one-thread silos finish than one.

Without an instance, the work is a generated campaign. With one, it is that instance's proof.
Every run has a new cluster, which a short campaign warms up first.
"""

import json
import statistics

from harness import INSTANCES, Cluster, arguments


def measure(options, silos, seed):
    with Cluster(options.geocape) as cluster:
        work = options.instance or cluster.generate(options.count, seed)
        cluster.silos(silos, pinned=True)
        cluster.solve(INSTANCES / "classic", "--time-limit", "0.5s")
        limit = options.time_limit or ("10m" if options.instance else "60s")
        chosen = ["--strategies", options.strategies] if options.strategies else []
        seconds, campaign = cluster.solve(work, "--time-limit", limit, "--seed", seed, *chosen)
        instances = json.loads(cluster.run("status", campaign["name"], "--json"))["instances"]
        gap, times = max(one["gap"] for one in instances), [one["seconds"] for one in instances]
        proved = f"{campaign['optimal']} of {campaign['instances']} proved"
        print(f"seed {seed}, silos {silos}: {seconds:.2f} s, {proved}, worst gap {gap:.4%}", end="; ")
        print(f"solving {sum(times):.1f} s in all and {max(times):.1f} s at most", flush=True)
        return seconds, campaign["optimal"] == campaign["instances"]


def main():
    parser = arguments(__doc__)
    parser.add_argument("instance", nargs="?", help="an instance file to prove")
    parser.add_argument("--count", type=int, default=200, help="instances in the generated campaign")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--time-limit", help="for each instance; by default 60s in a campaign and 10m for a proof")
    parser.add_argument("--strategies", help="by default the whole portfolio")
    options = parser.parse_args()

    runs = [(measure(options, 1, seed), measure(options, 2, seed)) for seed in options.seeds]
    ratios = [one / two for (one, _), (two, _) in runs]
    print(f"two silos are {statistics.median(ratios):.2f} times as fast as one", end=" ")
    print(f"(the median of {', '.join(f'{ratio:.2f}' for ratio in ratios)})")
    if not all(proved for pair in runs for _, proved in pair):
        print("some instances reached their time limit, so this is not a ratio of times to proof")


if __name__ == "__main__":
    main()
