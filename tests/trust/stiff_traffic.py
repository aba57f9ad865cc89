"""Stiff random queues with bursts, bytes, patience, blocking and populations, and pairs of equal ones.

Each kind draws one scenario with one measure, in which a rare, heavy cause stands beside a frequent,
light one. The laws are such that a chain or a formula gives the exact value.
"""
from random import Random
from typing import Callable

from stiff_models import Node, constant, erlang, exponential, mixture, spread

# A run goes through thousands of rounds of its phases, so longer ones would not finish in seconds.
LONGEST_PHASE = 5e3


def network(sources: Node, stations: Node, measure: str, **more: object) -> Node:
    return {"model": "queue", "sources": sources, "stations": stations, "measure": [measure], **more}


def rare_burst(rng: Random) -> Node:
    """Sources that are calm for long, and then flood the station for a while."""
    count = rng.randint(1, 4)
    length = spread(rng, 1, 100)
    phases = {"calm": {"lasts": exponential(spread(rng, 10 * length, LONGEST_PHASE)),
                       "every": exponential(count / spread(rng, 0.02, 0.6))},
              "burst": {"lasts": erlang(rng, length), "every": exponential(1 / spread(rng, 0.5, 4))}}
    keys = {"service": exponential(1), "places": round(spread(rng, 8, 60))}
    return network({"s": {"count": count, "phases": phases, "to": "q"}}, {"q": keys}, rng.choice(
        ["q.loss", "q.loss", "s.loss", "q.wait", "q.wait_exceeds(6)", f"q.overflow({spread(rng, 1e2, 1e4)})"]))


def rare_size(rng: Random) -> Node:
    """A rare item fills most of the memory, or a rare batch all of it."""
    room = rng.randint(10, 40)
    source: Node = {"every": exponential(1 / spread(rng, 0.05, 0.6)), "size": 100, "to": "q"}
    chance = spread(rng, 1e-7, 1e-2)
    if rng.random() < 0.6:
        source["size"] = {"law": "empirical", "values": [100, 100 * rng.randint(room // 2, room)],
                          "weights": [1 - chance, chance]}
    else:
        source["batch"] = {"law": "empirical", "values": [1, rng.randint(room // 2, 2 * room)],
                           "weights": [1 - chance, chance]}
    keys = {"service": exponential(1), "capacity": 100 * room, "order": rng.choice(["fifo", "shared"])}
    return network({"s": source}, {"q": keys}, rng.choice(["q.loss", "q.byte_loss", "q.byte_loss", "s.sojourn"]))


def rare_absence(rng: Random) -> Node:
    """The servers are seldom away, and only then do many callers give up."""
    servers = rng.randint(1, 5)
    length = spread(rng, 3, 100)
    phases = {"present": {"lasts": exponential(spread(rng, 20 * length, LONGEST_PHASE)), "servers": servers},
              "away": {"lasts": erlang(rng, length), "servers": rng.randint(0, servers - 1)}}
    keys = {"service": exponential(1), "phases": phases, "places": rng.randint(10, 30),
            "patience": exponential(spread(rng, 3, 1e3))}
    return network({"s": {"every": exponential(1 / servers / spread(rng, 0.05, 0.6)), "to": "q"}}, {"q": keys},
                   rng.choice(["q.abandoned", "q.loss", "q.wait", "q.service_level(8)", "s.loss"]))


def rare_jam(rng: Random) -> Node:
    """A long stall downstream blocks the line, or holds up a whole population."""
    length = spread(rng, 10, 3e3)
    stall = mixture(min(spread(rng, 1e-7, 1e-3), 0.1 / length), exponential(length), exponential(1))
    stations = {"a": {"service": exponential(1), "places": rng.randint(5, 20), "next": {"b": 1}},
                "b": {"service": stall, "places": rng.randint(2, 10), "when_full": "block"}}
    gap = 1 / spread(rng, 0.03, 0.5)
    if rng.random() < 0.3:
        items = rng.randint(4, 15)
        return network({"s": {"population": items, "every": exponential(gap * items), "to": "a"}}, stations,
                       rng.choice(["s.sojourn", "s.throughput", "s.sojourn_exceeds(25)"]))
    return network({"s": {"every": exponential(gap), "to": "a"}}, stations,
                   rng.choice(["a.loss", "s.loss", "a.blocked", "s.sojourn"]))


def rare_class(rng: Random) -> Node:
    """Rare urgent items with long services push the others out, or send them to a second station."""
    length = spread(rng, 3, 1e3)
    usual: Node = {"every": exponential(1 / spread(rng, 0.05, 0.6)), "priority": 1, "to": "q"}
    urgent = {"every": exponential(length * spread(rng, 30, 1e6)), "batch": rng.randint(1, 3), "to": "q"}
    stations: Node = {"q": {"service": exponential(1), "service_of": {"urgent": exponential(length)},
                            "places": rng.randint(5, 15), "order": rng.choice(["priority", "preemptive"]),
                            "when_full": rng.choice(["lose", "push_out"])}}
    measures = ["s.loss", "q.s.wait", "s.sojourn_exceeds(15)"]
    if rng.random() < 0.3:
        usual.update({"to": ["q", "spare"], "pick": rng.choice(["first", "shortest"])})
        stations["spare"] = {"service": exponential(2), "places": rng.randint(2, 6)}
    return network({"s": usual, "urgent": urgent}, stations, rng.choice(measures))


TRAFFIC_KINDS: list[Callable[[Random], Node]] = [rare_burst, rare_size, rare_absence, rare_jam, rare_class]

SPREAD_OUT = {"law": "lognormal", "mean": 1, "sd": 1}


def talkers(names: list[str], method: str = "auto") -> Node:
    phases = {"talk": {"lasts": {"law": "uniform", "min": 0, "max": 20}, "every": constant(1.5)},
              "pause": {"lasts": exponential(30)}}
    talker = {"count": 3 // len(names), "phases": phases, "to": "q"}
    return network({name: talker for name in names}, {"q": {"places": 8, "service": constant(1)}}, "q.loss",
                   run={"method": method})


def packets(keys: Node) -> Node:
    return network({"s": {"every": {"law": "gamma", "mean": 1.3, "sd": 2}, "size": 500, "to": "q"}}, {"q": keys},
                   "q.byte_loss")


def two_visits(way: Node, first: Node) -> Node:
    return network({"s": {"every": {"law": "uniform", "min": 0, "max": 3}, **way}},
                   {"a": {"service": SPREAD_OUT, **first},
                    "b": {"service": SPREAD_OUT, "places": 2, "when_full": "block", "patience": 2}}, "s.loss")


def thinkers(as_station: bool) -> Node:
    """The time that a population spends outside is a station with a server for each item."""
    think = {"law": "weibull", "shape": 2, "mean": 5}
    if not as_station:
        return network({"s": {"population": 4, "every": think, "to": "q"}}, {"q": {"service": SPREAD_OUT}}, "q.wait")
    return network({"s": {"population": 4, "every": think, "to": "q"}},
                   {"q": {"service": SPREAD_OUT, "next": {"desk": 0.5}},
                    "desk": {"servers": "unlimited", "service": think, "next": {"q": 1}}}, "q.wait")


def steady_desk(keys: Node) -> Node:
    return network({"s": {"every": exponential(0.55), "to": "q"}},
                   {"q": {"service": SPREAD_OUT, "patience": constant(1), **keys}}, "q.service_level(0.5)")


TRAFFIC_PAIRS = {
    "a count of 3 against three sources": (talkers(["all"]), talkers(["a", "b", "c"])),
    "plain against rare, with phases": (talkers(["all"], "plain"), talkers(["all"], "rare")),
    "bytes and a bandwidth against places and a time": (
        packets({"capacity": 3000, "bandwidth": "500 B/h"}), packets({"places": 5, "service": constant(1)})),
    "a route against `next`": (two_visits({"route": ["a", "b"]}, {}), two_visits({"to": "a"}, {"next": {"b": 1}})),
    "a population that thinks outside or at a station": (thinkers(False), thinkers(True)),
    "like phases against none": (
        steady_desk({"phases": {"early": {"lasts": 3, "servers": 2}, "late": {"lasts": exponential(5), "servers": 2}}}),
        steady_desk({"servers": 2})),
}
