"""How soon work resumes after a failure, with two one-thread silos on one instance that stays open.

"Resumed" is the time from the failure until every live core is on the instance and a watching client has seen its
stored solving time rise. "Longest pause" is the longest that the client saw no such rise.
"""

import signal
import time

from harness import INSTANCES, Cluster, Watcher, arguments, wait_until


def kill_holder(cluster, holder, helper):
    holder.process.kill()
    return 1


def kill_worker(cluster, holder, helper):
    helper.process.kill()
    return 1


def kill_all(cluster, holder, helper):
    holder.process.kill()
    helper.process.kill()
    return len(cluster.silos(1))


def freeze_holder(cluster, holder, helper):
    holder.process.send_signal(signal.SIGSTOP)
    return 1


def terminate_holder(cluster, holder, helper):
    holder.process.terminate()
    holder.process.wait()
    return 1


def restart_redis(cluster, holder, helper):
    cluster.redis.kill()
    cluster.redis.wait()
    time.sleep(5)
    cluster.start_redis()
    return 2


# Each returns the number of cores that are left.
FAILURES = {
    failure.__name__.replace("_", "-"): failure
    for failure in (kill_holder, kill_worker, kill_all, freeze_holder, terminate_holder, restart_redis)
}


def rises(watcher):
    """(time, cores) for each update in which the stored solving time differs from the one before."""
    found, last = [], None
    for at, update in list(watcher.updates):
        for instance in update["instances"]:
            if last is not None and instance["seconds"] > last:
                found.append((at, instance["cores"]))
            last = instance["seconds"]
    return found


def measure(geocape, name):
    with Cluster(geocape) as cluster:
        # The first silo is alone when the work begins, so the instance's grain is there.
        [holder] = cluster.silos(1)
        campaign = cluster.run("submit", INSTANCES / "large" / "mixed-280-06.json", "--time-limit", "1h").strip()
        watcher = Watcher(cluster, campaign)
        [helper] = cluster.silos(1)
        wait_until(lambda: any(cores == 2 for _, cores in rises(watcher)), "both silos work", patience=120)

        failed = time.monotonic()
        left = FAILURES[name](cluster, holder, helper)

        # A write that was under way at the failure is no sign of recovery.
        since = time.monotonic() + 0.3
        resumed = wait_until(
            lambda: next((at for at, cores in rises(watcher) if at > since and cores == left), None),
            "work resumes", patience=120)
        times = [failed, *(at for at, _ in rises(watcher) if failed < at <= resumed)]
        pause = max(later - earlier for earlier, later in zip(times, times[1:]))
        print(f"{name}: resumed after {resumed - failed:.1f} s, longest pause {pause:.1f} s", flush=True)


def main():
    parser = arguments(__doc__)
    parser.add_argument("--failures", nargs="+", choices=FAILURES, default=list(FAILURES))
    options = parser.parse_args()
    for name in options.failures:
        measure(options.geocape, name)


if __name__ == "__main__":
    main()
