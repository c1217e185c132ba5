"""What the clients saw and what was done to the cluster, and the rules that it must obey."""

import json
import re
import threading
import time
from collections import defaultdict

LONGEST_PAUSE = 30
LONGEST_STOP = 30
TOLERANCE = 1e-6


class History:
    """Each event has the times at which it was asked for and at which it was known."""

    def __init__(self, file):
        self.events, self.file, self.lock = [], file.open("w", buffering=1), threading.Lock()

    def add(self, kind, start=None, **fields):
        with self.lock:
            now = time.monotonic()
            self.events.append({"kind": kind, "start": start or now, "end": now, **fields})
            self.file.write(json.dumps({**self.events[-1], "utc": time.strftime("%T", time.gmtime())}) + "\n")


def of(events, *kinds):
    return [event for event in events if event["kind"] in kinds]


def rising_figures(reading):
    """Each figure, signed so that it may only rise. One that is absent is below all."""
    absent = float("-inf")
    for name, figures in reading["figures"].items():
        yield f"the gain of {name}", absent if figures["gain"] is None else figures["gain"]
        yield f"the bound of {name}", absent if figures["bound"] is None else -figures["bound"]
        yield f"the verdict on {name}", figures["stopReason"] is not None
    for name, count in (reading["counts"] or {}).items():
        yield f"the count of {name}", count


def moves_backwards(events):
    """A reading must show at least what any showed that had ended before it began, or came earlier in its stream."""
    series = defaultdict(list)
    for reading in of(events, "reading", "last reading", "result"):
        for figure, value in rising_figures(reading):
            series[reading["campaign"], figure].append((reading, value))
    for (campaign, figure), readings in series.items():
        first_seen, in_stream = {}, {}
        for reading, value in readings:
            stream = reading.get("stream")
            earlier = [seen for seen, at in first_seen.items() if at < reading["start"]]
            if (best := max([*earlier, in_stream.get(stream, value)])) > value:
                yield f"{campaign}: {figure} went from {best} back to {value} on silo {reading['silo']}"
                break
            first_seen.setdefault(value, reading["end"])
            if stream:
                in_stream[stream] = value


def losses(events):
    last = {reading["campaign"]: reading for reading in of(events, "last reading")}
    results = {(result["campaign"], name) for result in of(events, "result") for name in result["figures"]}
    for submission in of(events, "acknowledged"):
        name = submission["campaign"]
        if name not in last or list(last[name]["figures"]) != submission["instances"]:
            yield f"{name} was acknowledged, and is not there in full"
        elif last[name]["state"] != "finished":
            yield f"{name} never finished"
        elif missing := [one for one in submission["instances"] if (name, one) not in results]:
            yield f"{name} has no result for {', '.join(missing)}"
    for refusal in of(events, "refusal"):
        yield f"{refusal['campaign']} got status {refusal['status']}: {refusal['detail']}"


def wrong_answers(events):
    """No gain is above the undisturbed bound, no bound below the undisturbed gain, and so every proof the same."""
    truth = {event["instance"]: event for event in of(events, "undisturbed")}
    for reading in of(events, "reading", "last reading", "result"):
        for name, figures in reading["figures"].items():
            place, known = f"{reading['campaign']}/{name}", truth[name]
            if figures["error"]:
                yield f"{place} failed: {figures['error']}"
            elif figures["gain"] is not None:
                least = figures["gain"] if figures["stopReason"] == "optimal" else figures["bound"]
                if figures["gain"] > known["bound"] + TOLERANCE or least < known["gain"] - TOLERANCE:
                    yield f"{place} shows {figures}; undisturbed it lies in [{known['gain']}, {known['bound']}]"
    for check in of(events, "check"):
        if check["complaint"]:
            yield f"the checker refuses a result: {check['complaint']}"


def pauses(events):
    """
    For each burst, the longest that a campaign which was open at its last fault showed no new stored figure, or that
    it took for a newer one to finish. They count from the first fault, or from when Redis was last brought back.
    """
    finished, news, seen = {}, defaultdict(list), set()
    for reading in of(events, "reading"):
        name = reading["campaign"]
        shown = {(name, one, *figures.values()) for one, figures in reading["figures"].items()}
        if name not in finished and (shown - seen or reading["state"] == "finished"):
            news[name].append(reading["end"])
        if reading["state"] == "finished":
            finished.setdefault(name, reading["end"])
        seen |= shown
    acknowledged = of(events, "acknowledged")

    def longest_silence(name, since):
        times = [since, *(at for at in news[name] if at > since), *([] if name in finished else [float("inf")])]
        return max((later - earlier for earlier, later in zip(times, times[1:])), default=0)

    bursts = defaultdict(list)
    for event in of(events, "fault", "mended"):
        bursts[event["burst"]].append(event)
    for burst, steps in bursts.items():
        faults = of(steps, "fault")
        since = max([faults[0]["start"], *(step["end"] for step in of(steps, "mended") if step["stops_redis"])])
        last = faults[-1]["end"]
        older = [longest_silence(one["campaign"], since) for one in acknowledged if one["end"] <= last]
        newer = [finished.get(one["campaign"], float("inf")) for one in acknowledged if one["start"] > last]
        yield burst, max(0, *older, min(newer, default=float("inf")) - since)


def delays(events):
    for burst, seconds in pauses(events):
        if seconds > LONGEST_PAUSE:
            yield f"after burst {burst} the work took {seconds:.0f} s to resume"
    for stop in of(events, "stopped"):
        if stop["end"] - stop["start"] > LONGEST_STOP:
            yield f"silo {stop['silo']} took {stop['end'] - stop['start']:.0f} s to obey SIGTERM"


def log_faults(silo, text):
    """Only plain lines, and no warning again before its end has been told."""
    endings = {
        "Redis at": "Redis answers again",
        "progress cannot be stored": "progress is stored again",
        "cores cannot reach": "the cores reach their work again",
    }
    warned = set()
    for line in text.splitlines():
        words = re.sub(r"^\S+Z ", "", line)
        if re.search(r"Orleans|Exception|S\d+\.\d+\.\d+\.\d+:\d+", words):
            yield f"silo {silo} logged: {line}"
        if words in warned:
            yield f"silo {silo} repeats: {line}"
        for beginning, ending in endings.items():
            if words.startswith(f"warning: {beginning}"):
                warned.add(words)
            elif words.startswith((ending, "warning: without TLS")):
                warned = {one for one in warned if not one.startswith(f"warning: {beginning}")}


def violations(events):
    return list(dict.fromkeys([*moves_backwards(events), *losses(events), *wrong_answers(events), *delays(events)]))
