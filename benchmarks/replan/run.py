#!/usr/bin/env python3
"""Time `geocape replan` at midday as a whole process, on an unchanged forecast and on a changed one.

usage: run.py GEOCAPE OUT_DIR INSTANCE.json...

GEOCAPE is a published Release build. The replan starts half-way through the instance's windows. In the changed
forecast each window's ends move by up to an hour, by seeded chance. Exits with 1 if a result fails its check or an
unchanged forecast changes an optimal plan.
"""
import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path


def moved(instance, slots):
    chance, reach = random.Random(0), round(3600 / instance["slotSeconds"])

    def move(slot):
        return min(max(slot + chance.randint(-reach, reach), slots[0]), slots[1])

    def windows(scene):
        return [ends for ends in ([move(a), move(b)] for a, b in scene["windows"]) if ends[0] <= ends[1]]

    return {**instance, "scenes": [{**scene, "windows": windows(scene)} for scene in instance["scenes"]]}


def run(*command):
    began = time.perf_counter()
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout + done.stderr)
    return time.perf_counter() - began


def read(path):
    return json.loads(path.read_text())


def observations(result):
    return {(seen["scene"], seen["slot"], seen.get("mode")) for seen in result["observations"]}


def main(geocape, out, *paths):
    run(geocape, "solve", *paths, "--out", out / "before")
    times, is_steady = {"unchanged": [], "changed": []}, True
    (out / "forecasts").mkdir(exist_ok=True)
    print("instance,forecast,seconds,status,changes")
    for path in paths:
        instance, previous = read(path), out / "before" / f"{path.stem}.result.json"
        ends = [slot for scene in instance["scenes"] for window in scene["windows"] for slot in window]
        slots, changed = (min(ends), max(ends)), out / "forecasts" / path.name
        changed.write_text(json.dumps(moved(instance, slots)))
        for kind, forecast in (("unchanged", path), ("changed", changed)):
            seconds = run(
                geocape, "replan", forecast, "--previous", previous, "--now", sum(slots) // 2, "--out", out / kind)
            before, after = read(previous), read(out / kind / previous.name)
            changes = len(observations(before) ^ observations(after))
            is_steady &= kind == "changed" or before["status"] != "optimal" or changes == 0
            times[kind].append(seconds)
            print(f"{path.stem},{kind},{seconds:.2f},{after['status']},{changes}", flush=True)
    for kind, seconds in times.items():
        run(geocape, "check", out / kind, out / kind)
        print(f"{kind}: median {statistics.median(seconds):.2f} s, longest {max(seconds):.2f} s, "
              f"{sum(one <= 2 for one in seconds)} of {len(seconds)} within 2 s", file=sys.stderr)
    return 0 if is_steady else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], *map(Path, sys.argv[2:])) if len(sys.argv) > 3 else __doc__)
