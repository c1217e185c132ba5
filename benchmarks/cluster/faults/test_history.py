"""The check must find each kind of fault that it promises to. Run with: python3 -m unittest discover -s FOLDER"""

import unittest

import history
import plan


def reading(start, end, gain=5, bound=5, reason="optimal", kind="reading", campaign="old", **more):
    return {
        "kind": kind, "start": start, "end": end, "silo": "a", "campaign": campaign, "counts": None,
        "state": "finished" if reason else "running",
        "figures": {"day": {"gain": gain, "bound": bound, "stopReason": reason, "error": None}}, **more}


def event(kind, start, end=None, **fields):
    return {"kind": kind, "start": start, "end": end or start, **fields}


def trial(*readings, resumed=20):
    events = [
        event("undisturbed", 0, instance="day", gain=5, bound=5),
        event("acknowledged", 1, campaign="old", instances=["day"]),
        event("fault", 2, burst=1),
        event("acknowledged", 3, campaign="new", instances=["day"]),
        *readings,
        reading(resumed, resumed),
        reading(15, 15, campaign="new"),
        *(reading(99, 99, kind=kind, campaign=name) for kind in ("last reading", "result") for name in ("old", "new")),
    ]
    return sorted(events, key=lambda one: one["end"])


class HistoryTests(unittest.TestCase):
    def finds(self, words, events):
        self.assertIn(words, "\n".join(history.violations(events)))

    def test_readings_that_overlap_may_come_in_either_order(self):
        self.assertEqual([], history.violations(trial(reading(5, 6, 4, 7, None), reading(4, 7, 3, 8, None))))

    def test_a_figure_that_moves_back(self):
        first = reading(4, 5, 4, 7, None)
        self.finds("gain of day went from 4 back to 3", trial(first, reading(6, 7, 3, 7, None)))
        self.finds("bound of day", trial(first, reading(6, 7, 4, 8, None)))
        self.finds("gain of day", trial(first, reading(6, 7, None, None, None)))
        self.finds("gain of day", trial(reading(4, 5, 4, 7, None, stream="s"), reading(4, 6, 3, 7, None, stream="s")))

    def test_a_wrong_proof_or_bound(self):
        self.finds("undisturbed it lies in", trial(reading(4, 5, 4, 5)))
        self.finds("undisturbed it lies in", trial(reading(4, 5, 3, 4.5, None)))
        self.finds("the checker refuses", trial(event("check", 100, complaint="two scenes in one slot")))

    def test_what_is_lost(self):
        self.finds("is not there", [one for one in trial() if one["kind"] != "last reading"])
        self.finds("has no result", [one for one in trial() if one["kind"] != "result"])
        self.finds("status 404", trial(event("refusal", 5, campaign="old", status=404, detail="")))

    def test_a_long_pause_counts_from_the_return_of_Redis(self):
        self.finds("took 38 s to resume", trial(resumed=40))
        self.assertEqual([], history.violations(trial(event("mended", 14, burst=1, stops_redis=True), resumed=40)))
        self.assertEqual([], history.violations(trial(reading(20, 20, 4, 7, None), resumed=40)))
        self.finds("took 37 s", trial(reading(3, 3, 4, 7, None), reading(20, 20, 4, 7, None), resumed=40))
        self.finds("to obey SIGTERM", trial(event("stopped", 2, 40, silo="a")))

    def test_a_log_that_repeats_itself(self):
        warning, end = "1Z warning: Redis at x is out of reach\n", "2Z Redis answers again, after 1 s\n"
        self.assertEqual([], list(history.log_faults("a", warning + end + warning)))
        self.assertEqual(1, len(list(history.log_faults("a", warning + warning))))

    def test_a_seed_always_gives_the_same_faults_of_every_kind(self):
        faults = [fault for burst in plan.bursts(3, len(plan.KINDS)) for fault in burst]
        self.assertEqual(set(plan.KINDS), {fault.kind for fault in faults})
        self.assertEqual(faults, [fault for burst in plan.bursts(3, len(plan.KINDS)) for fault in burst])
