#!/usr/bin/env python3
"""Usage: check_proof.py [--optimal] INSTANCE.json RESULT.json ...

A second checker, in exact fractions, that follows docs/proofs.md and shares nothing with GeoCape. For each pair of
files it prints "certified" or "uncertified" with the bound that it has proved, or "invalid" with the reason. It exits
with 0 only if every result is valid and has its bound proved; with --optimal, only if every schedule is proved optimal
too. It takes the instances as valid, and all files as plain JSON.
"""
import json
import math
import sys
from collections import Counter, defaultdict, namedtuple
from datetime import datetime, timezone
from fractions import Fraction as F
from functools import cached_property
from itertools import accumulate, combinations

SLOTS = 100_000
PROOF_FORMATS = ("geocape-proof/1", "geocape-proof/2")

Mode = namedtuple("Mode", "duration quality instrument open uses")
Split = namedtuple("Split", "scene first last entry")  # The entry is None for a span.


class Fault(Exception):
    pass


def require(condition, fault):
    if not condition:
        raise Fault(fault)


def slots_of(stretches):
    return {slot for first, last, *_ in stretches for slot in range(first, last + 1)}


class Scene:
    """An observation of it is (slot, mode)."""

    def __init__(self, raw, day, blocked):
        self.id, self.group_name = raw["id"], raw.get("group", raw["id"])
        gain = raw.get("gain") or day["gain"]
        self.near, self.far = gain["minSeparation"], gain["maxSeparation"]
        self.at_near = F(gain["valueAtMin"])
        self.at_far = F(gain["valueAtMax"]) if self.far > self.near else self.at_near
        self.modes, windows = {}, slots_of(raw["windows"])
        for mode in raw.get("modes") or [{"id": None, "duration": raw.get("duration", 1), "quality": 1}]:
            instrument = mode.get("instrument", raw.get("instrument", next(iter(blocked))))
            own = windows & slots_of(mode.get("windows", raw["windows"])) - blocked[instrument]
            uses = mode.get("uses", raw.get("uses", {}))
            self.modes[mode["id"]] = Mode(mode["duration"], F(mode["quality"]), instrument, own, uses)
        self.open = set().union(*(mode.open for mode in self.modes.values()))
        self.group = {}  # By mode; the day numbers the groups.
        self.grades = {slot: F(stretch[2]) for stretch in raw.get("quality", []) for slot in slots_of([stretch])}
        self.visit, self.most = F(raw.get("visitValue", 0)), raw.get("maxVisits")
        self.quota, self.bonus = raw.get("quota", {}).get("visits", 0), F(raw.get("quota", {}).get("value", 0))
        self.quota, self.bonus = (self.quota, self.bonus) if self.quota and self.bonus else (0, 0)
        self.fixed = {(pin["slot"], pin.get("mode")) for pin in day.get("fixed", []) if pin["scene"] == self.id}
        self.values = [self.at_near, self.at_far, self.visit, self.bonus]

    def span(self, seen):
        return range(seen[0], seen[0] + self.modes[seen[1]].duration)

    def quality(self, seen):
        return self.modes[seen[1]].quality * min(self.grades.get(slot, 1) for slot in self.span(seen))

    def pair(self, apart):
        slope = (self.at_far - self.at_near) / max(1, self.far - self.near)
        return self.at_near + slope * (apart - self.near) if apart <= self.far else 0

    def use(self, seen, budget):
        counts = budget.get("first", 0) <= seen[0] <= budget.get("last", SLOTS)
        return self.modes[seen[1]].uses.get(budget["resource"], 0) if counts else 0

    def serves(self, seen, request):
        return (request["scene"] == self.id and request.get("first", 0) <= seen[0]
                and self.span(seen)[-1] <= request.get("last", SLOTS)
                and self.quality(seen) >= request.get("minQuality", 0))

    def counts(self):
        """Up to how many of its observations are told apart."""
        room, due = len(self.fixed), 0
        for slot in sorted(self.open):
            room, due = (room + 1, slot + self.near) if slot >= due else (room, due)
        return self.most if self.most is not None and self.most < room else min(room, self.quota)


class Day:
    """An entry of a schedule is (scene, observation). A group is (instrument, name), with None for the unnamed."""

    def __init__(self, raw):
        never = slots_of(raw.get("blocked", [])) | set(range(raw.get("earliest", 0)))
        blocked = {one["id"]: never | slots_of(one.get("blocked", []))
                   for one in raw.get("instruments") or [{"id": None}]}
        self.scenes = {scene["id"]: Scene(scene, raw, blocked) for scene in raw["scenes"]}
        self.setups = {}
        self.groups_on = {instrument: self.add_groups(instrument, raw.get("setups", [])) for instrument in blocked}
        self.groups = [group for groups in self.groups_on.values() for group in groups]
        self.tails = {group: self.tail(group) for group in self.groups}
        self.fixed = [(scene, pin) for scene in self.scenes.values() for pin in scene.fixed]
        self.held = {(scene.modes[pin[1]].instrument, slot) for scene, pin in self.fixed for slot in scene.span(pin)}
        self.slots = 1 + max([-1, *(slot for _, slot in self.held),
                              *(slot for scene in self.scenes.values() for slot in scene.open)])
        self.budgets, self.requests = raw.get("budgets", []), raw.get("requests", [])
        changes = raw.get("changes", {"cost": 0, "from": []})
        self.cost, self.earlier = F(changes["cost"]), set(map(self.entry, changes["from"]))
        self.losses = [F(loss) for loss in [self.cost, *(request["penalty"] for request in self.requests)] if loss]
        self.is_mission = bool(len(blocked) > 1 or self.budgets or self.requests or "changes" in raw)
        self.largest = max([self.cost, *(value for scene in self.scenes.values() for value in scene.values),
                            *(sum(r["penalty"] for r in self.requests if r["scene"] == id) for id in self.scenes)])
        self.start, self.slot_seconds = time_of(raw.get("start")), raw.get("slotSeconds")

    def add_groups(self, instrument, setups):
        members = [(scene, id) for scene in self.scenes.values() for id, mode in scene.modes.items()
                   if mode.instrument == instrument]
        used = {scene.group_name for scene, _ in members}
        table = {(s["from"], s["to"]): s["slots"] for s in sorted(setups, key=lambda s: "instrument" in s)
                 if s.get("instrument", instrument) == instrument and {s["from"], s["to"]} <= used}
        named = {name for pair, slots in table.items() if slots for name in pair}
        self.setups |= {((instrument, one), (instrument, other)): n for (one, other), n in table.items() if n}
        for scene, id in members:
            scene.group[id] = (instrument, scene.group_name if scene.group_name in named else None)
        return list(dict.fromkeys(scene.group[id] for scene, id in members)) or [(instrument, None)]

    def entry(self, raw):
        scene = self.scenes.get(raw["scene"])
        require(scene and raw.get("mode") in scene.modes, f"no such scene or mode: {raw['scene']!r}")
        return scene, (whole(raw["slot"], 0, SLOTS - 1), raw.get("mode"))

    def setup(self, before, after):
        return self.setups.get((before, after), 0)

    def turn(self, one, other):
        """The setup between two scenes, where there is one instrument."""
        return self.setup(next(iter(one.group.values())), next(iter(other.group.values())))

    def tail(self, group):
        rests = [scene.near - max(scene.modes[id].duration for id in scene.modes if scene.group[id] == group)
                 for scene in self.scenes.values() if group in scene.group.values()]
        longest = max((slots for (before, _), slots in self.setups.items() if before[0] == group[0]), default=0)
        others = [self.setup(group, other) for other in self.groups_on[group[0]] if other != group]
        return min(longest, max(rests[0] if len(rests) == 1 else 0, self.setup(group, group)), *others)

    def shadow(self, entry, scene, mode):
        """The slots that an entry keeps a scene's observations in some mode out of."""
        owner, seen = entry
        span, own, other = owner.span(seen), owner.group[seen[1]], scene.group[mode]
        if own[0] != other[0] and owner is not scene:
            return range(0)
        return range(span.start - self.setup(other, own), span.stop + self.setup(own, other))

    def used(self, schedule):
        return [sum(scene.use(seen, budget) for scene, seen in schedule) for budget in self.budgets]

    def overspends(self, schedule):
        return any(used > budget["limit"] for used, budget in zip(self.used(schedule), self.budgets))

    def missing(self, schedule):
        return [max(0, request["visits"] - sum(scene.serves(seen, request) for scene, seen in schedule))
                for request in self.requests]

    def gain(self, schedule):
        for first, (scene, second) in combinations(sorted(schedule, key=lambda entry: entry[1][0]), 2):
            require(second[0] >= self.shadow(first, scene, second[1]).stop, f"slot {second[0]} is too early")
        require(not self.overspends(schedule), "a budget is overspent")
        total = -self.cost * len(self.earlier ^ set(schedule))
        total -= sum(request["penalty"] * visits for request, visits in zip(self.requests, self.missing(schedule)))
        for scene in self.scenes.values():
            chain = sorted(seen for owner, seen in schedule if owner is scene)
            require(scene.fixed <= set(chain), "a fixed observation is missing")
            require(scene.most is None or len(chain) <= scene.most, "a scene has too many visits")
            require(all(seen in scene.fixed or set(scene.span(seen)) <= scene.modes[seen[1]].open for seen in chain),
                    "a slot is closed")
            require(not any(self.is_isolated(scene, chain, at) for at in range(len(chain))), "one is isolated")
            total += scene.visit * sum(map(scene.quality, chain)) + scene.bonus * min(len(chain), scene.quota)
            for first, second in zip(chain, chain[1:]):
                require(second[0] - first[0] >= scene.near, f"slot {second[0]} is within the least separation")
                total += scene.pair(second[0] - first[0]) * min(scene.quality(first), scene.quality(second))
        return total

    def is_isolated(self, scene, chain, at):
        seen, neighbours = chain[at], chain[max(0, at - 1):at] + chain[at + 1:at + 2]
        return not (seen in scene.fixed or at < scene.quota or scene.visit * scene.quality(seen)
                    or any(abs(seen[0] - other[0]) <= scene.far for other in neighbours)
                    or (self.cost and (scene, seen) in self.earlier)
                    or any(scene.serves(seen, r) and sum(scene.serves(one, r) for one in chain) <= r["visits"]
                           for r in self.requests))

    def choices(self, scene, path):
        """The observations left to a scene, and the stretches in each of which it must start one."""
        taken = [split.entry for split, side in path if side and split.entry]
        left = set(scene.fixed)
        for id, mode in scene.modes.items():
            for_sale = mode.open.difference(*(self.shadow(entry, scene, id) for entry in self.fixed))
            left |= {(slot, id) for slot in for_sale if for_sale.issuperset(scene.span((slot, id)))}
        for entry in taken:
            left = {seen for seen in left if entry == (scene, seen) or (seen in scene.fixed and entry[0] is not scene)
                    or not overlap(scene.span(seen), self.shadow(entry, scene, seen[1]))}
        required = [(slot, slot) for slot, _ in scene.fixed]
        for split, side in path:
            if split.scene is scene and side:
                required.append((split.first, split.last))
            elif split.scene is scene:
                left -= {split.entry[1]} if split.entry else {s for s in left if split.first <= s[0] <= split.last}
        return sorted(left), required

    def profit(self, scene, path, charge):
        """The most that a scene earns alone, less its charges; None if no chain agrees with the path."""
        nodes, required = self.choices(scene, path)
        counted = scene.quota if scene.most is None else scene.most
        wait = {(one, to): max(scene.near, mode.duration + self.setup(scene.group[one], scene.group[to]))
                for one, mode in scene.modes.items() for to in scene.modes}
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
                if earlier >= floor and slot - earlier >= wait[its_mode, mode]:
                    pair = scene.pair(slot - earlier) * min(quality, its_quality)
                    keep_best(before, ((count, score + pair) for count, score in scores.items()))
            paid = 0 if (slot, mode) in scene.fixed else charge(scene, (slot, mode))
            chains.append((slot, mode, quality, keep_best({}, (
                (min(count + 1, counted), score + scene.visit * quality - paid + scene.bonus * (count < scene.quota))
                for count, score in before.items() if scene.most is None or count < scene.most))))
        floor = max([-1 - reach] + [first for first, _ in required])
        return max((score for chain in chains if chain[0] >= floor for score in chain[3].values()), default=None)

    def route(self, groups, totals):
        earned = []
        for slot in range(len(totals[groups[0]]) - 1):
            earned.append({})
            for to in groups:
                ends = [(slot - 1 - (self.setup(g, to) - self.tails[g]) * (g != to), g) for g in groups]
                before = max([0] + [earned[end][group] for end, group in ends if end >= 0])
                earned[slot][to] = before + totals[to][slot + 1] - totals[to][slot]
        return max((amount for by_group in earned for amount in by_group.values()), default=0)

    def tolls(self, rows):
        """A tour's prices by scene, slot and mode, for the starts that it sells."""
        owners, most = [(scene, mode) for scene in self.scenes.values() for mode in scene.modes], 256 * self.largest
        rows = list(map(numbers, items(rows)))
        require(len(rows) == len(owners), "a tour has the wrong number of rows")
        return {(scene, slot, mode): max(-most, min(price, most))
                for (scene, mode), row in zip(owners, rows) for slot, price in enumerate(row) if price}

    def memory(self, stretch):
        """By scene, the set that it remembers; and whether the stretch is short."""
        scenes, lists = list(self.scenes.values()), items(fields(stretch, "slots", "remembers").get("remembers", []))
        lists = [[whole(other, 0, len(scenes) - 1) for other in items(others, 15)] for others in lists]
        require(whole(stretch["slots"], 1) and len(lists) == len(scenes), "a stretch does not fit the instance")
        require(all(len(set(others) - {own}) == len(others) for own, others in enumerate(lists)),
                "a scene lists itself, or another twice")
        kept = {scene: frozenset(scenes[other] for other in others) for scene, others in zip(scenes, lists)}
        short = all(other.near >= stretch["slots"] for others in kept.values() for other in others)
        for scene in [] if short else frozenset().union(*kept.values()):
            zone = [other for other in scenes if other is scene or scene in kept[other]]
            lap = sum(max(mode.duration for mode in one.modes.values())
                      + max(self.turn(one, to) * (one in kept[to]) for to in zone) for one in zone)
            require(lap < min(one.near for one in zone), "a scene can be remembered until it is due again")
        return kept, short

    def tour(self, stretches, tolls):
        """The most that a tour earns. It counts in whole fractions of a price, which is quicker."""
        scenes, unit = list(self.scenes.values()), math.lcm(*(F(price).denominator for price in tolls.values()))
        tolls, nothing = {start: int(price * unit) for start, price in tolls.items()}, frozenset()
        ready, best, end = defaultdict(dict, {0: {(scene, nothing): 0 for scene in scenes}}), 0, 0
        for stretch in [*items(stretches, SLOTS), Record(slots=self.slots + 1, remembers=[[]] * len(scenes))]:
            (kept, short), first, end = self.memory(stretch), end, end + stretch["slots"]
            turns = {one: {to: self.turn(one, to) for to in scenes if one in kept[to]} for one in scenes}
            for slot in range(first, min(end, self.slots)):
                most = {}
                for (scene, memory), earned in ready.pop(slot, {}).items():
                    keep_best(ready[slot + 1], [((scene, memory if short and slot + 1 < end else nothing), earned)])
                    for mode, (duration, *_) in scene.modes.items():
                        if price := tolls.get((scene, slot, mode)):
                            keep_best(most, [((scene, duration), earned + price)])
                            for to, setup in turns[scene].items():
                                if to not in memory and (at := slot + duration + setup) < end:
                                    keep_best(ready[at], [((to, memory & kept[to] | {scene}), earned + price)])
                for (scene, duration), earned in most.items():
                    best = max(best, earned)
                    for to in scenes:
                        at = slot + duration + self.turn(scene, to)
                        at = at if to not in turns[scene] or at >= end else end if short else at + 1
                        keep_best(ready[max(at, slot + scene.near * (to is scene))], [((to, nothing), earned)])
        return F(best, unit)

    def sweep(self, most_states):
        """The optimum. A state has each scene's count, and its latest observation while that still matters."""
        require(not self.is_mission, "a leaf of a mission cannot have states")
        scenes, longest = list(self.scenes.values()), max(self.setups.values(), default=0)
        counts, kept = {scene: scene.counts() for scene in scenes}, 0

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
                            slot >= self.shadow(entry, scene, seen[1]).stop for entry in live):
                        pair = scene.pair(slot - last[0]) * min(quality, scene.quality(last)) if last else 0
                        own = (seen, min(count + 1, counts[scene]))
                        keep_best(states, [((*aged[:index], own, *aged[index + 1:]),
                                            gain + pair + scene.visit * quality + scene.bonus * (count < scene.quota))])
            require((kept := kept + len(states)) <= most_states, "a sweep takes more states than its leaf says")
        return max(states.values())

    def sell_slots(self, rows):
        """What the instruments can be paid, and the charge for an observation's slots."""
        rows = [numbers(row, least=0) for row in items(rows)]
        require(all(sum(row) <= sys.float_info.max for row in rows), "the prices are too large to add up")
        rows = rows * len(self.groups_on) if len(rows) == 1 else rows
        require(len(rows) in (len(self.groups_on), len(self.groups)), "a leaf has the wrong number of rows")
        by_group = len(rows) == len(self.groups)
        tails = self.tails if by_group else dict.fromkeys(self.groups, 0)
        paid, totals, rows = 0, {}, iter(rows)
        for instrument, groups in self.groups_on.items():
            own = [next(rows) for _ in range(len(groups) if by_group else 1)]
            length = max(self.slots + max(tails.values()), len(own[0]) if len(own) == 1 else 0)
            sums = [[0, *accumulate(0 if (instrument, slot) in self.held or slot >= len(row)
                                    else min(row[slot], 256 * self.largest) for slot in range(length))] for row in own]
            totals |= zip(groups, sums * len(groups))
            paid += self.route(groups, totals) if len(own) > 1 else sums[0][-1]

        def charge(scene, seen):
            group = scene.group[seen[1]]
            return totals[group][scene.span(seen).stop + tails[group]] - totals[group][seen[0]]

        return paid, charge

    def sell_rows(self, prices):
        """The same for budgets, requests and changes."""
        most, count = 256 * self.largest, len(self.budgets) + len(self.requests)
        prices = numbers(items(prices, count), least=0) + [0] * count
        budgets = [(budget, min(price, most)) for budget, price in zip(self.budgets, prices)]
        requests = [(one, min(price, one["penalty"])) for one, price in zip(self.requests, prices[len(budgets):])]
        paid = sum(price * (budget["limit"] - used) for (budget, price), used in zip(budgets, self.used(self.fixed)))
        paid -= sum(price * visits for (_, price), visits in zip(requests, self.missing(self.fixed)))
        paid -= self.cost * len(self.earlier ^ set(self.fixed))

        def charge(scene, seen):
            return (min(most, sum(price * scene.use(seen, budget) for budget, price in budgets))
                    - sum(price for request, price in requests if price and scene.serves(seen, request))
                    + (-self.cost if (scene, seen) in self.earlier else self.cost))

        return paid, charge

    def sell_tour(self, raw):
        """The same for a tour."""
        tolls = self.tolls(fields(raw, "stretches", "prices").get("prices", []))
        return self.tour(raw.get("stretches", []), tolls), lambda scene, seen: tolls.get((scene, *seen), 0)

    def leaf(self, path, rows, row_prices, tours):
        sellers = [self.sell_slots(rows), self.sell_rows(row_prices),
                   *map(self.sell_tour, items(tours, 8 if len(self.groups_on) == 1 else 0))]
        profits = [self.profit(one, path, lambda scene, seen: sum(charge(scene, seen) for _, charge in sellers))
                   for one in self.scenes.values()]
        floor = -math.inf if self.is_mission else 0
        if None in profits or self.overspends({*self.fixed, *(s.entry for s, side in path if side and s.entry)}):
            return floor
        return max(floor, sum(profits) + sum(paid for paid, _ in sellers))

    def split(self, node):
        if "slot" in node:
            scene, seen = self.entry(only(node, "scene", "slot", "mode"))
            return Split(scene, seen[0], seen[0], (scene, seen))
        first = whole(only(node, "scene", "first", "last")["first"], 0)
        return Split(self.scenes[node["scene"]], first, whole(node["last"], first, SLOTS - 1), None)

    def tree(self, proof):
        nodes, path, worst = items(proof.get("nodes", []), 1_000_000), [], -math.inf
        extras = ["tours", "states"] + ["rowPrices"] * (proof["format"] != PROOF_FORMATS[0])
        for position, node in enumerate(nodes, 1):
            if "scene" in fields(node, "scene", "slot", "mode", "first", "last", "prices", "groupPrices", *extras):
                path.append((self.split(node), False))
                continue
            only(node, "prices" if "prices" in node else "groupPrices", *extras)
            rows = [node["prices"]] if "prices" in node else node["groupPrices"]
            bound = self.leaf(path, rows, node.get("rowPrices", []), node.get("tours", []))
            bound = min(bound, self.sweep(whole(node["states"], 0, 2_000_000))) if "states" in node else bound
            worst = max(worst, bound)
            while path and path[-1][1]:
                path.pop()
            if not path:
                require(position == len(nodes), "nodes follow the whole tree")
                return worst
            path[-1] = (path[-1][0], True)
        raise Fault("the tree lacks a leaf")

    def step(self, value=F, share=F):
        step = gcd(*self.losses)
        for scene in self.scenes.values():
            slope = (value(scene.at_far) - value(scene.at_near)) / max(1, scene.far - scene.near)
            shares = gcd(*(share(mode.quality) for mode in scene.modes.values()))
            shares *= gcd(1, *map(share, set(scene.grades.values())))
            step = gcd(step, gcd(value(scene.at_near), slope, value(scene.visit)) * shares, value(scene.bonus))
        return step

    def round_down(self, bound):
        least = min((value for scene in self.scenes.values() for value in scene.values if value), default=1)
        scaled = 0 if self.losses else self.step(lambda value: simplest(value / least) * least, simplest)
        step = max(self.step(), scaled)
        return min(bound, math.floor((bound + F(abs(bound)) / 10**14) / step) * step) if step else bound

    @cached_property
    def unit(self):
        alone = {scene: self.profit(scene, [], lambda *_: 0) for scene in self.scenes.values()}
        worths = [min(most, max(scene.values[:3]) or scene.bonus) for scene, most in alone.items() if most]
        return min([1, *self.losses, *worths])

    def closes(self, bound, gain):
        return closes(bound, gain, self.unit) or bool(self.losses and bound - gain <= F(self.unit) / 10**6)


def closes(bound, gain, unit=1):
    return bound - gain <= max(F(min(abs(bound), unit)) / 10**6, F(abs(bound)) / 10**12)


def overlap(one, other):
    return max(one.start, other.start) < min(one.stop, other.stop)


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


class Record(dict):
    """A JSON object. A field whose value is null counts as absent."""
    names = twice = frozenset()

    @classmethod
    def of(cls, pairs):
        record = cls((name, value) for name, value in pairs if value is not None)
        record.names = {name for name, _ in pairs}
        record.twice = {name for name, count in Counter(name for name, _ in pairs).items() if count > 1}
        return record


def fields(record, *names):
    require(isinstance(record, Record), "an object is expected")
    require(record.names <= set(names), f"a field is unknown: {sorted(record.names - set(names))}")
    require(not record.twice, f"a field is given twice: {sorted(record.twice)}")
    return record


def only(node, *names):
    require(node.keys() <= set(names), f"a field does not belong to this node: {sorted(node.keys() - set(names))}")
    return node


def items(value, most=math.inf):
    require(isinstance(value, list), "a list is expected")
    require(len(value) <= most, f"a list has more than {most} items")
    return value


def number(value, least=-math.inf, most=math.inf):
    require(type(value) in (int, F) and abs(value) <= sys.float_info.max, "a finite number is expected")
    require(least <= value <= most, f"{float(value):.12g} is not from {least} to {most}")
    return value


def numbers(row, least=-math.inf):
    return [number(value, least) for value in items(row, 2 * SLOTS)]


def whole(value, least, most=2**31 - 1):
    require(isinstance(number(value, least, most), int), "a whole number is expected")
    return value


def decimal(text):
    """The shortest decimal that gives the same double."""
    if math.isinf(value := float(text)):
        return value
    exact = F(repr(value))
    return int(exact) if exact.denominator == 1 else exact


def time_of(text):
    try:
        time = datetime.fromisoformat(text.replace("Z", "+00:00"))
        return time.replace(tzinfo=time.tzinfo or timezone.utc)
    except (AttributeError, ValueError):
        return None


def read(path):
    with open(path, encoding="utf-8-sig") as file:
        return json.load(file, parse_float=decimal, object_pairs_hook=Record.of)


def outcomes(result, name, key, figure):
    """A result's budgets or requests; none where the field has another program's shape."""
    rows = result.get(name)
    is_ours = isinstance(rows, list) and all(isinstance(row, dict) and {key, figure} <= row.keys() for row in rows)
    return rows if is_ours else []


def check_claims(day, result, schedule, gain):
    """Holds all that a result says against its schedule, and returns the prices of its budgets and requests."""
    claimed, bound = number(result["gain"]), number(result["bound"])
    require(result.get("format", "geocape-result/1") == "geocape-result/1", "its format is unknown")
    for low, high, fault in [(gain, claimed, "its gain is too high"), (claimed, gain, "its gain is too low"),
                             (bound, gain, "its bound is below its gain")]:
        require(closes(high, low) or day.closes(high, low), f"{fault}: the schedule earns {float(gain)}")
    require(result.get("status", "feasible") in ("optimal", "feasible"), "its status is unknown")
    require("optimal" not in (result.get("status"), result.get("stopReason")) or closes(bound, claimed),
            "it says optimal, but its bound is above its gain")
    gap = F(bound - claimed) / max(abs(bound), abs(claimed)) if bound > claimed else 0
    require(abs(number(result.get("gap", gap)) - gap) <= F(1, 10**6), f"its gap is {float(gap)}")
    for raw, (scene, (slot, mode)) in zip(result["observations"], schedule):
        instrument = scene.modes[mode].instrument
        require(instrument in (None, raw.get("instrument", instrument)), f"slot {slot} is on another instrument")
        if day.start and day.slot_seconds and (time := time_of(raw.get("time"))):
            require(abs((time - day.start).total_seconds() - slot * day.slot_seconds) < 1, f"slot {slot} is mistimed")
    prices = []
    for name, key, figure, rules, figures in [("budgets", "resource", "used", day.budgets, day.used(schedule)),
                                              ("requests", "id", "missing", day.requests, day.missing(schedule))]:
        stated = outcomes(result, name, key, figure)
        truth = [(rule[key], true) for rule, true in zip(rules, figures)]
        require([(row[key], row[figure]) for row in stated] in ([], truth), f"its {name} are misstated")
        prices += [row.get("price", 0) for row in stated] or [0] * len(rules)
    return prices


def check(instance, result):
    """The bound that the files prove, whether that certifies the result's, and whether it proves the optimum."""
    day, result = Day(read(instance)), read(result)
    schedule = list(map(day.entry, items(result["observations"])))
    gain = day.gain(schedule)
    rows = result.get("instrumentPrices", [result.get("prices", [])])
    require(len(items(rows)) in (1, len(day.groups_on)), "it has the wrong number of rows of prices")
    proved = day.leaf([], rows, check_claims(day, result, schedule, gain), [])
    if isinstance(proof := result.get("proof"), dict) and proof.get("format") in PROOF_FORMATS:
        require(not {"format", "nodes"} & proof.twice, "a field of the proof is given twice")
        proved = min(proved, day.tree(proof))
    proved = day.round_down(proved)
    return proved, day.closes(proved, result["bound"]), day.closes(proved, gain)


def main(arguments):
    paths = [argument for argument in arguments if argument != "--optimal"]
    if not paths or len(paths) % 2:
        sys.exit(__doc__)
    passed = True
    for instance, result in zip(paths[::2], paths[1::2]):
        try:
            proved, certified, optimal = check(instance, result)
            print(f"{'certified' if certified else 'uncertified'} {float(proved)!r} {result}")
            passed &= certified and (optimal or "--optimal" not in arguments)
        except (Fault, KeyError, TypeError, ValueError, OSError) as fault:
            print(f"invalid {result}: {'a field or a name is missing: ' * isinstance(fault, KeyError)}{fault}")
            passed = False
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
