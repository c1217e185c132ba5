"""The kinds of fault, and the bursts of them that a seed stands for."""

import random
import signal
from dataclasses import dataclass

from servers import REDIS, SILOS


def both_ways(these, those):
    return [link for this in these for that in those if this != that for link in ((this, that), (that, this))]


# Each takes the cluster and two silos, and returns what mends it.
KINDS = {
    "kill {0}": lambda cluster, one, _: cluster.servers[one].end(signal.SIGKILL),
    "terminate {0}": lambda cluster, one, _: cluster.servers[one].end(signal.SIGTERM),
    "freeze {0}": lambda cluster, one, _: cluster.servers[one].freeze(),
    "cut {0} from all": lambda cluster, one, _: cluster.network.cut(both_ways([one], [*SILOS, REDIS])),
    "cut {0} from its peers": lambda cluster, one, _: cluster.network.cut(both_ways([one], SILOS)),
    "cut {0} from Redis": lambda cluster, one, _: cluster.network.cut(both_ways([one], [REDIS])),
    "cut {0} and {1} from Redis": lambda cluster, *two: cluster.network.cut(both_ways(two, [REDIS])),
    "cut {0} from {1}": lambda cluster, one, other: cluster.network.cut(both_ways([one], [other])),
    "cut {0} and {1} from their peers":
        lambda cluster, *two: cluster.network.cut(both_ways(two, set(SILOS) - set(two))),
    "drop what {0} sends to {1}": lambda cluster, one, other: cluster.network.cut([(one, other)]),
    "drop what Redis sends to {0}": lambda cluster, one, _: cluster.network.cut([(REDIS, one)]),
    "kill Redis": lambda cluster, *_: cluster.servers[REDIS].end(signal.SIGKILL),
    "freeze Redis": lambda cluster, *_: cluster.servers[REDIS].freeze(),
}


@dataclass(frozen=True)
class Fault:
    kind: str
    silos: tuple
    after: float

    # None for a fault that stays until the work has resumed in spite of it.
    seconds: float | None

    @property
    def stops_redis(self):
        return "{0}" not in self.kind

    def __str__(self):
        return self.kind.format(*self.silos) + ("" if self.seconds is None else f" for {self.seconds:.0f} s")


def bursts(seed, count):
    """Lists of one to eight overlapping faults, which all spare one silo. Every kind comes before any comes again."""
    draw, kinds = random.Random(seed), []
    while count > 0:
        victims, burst = draw.sample(SILOS, len(SILOS) - 1), []
        for _ in range(min(count, draw.randint(1, 8))):
            kinds = kinds or draw.sample(list(KINDS), len(KINDS))
            kind = kinds.pop()
            is_brief = "{0}" not in kind or draw.random() < 0.4
            seconds = draw.uniform(1, 12) if is_brief else None
            burst.append(Fault(kind, tuple(draw.sample(victims, 2)), draw.uniform(0, 2), seconds))
        count -= len(burst)
        yield sorted(burst, key=lambda fault: fault.after)
