#!/usr/bin/env python3
"""Usage: check_proof.py INSTANCE.json RESULT.json ...

A second checker, in exact fractions, that follows docs/proofs.md and shares nothing with GeoCape. For each pair of files
it prints the bound that it has proved. It exits with 0 only if every schedule is feasible, earns what it says, and has
its bound proved. It takes the instances as valid, and as plain JSON.
"""
import json
import math
import sys
from collections import defaultdict
from fractions import Fraction as F
from itertools import accumulate, combinations


class Fault(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise Fault(fault)


def slots_of(stretches):
    return {slot for first, last, *_ in stretches for slot in range(first, last + 1)}


class Scene:
    """An observation of it is (slot, mode)."""

    def __init__(self, raw, day):
        self.id, self.group = raw["id"], raw.get("group", raw["id"])
        gain = raw.get("gain") or day["gain"]
        self.near, self.far = gain["minSeparation"], gain["maxSeparation"]
        self.at_near = F(gain["valueAtMin"])
        self.at_far = F(gain["valueAtMax"]) if self.far > self.near else self.at_near
        self.modes = {mode["id"]: (mode["duration"], F(mode["quality"])) for mode in raw.get("modes", [])}
        self.modes = self.modes or {None: (raw.get("duration", 1), F(1))}
        self.grades = {slot: F(stretch[2]) for stretch in raw.get("quality", []) for slot in slots_of([stretch])}
        self.visit, self.most = F(raw.get("visitValue", 0)), raw.get("maxVisits")
        self.quota, self.bonus = raw.get("quota", {}).get("visits", 0), F(raw.get("quota", {}).get("value", 0))
        self.bonus = self.bonus if self.quota else 0
        self.open = slots_of(raw["windows"]) - slots_of(day.get("blocked", [])) - set(range(day.get("earliest", 0)))
        self.fixed = {(pin["slot"], pin.get("mode")) for pin in day.get("fixed", []) if pin["scene"] == self.id}
        self.values = [self.at_near, self.at_far, self.visit, self.bonus]

    def span(self, seen):
        return range(seen[0], seen[0] + self.modes[seen[1]][0])

    def quality(self, seen):
        return self.modes[seen[1]][1] * min(self.grades.get(slot, 1) for slot in self.span(seen))

    def pair(self, apart):
        slope = (self.at_far - self.at_near) / max(1, self.far - self.near)
        return self.at_near + slope * (apart - self.near) if apart <= self.far else 0


class Day:
    def __init__(self, raw):
        self.scenes = {scene["id"]: Scene(scene, raw) for scene in raw["scenes"]}
        used = list(dict.fromkeys(scene.group for scene in self.scenes.values()))
        self.setups = {(s["from"], s["to"]): s["slots"] for s in raw.get("setups", [])
                       if s["slots"] > 0 and s["from"] in used and s["to"] in used}
        named = {group for pair in self.setups for group in pair}
        for scene in self.scenes.values():
            scene.group = scene.group if scene.group in named else None
        self.groups = list(dict.fromkeys(scene.group for scene in self.scenes.values())) or [None]
        self.tails = {group: self.tail(group) for group in self.groups}
        self.fixed = [(scene, pin) for scene in self.scenes.values() for pin in scene.fixed]
        self.held = {slot for scene, pin in self.fixed for slot in scene.span(pin)}
        self.slots = 1 + max(self.held.union(*(scene.open for scene in self.scenes.values())), default=-1)
        self.largest = max((value for scene in self.scenes.values() for value in scene.values), default=0)

    def setup(self, before, after):
        return self.setups.get((before, after), 0)

    def tail(self, group):
        members = [scene for scene in self.scenes.values() if scene.group == group]
        rest = members[0].near - max(d for d, _ in members[0].modes.values()) if len(members) == 1 else 0
        others = [self.setup(group, other) for other in self.groups if other != group]
        return min(max(self.setups.values(), default=0), max(rest, self.setup(group, group)), *others)

    def shadow(self, scene, seen, group):
        span = scene.span(seen)
        return range(span.start - self.setup(group, scene.group), span.stop + self.setup(scene.group, group))

    def gain(self, observations):
        schedule = [(self.scenes[seen["scene"]], (seen["slot"], seen.get("mode"))) for seen in observations]
        for (one, first), (other, second) in combinations(sorted(schedule, key=lambda entry: entry[1][0]), 2):
            require(second[0] >= self.shadow(one, first, other.group).stop, f"slot {second[0]} is too early")
        total = F(0)
        for scene in self.scenes.values():
            chain = sorted(seen for owner, seen in schedule if owner is scene)
            require(scene.fixed <= set(chain), "a fixed observation is missing")
            require(scene.most is None or len(chain) <= scene.most, "a scene has too many visits")
            require(all(seen in scene.fixed or set(scene.span(seen)) <= scene.open for seen in chain), "a slot is closed")
            total += scene.visit * sum(map(scene.quality, chain)) + scene.bonus * min(len(chain), scene.quota)
            for first, second in zip(chain, chain[1:]):
                require(second[0] - first[0] >= scene.near, f"slot {second[0]} is within the least separation")
                total += scene.pair(second[0] - first[0]) * min(scene.quality(first), scene.quality(second))
        return total

    def choices(self, scene, path):
        """The observations left to a scene, and the stretches in each of which it must start one."""
        taken = [(self.scenes[s["scene"]], (s["slot"], s.get("mode"))) for s, side in path if side and "slot" in s]
        keepers = self.fixed + [entry for entry in taken if entry[0] is not scene]
        free = scene.open.difference(*(self.shadow(*entry, scene.group) for entry in keepers))
        left = scene.fixed | {(t, m) for t in free for m in scene.modes if free.issuperset(scene.span((t, m)))}
        required = [(slot, slot) for slot, _ in scene.fixed]
        for split, side in path:
            if split["scene"] == scene.id:
                first, last = (split["slot"],) * 2 if "slot" in split else (split["first"], split["last"])
                within = {seen for seen in left if first <= seen[0] <= last}
                matching = within & {(first, split.get("mode"))} if "slot" in split else within
                left -= within - matching if side else matching
                required += [(first, last)] * side
        return sorted(left), required

    def profit(self, scene, path, totals, tail, tolls=()):
        """The most that a scene earns alone, less its prices; None if no chain agrees with the path."""
        nodes, required = self.choices(scene, path)
        counted = scene.quota if scene.most is None else scene.most
        wait = {mode: max(scene.near, d + self.setup(scene.group, scene.group)) for mode, (d, _) in scene.modes.items()}
        reach = max(scene.far, *wait.values())
        # Chains by their last slot, as (slot, mode, quality, best score by count). The first is the empty one.
        chains, distant, passed, floor = [(-1 - reach, None, 0, {0: F(0)})], {}, 0, -1 - reach
        for slot, mode in nodes:
            if (new_floor := max([floor] + [first for first, last in required if last < slot])) > floor:
                floor, distant, passed = new_floor, {}, 0
            while passed < len(chains) and slot - chains[passed][0] > reach:
                keep_best(distant, chains[passed][3].items() if chains[passed][0] >= floor else [])
                passed += 1
            quality, before = scene.quality((slot, mode)), dict(distant)
            for earlier, its_mode, its_quality, scores in chains[passed:]:
                if earlier >= floor and slot - earlier >= wait[its_mode]:
                    pair = scene.pair(slot - earlier) * min(quality, its_quality)
                    keep_best(before, ((count, score + pair) for count, score in scores.items()))
            paid = 0 if (slot, mode) in scene.fixed else totals[scene.span((slot, mode)).stop + tail] - totals[slot]
            paid += 0 if (slot, mode) in scene.fixed else sum(toll.get((scene, slot, mode), 0) for toll in tolls)
            chains.append((slot, mode, quality, keep_best({}, (
                (min(count + 1, counted), score + scene.visit * quality - paid + scene.bonus * (count < scene.quota))
                for count, score in before.items() if scene.most is None or count < scene.most))))
        floor = max([-1 - reach] + [first for first, _ in required])
        return max((score for chain in chains if chain[0] >= floor for score in chain[3].values()), default=None)

    def route(self, totals):
        earned = []
        for slot in range(len(totals[self.groups[0]]) - 1):
            earned.append({})
            for to in self.groups:
                ends = [(slot - 1 - (self.setup(g, to) - self.tails[g]) * (g != to), g) for g in self.groups]
                before = max([0] + [earned[end][group] for end, group in ends if end >= 0])
                earned[slot][to] = before + totals[to][slot + 1] - totals[to][slot]
        return max((amount for by_group in earned for amount in by_group.values()), default=0)

    def tolls(self, rows):
        """A tour's prices by scene, slot and mode, for the starts that it sells."""
        owners, most = [(scene, mode) for scene in self.scenes.values() for mode in scene.modes], 256 * self.largest
        require(len(rows) == len(owners), "a tour has the wrong number of rows")
        return {(scene, slot, mode): max(-most, min(price, most))
                for (scene, mode), row in zip(owners, rows) for slot, price in enumerate(row) if price}

    def memory(self, stretch):
        """By scene, the set that it remembers; and whether the stretch is short."""
        scenes, lists = list(self.scenes.values()), stretch["remembers"]
        require(stretch["slots"] > 0 and len(lists) == len(scenes), "a stretch does not fit the instance")
        require(all(0 <= other < len(scenes) and other != own for own, others in enumerate(lists) for other in others),
                "a scene remembers one that it cannot")
        kept = {scene: frozenset(scenes[other] for other in others) for scene, others in zip(scenes, lists)}
        short = all(other.near >= stretch["slots"] for others in kept.values() for other in others)
        for scene in [] if short else frozenset().union(*kept.values()):
            zone = [other for other in scenes if other is scene or scene in kept[other]]
            lap = sum(max(d for d, _ in one.modes.values())
                      + max(self.setup(one.group, to.group) * (one in kept[to]) for to in zone) for one in zone)
            require(lap < min(one.near for one in zone), "a scene can be remembered until it is due again")
        return kept, short

    def tour(self, stretches, tolls):
        """The most that a tour earns. It counts in whole fractions of a price, which is quicker."""
        scenes, unit = list(self.scenes.values()), math.lcm(*(F(price).denominator for price in tolls.values()))
        tolls, nothing = {start: int(price * unit) for start, price in tolls.items()}, frozenset()
        ready, best, end = defaultdict(dict, {0: {(scene, nothing): 0 for scene in scenes}}), 0, 0
        for stretch in [*stretches, {"slots": self.slots + 1, "remembers": [[]] * len(scenes)}]:
            (kept, short), first, end = self.memory(stretch), end, end + stretch["slots"]
            turns = {one: {to: self.setup(one.group, to.group) for to in scenes if one in kept[to]} for one in scenes}
            for slot in range(first, min(end, self.slots)):
                most = {}
                for (scene, memory), earned in ready.pop(slot, {}).items():
                    keep_best(ready[slot + 1], [((scene, memory if short and slot + 1 < end else nothing), earned)])
                    for mode, (duration, _) in scene.modes.items():
                        if price := tolls.get((scene, slot, mode)):
                            keep_best(most, [((scene, duration), earned + price)])
                            for to, setup in turns[scene].items():
                                if to not in memory and (at := slot + duration + setup) < end:
                                    keep_best(ready[at], [((to, memory & kept[to] | {scene}), earned + price)])
                for (scene, duration), earned in most.items():
                    best = max(best, earned)
                    for to in scenes:
                        at = slot + duration + self.setup(scene.group, to.group)
                        at = at if to not in turns[scene] or at >= end else end if short else at + 1
                        keep_best(ready[max(at, slot + scene.near * (to is scene))], [((to, nothing), earned)])
        return F(best, unit)

    def sweep(self):
        """The optimum. A state has each scene's count, and its latest observation while that still matters."""
        scenes, longest = list(self.scenes.values()), max(self.setups.values(), default=0)

        def forgotten(scene, seen):
            return max(seen[0] + scene.far, scene.span(seen).stop + longest - 1)

        starts, states = defaultdict(list), {tuple((None, 0) for _ in scenes): 0}
        for index, scene in enumerate(scenes):
            for seen in self.choices(scene, [])[0]:
                starts[seen[0]].append((index, scene, seen, scene.quality(seen)))
        for slot in range(self.slots):
            fixed, before, states = [start for start in starts[slot] if start[2] in start[1].fixed], states, {}
            for state, gain in before.items():
                live = [(one, last) for one, (last, _) in zip(scenes, state) if last]
                aged = tuple((last if last and slot < forgotten(one, last) else None, count)
                             for one, (last, count) in zip(scenes, state))
                keep_best(states, [] if fixed else [(aged, gain)])
                for index, scene, seen, quality in fixed or starts[slot]:
                    last, count = state[index]
                    if count != scene.most and (not last or slot - last[0] >= scene.near) and all(
                            slot >= self.shadow(one, its, scene.group).stop for one, its in live):
                        pair = scene.pair(slot - last[0]) * min(quality, scene.quality(last)) if last else 0
                        own = (seen, min(count + 1, scene.quota if scene.most is None else scene.most))
                        keep_best(states, [((*aged[:index], own, *aged[index + 1:]),
                                            gain + pair + scene.visit * quality + scene.bonus * (count < scene.quota))])
        return max(states.values())

    def leaf(self, rows, path, tours=()):
        require(len(rows) in (1, len(self.groups)), "a leaf has the wrong number of rows")
        require(all(price >= 0 for row in rows for price in row), "a price is negative")
        tails = self.tails if len(rows) == len(self.groups) else dict.fromkeys(self.groups, 0)
        length = max(self.slots + max(tails.values()), len(rows[0]) if len(rows) == 1 else 0)
        sums = [[0, *accumulate(0 if slot in self.held or slot >= len(row) else min(row[slot], 256 * self.largest)
                                for slot in range(length))] for row in rows]
        totals = dict(zip(self.groups, sums * len(self.groups)))
        tolls = [self.tolls(tour["prices"]) for tour in tours]
        paid = sum(self.tour(tour.get("stretches", []), own) for tour, own in zip(tours, tolls))
        paid += self.route(totals) if len(rows) > 1 else sums[0][-1]
        profits = [self.profit(one, path, totals[one.group], tails[one.group], tolls) for one in self.scenes.values()]
        return 0 if None in profits else max(0, sum(profits) + paid)

    def tree(self, nodes):
        path, worst = [], 0
        for number, node in enumerate(nodes, 1):
            if "scene" in node:
                modes = self.scenes[node["scene"]].modes
                require(node["slot"] >= 0 and node.get("mode") in modes if "slot" in node
                        else 0 <= node["first"] <= node["last"], f"node {number} is no split")
                path.append((node, False))
                continue
            rows = [node["prices"]] if "prices" in node else node["groupPrices"]
            bound = self.leaf(rows, path, node.get("tours", []))
            worst = max(worst, min(bound, self.sweep()) if "states" in node else bound)
            while path and path[-1][1]:
                path.pop()
            if not path:
                require(number == len(nodes), "nodes follow the whole tree")
                return worst
            path[-1] = (path[-1][0], True)
        raise Fault("the tree lacks a leaf")

    def step(self, value=F, share=F):
        step = F(0)
        for scene in self.scenes.values():
            slope = (value(scene.at_far) - value(scene.at_near)) / max(1, scene.far - scene.near)
            shares = gcd(*(share(q) for _, q in scene.modes.values())) * gcd(1, *map(share, set(scene.grades.values())))
            step = gcd(step, gcd(value(scene.at_near), slope, value(scene.visit)) * shares, value(scene.bonus))
        return step

    def round_down(self, bound):
        least = min((value for scene in self.scenes.values() for value in scene.values if value), default=1)
        step = max(self.step(), self.step(lambda value: simplest(value / least) * least, simplest))
        return min(bound, math.floor(bound / step * (1 + F(1, 10**14))) * step) if step else bound

    def tolerance(self, bound):
        alone = {scene: self.profit(scene, [], [0] * (self.slots + 1), 0) for scene in self.scenes.values()}
        unit = min([1] + [min(most, max(scene.values[:3]) or scene.bonus) for scene, most in alone.items() if most])
        return max(min(bound, unit) / F(10**6), bound / F(10**12))


def keep_best(best, scores):
    for count, score in scores:
        best[count] = max(score, best.get(count, score))
    return best


def gcd(*fractions):
    bottom = math.lcm(*(F(fraction).denominator for fraction in fractions))
    return F(math.gcd(*(int(fraction * bottom) for fraction in fractions)), bottom)


def simplest(number):
    """The first convergent of its continued fraction that is within its rounding."""
    before, latest, rest = (0, 1), (1, 0), F(number)
    while True:
        whole = math.floor(rest)
        before, latest = latest, (whole * latest[0] + before[0], whole * latest[1] + before[1])
        if abs(F(*latest) - number) <= F(number) / 2**50:
            return F(*latest)
        rest = 1 / (rest - whole)


def read(path):
    with open(path, encoding="utf-8-sig") as file:
        return json.load(file, parse_float=F, object_hook=lambda raw: {k: v for k, v in raw.items() if v is not None})


def check(instance, result):
    day, result = Day(read(instance)), read(result)
    gain, proved = day.gain(result["observations"]), day.leaf([result.get("prices", [])], [])
    if isinstance(proof := result.get("proof"), dict) and proof.get("format") == "geocape-proof/1":
        proved = min(proved, day.tree(proof["nodes"]))
    proved = day.round_down(proved)
    slack = max(min(gain, 1) / F(10**6), gain / F(10**12))
    require(abs(gain - result["gain"]) <= slack, f"the schedule earns {float(gain)}")
    require(result["bound"] >= gain - slack, "the bound is below the gain")
    return proved, proved - result["bound"] <= day.tolerance(proved)


def main(paths):
    if not paths or len(paths) % 2:
        sys.exit(__doc__)
    passed = True
    for instance, result in zip(paths[::2], paths[1::2]):
        try:
            proved, certified = check(instance, result)
            print(f"{'certified' if certified else 'uncertified'} {float(proved)!r} {result}")
        except (Fault, KeyError, TypeError, ValueError, OSError) as fault:
            certified = False
            print(f"invalid {result}: {fault!r}")
        passed &= certified
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
