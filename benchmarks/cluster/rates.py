"""Grain calls and writes for each core and second, with two one-thread silos on short work and on long work."""

from collections import Counter

from harness import INSTANCES, Cluster, arguments


def redis_seconds(cluster):
    info = cluster.redis_info()
    return float(info["used_cpu_sys"]) + float(info["used_cpu_user"])


def measure(geocape, title, submission):
    with Cluster(geocape) as cluster:
        words = submission(cluster)
        silos, before = cluster.silos(2), redis_seconds(cluster)
        seconds, campaign = cluster.solve(*words)
        counts = Counter({"Redis CPU ms": 1000 * (redis_seconds(cluster) - before)})
        for silo in silos:
            counts.update(silo.stop())

        print(f"{title}: {campaign['instances']} in {seconds:.1f} s")
        print(f"  {'':16}{'a core-second':>16}{'an instance':>16}")
        for what, count in counts.items():
            print(f"  {what:16}{count / seconds / len(silos):16.2f}{count / campaign['instances']:16.2f}", flush=True)


def main():
    parser = arguments(__doc__)
    parser.add_argument("--time-limit", default="30s", help="of the long work")
    options = parser.parse_args()
    measure(options.geocape, "short instances", lambda cluster: [cluster.generate(200, 1), "--time-limit", "1s"])
    large = INSTANCES / "large" / "mixed-280-06.json"
    measure(options.geocape, "one large instance", lambda _: [large, "--time-limit", options.time_limit])


if __name__ == "__main__":
    main()
