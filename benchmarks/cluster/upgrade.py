"""An upgrade as docs/operations.md describes it, with two real releases: the old one begins a campaign, each refuses
to share a cluster with the other, and the new one finishes the campaign with nothing lost."""

import csv
import json
import subprocess
from pathlib import Path

from harness import INSTANCES, Cluster, Silo, arguments, wait_until

DAYS = sorted(INSTANCES.glob("classic/*.json"))[::4]
OPEN = INSTANCES / "large" / "mixed-280-06.json"


def instances(cluster):
    return {one["name"]: one for one in json.loads(cluster.run("status", "kept", "--json"))["instances"]}


def refused(cluster, program):
    """The last words of a silo of another release."""
    running, cluster.geocape = cluster.geocape, program
    silo, cluster.geocape = Silo(cluster, None), running
    assert silo.process.wait(120) != 0 and "silo ready" not in silo.log.read_text(), silo.log.read_text()
    return silo.log.read_text().splitlines()[-1][:200]


def main():
    parser = arguments(__doc__)
    parser.add_argument("old", type=lambda path: str(Path(path).resolve()), help="the published earlier release")
    options = parser.parse_args()
    with Cluster(options.old) as cluster:
        silos = cluster.silos(2)
        cluster.run("submit", OPEN, *DAYS, "--name", "kept", "--time-limit", "40s")
        wait_until(lambda: cluster.status("kept")["optimal"] >= len(DAYS) // 2, "half are proved")
        print("a new silo among old ones:", refused(cluster, options.geocape))

        before = instances(cluster)
        assert before[OPEN.stem]["state"] != "finished"
        subprocess.run(["redis-cli", "-p", cluster.port, "--rdb", cluster.folder / "backup.rdb"], check=True)
        for silo in silos:
            silo.stop()
        cluster.geocape = options.geocape
        cluster.silos(2)
        print("an old silo among new ones:", refused(cluster, options.old))

        wait_until(lambda: cluster.status("kept")["state"] == "finished", "the campaign is finished")
        cluster.run("results", "kept", "--out", cluster.folder / "results")
        after = instances(cluster)
        with (INSTANCES / "reference.csv").open() as file:
            optimum = {row["name"]: float(row["best"]) for row in csv.DictReader(file)}
        for day in [OPEN, *DAYS]:
            old, new = before[day.stem], after[day.stem]
            cluster.run("check", day, cluster.folder / "results" / f"{day.stem}.result.json")
            assert new["gain"] >= (old["gain"] or 0) and new["seconds"] >= old["seconds"], (old, new)
            assert old["bound"] is None or new["bound"] <= old["bound"] + 1e-9, (old, new)
            assert old["stopReason"] != "optimal" or new["seconds"] == old["seconds"], (old, new)
            assert day == OPEN or (new["stopReason"] == "optimal" and abs(new["gain"] - optimum[day.stem]) < 1e-6), new
        proved = sum(one["stopReason"] == "optimal" for one in before.values())
        print(f"{proved} proofs of the old release were kept, and the new one finished the other {len(after) - proved}")


if __name__ == "__main__":
    main()
