"""Holds two ways of writing or running one model against each other. No exact value is used.

usage: metamorphic_test.py RELSIM
"""
import json
import math
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from stiff_models import Node, constant, exponential, mixture
from stiff_traffic import TRAFFIC_PAIRS

MOST_ERRORS = 5
RUN = {"precision": "10%", "max_time": "2 min"}


def estimate(relsim: str, scenario: Node) -> tuple[float, float]:
    """The value of its one measure, and the standard error."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "model.yaml"
        path.write_text(json.dumps({**scenario, "run": {**RUN, **scenario.get("run", {})}}))
        done = subprocess.run([relsim, "run", str(path), "--no-exact", "--json", "-", "--quiet"],
                              capture_output=True, text=True, check=True)
    found = json.loads(done.stdout)["scenarios"][0]["points"][0]["measures"][0]["estimate"]
    return found["value"], found["std_error"]


def station(sources: Node, keys: Node, measure: str, **more: object) -> Node:
    return {"model": "queue", "sources": {name: {"every": law, "to": "q"} for name, law in sources.items()},
            "stations": {"q": keys}, "measure": [measure], **more}


def slots(unit: str, scale: float) -> Node:
    """Tenths of a second are not exact in binary, and milliseconds are."""
    def law(values: list[int]) -> Node:
        return {"law": "empirical", "values": [value / scale for value in values]}
    return station({"s": law([100, 100, 200, 500, 900])}, {"places": 22, "service": law([100, 200, 400])},
                   "q.loss", time_unit=unit)


def clocks(steady: str, order: int) -> Node:
    """One of two like clocks slips once in a great while, so they are not in step in the long run."""
    sources = [(steady, constant(20)), ("m", mixture(1e-7, exponential(20), constant(20)))]
    return station(dict(sources[::order]), {"service": constant(2)}, f"q.{steady}.wait")


def bursts(method: str) -> Node:
    return station({"s": mixture(0.5, constant(0), exponential(4))}, {"places": 22, "service": constant(1)},
                   "q.loss", run={"method": method})


def long_job(method: str) -> Node:
    stock = {"spares": 9, "demand": exponential(3), "channels": 1,
             "resupply": mixture(3e-6, constant(60), constant(1))}
    return {"model": "system", "stocks": {"k": stock}, "measure": ["k.backorders"], "run": {"method": method}}


def pumps(names: list[str]) -> Node:
    """A pair that shares its repairer with a crane, as one part or as two."""
    pump = {"life": exponential(1e5), "repair": exponential(2), "crew": "c", "count": 2 // len(names), "need": 1}
    crane = {"life": exponential(1e7), "repair": exponential(336), "crew": "c"}
    return {"model": "system", "parts": {**{name: pump for name in names}, "crane": crane},
            "crews": {"c": {"size": 1}}, "system": {"parallel": names}, "measure": ["unavailability"]}


def overloaded_stack() -> Node:
    return station({"a": exponential(1.6), "b": exponential(1.6)},
                   {"places": 100, "order": "lifo", "service": exponential(1)}, "q.wait")


def overloaded_stack_as_graph() -> Node:
    """One item leaves in each unit of time, so by Little's law the wait is the mean queue."""
    ways = [{"from": f"n{a}", "to": f"n{b}", "rate": rate}
            for n in range(101) for a, b, rate in ((n, n + 1, 1.25), (n + 1, n, 1))]
    return {"model": "markov", "states": [f"n{n}" for n in range(102)], "transitions": ways,
            "rewards": {"queue": {f"n{n}": n - 1 for n in range(2, 102)}}, "measure": ["queue"]}


WEARS = {"law": "weibull", "shape": 2.5, "mean": 40}
MENDED = {"law": "lognormal", "mean": 3, "sd": 2}


def plant(parts: Node, measure: str, **more: object) -> Node:
    return {"model": "system", "parts": parts, "measure": [measure], "run": {"precision": "2%"}, **more}


def feeders(as_copies: bool) -> Node:
    def feeder(suffix: str) -> Node:
        return {"series": ["a" + suffix, "b" + suffix], "while_down": "stop"}
    unit = {"life": WEARS, "repair": MENDED, "crew": "c", "cost": {"failure": 20}}
    suffixes = [""] if as_copies else ["1", "2", "3"]
    farm = ({"copies": 3, "of": feeder(""), "need": 2} if as_copies
            else {"at_least": 2, "of": [feeder(suffix) for suffix in suffixes]})
    return plant({name + suffix: unit for name in "ab" for suffix in suffixes}, "cost(200)", system=farm,
                 crews={"c": {}}, cost={"down": 30})


def patched(failure: Node) -> Node:
    unit = {"count": 2, "need": 1, "age": 20, "repair": MENDED, "restores": 0.5, "replace_at": 70, **failure}
    return plant({"unit": unit}, "downtime(300)")


def common_cause(as_shock: bool) -> Node:
    unit = {"count": 3, "need": 2, "standby": 0.5, "repair": MENDED}
    if as_shock:
        return plant({"unit": {**unit, "life": exponential(50)}}, "unavailability",
                     shocks={"all": {"every": exponential(200), "fails": ["unit"]}})
    return plant({"unit": {**unit, "life": exponential(40), "common_cause": 0.2}}, "unavailability")


def call_outs(repair: Node, crew: Node) -> Node:
    shifts = {"every": 24, "from": 6, "to": 20}
    return plant({"unit": {"count": 4, "life": WEARS, "repair": repair, "crew": "c"}}, "c.wait",
                 crews={"c": {"shifts": shifts, **crew}})


def nights(as_phases: bool) -> Node:
    unit = {"count": 2, "need": 1, "life": WEARS, "repair": MENDED, "crew": "c"}
    if as_phases:
        return plant({"unit": unit}, "outage_exceeds(5)", crews={"c": {}},
                     phases={"day": {"lasts": 10}, "night": {"lasts": 14, "repair": False}})
    return plant({"unit": unit}, "outage_exceeds(5)", crews={"c": {"shifts": {"every": 24, "from": 0, "to": 10}}})


def spares(as_block: bool) -> Node:
    unit = {"life": WEARS, "repair": MENDED, "fails_to_start": 0.3, "standby": "cold"}
    if as_block:
        return plant({"a": unit, "b": unit}, "downtime_quantile(400, 80%)", system={"standby": ["a", "b"]})
    return plant({"unit": {**unit, "count": 2, "need": 1}}, "downtime_quantile(400, 80%)")


def shared_load(as_block: bool) -> Node:
    unit = {"life": WEARS, "repair": MENDED}
    if as_block:
        return plant({"a": unit, "b": unit}, "failure_frequency", system={"parallel": ["a", "b"], "load": [1, 4]})
    return plant({"unit": {**unit, "count": 2, "need": 1, "load": [1, 4]}}, "failure_frequency")


PAIRS = {
    "another time unit": (slots("s", 1000), slots("ms", 1)),
    "other names in another order": (clocks("a", 1), clocks("z", -1)),
    "plain against rare, with gaps of 0": (bursts("plain"), bursts("rare")),
    "plain against rare, with a rare branch": (long_job("plain"), long_job("rare")),
    "a count of 2 against two parts": (pumps(["pair"]), pumps(["left", "right"])),
    "a queue against its graph": (overloaded_stack(), overloaded_stack_as_graph()),
    "copies against parts written out": (feeders(True), feeders(False)),
    "one mode against a life": (patched({"modes": {"only": {"life": WEARS}}}), patched({"life": WEARS})),
    "a beta factor against a shock": (common_cause(False), common_cause(True)),
    "travel against an Erlang repair": (call_outs(exponential(2), {"travel": exponential(2)}),
                                        call_outs({"law": "erlang", "shape": 2, "mean": 4}, {})),
    "shifts against phases with no repair": (nights(False), nights(True)),
    "failed starts of a part against those of a block": (spares(False), spares(True)),
    "a part's load against a block's": (shared_load(False), shared_load(True)),
    **TRAFFIC_PAIRS,
}


def main(relsim: str) -> int:
    failures = 0
    for name, scenarios in PAIRS.items():
        (first, first_error), (second, second_error) = (estimate(relsim, each) for each in scenarios)
        holds = abs(first - second) <= MOST_ERRORS * math.hypot(first_error, second_error)
        print(f"{'holds' if holds else 'FAILS'}: {name}: {first:.4g} and {second:.4g}", flush=True)
        failures += not holds
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
