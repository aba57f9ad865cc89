"""Random models in which a rare, heavy cause stands beside a frequent, light one.

Times run from 0.01 to 1e7, and rare branches have chances down to 1e-7. Each kind of cause has a
function that draws one scenario with one measure. The laws are such that most have an exact value.
"""
import math
from random import Random
from typing import Any, Callable

Node = dict[str, Any]


def spread(rng: Random, low: float, high: float) -> float:
    """Uniform on a logarithmic scale, to three digits."""
    return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.3g}")


def exponential(mean: float) -> Node:
    return {"law": "exponential", "mean": mean}


def constant(value: float) -> Node:
    return {"law": "constant", "value": value}


def erlang(rng: Random, mean: float) -> Node:
    shape = rng.choice([1, 1, 2, 3])
    return exponential(mean) if shape == 1 else {"law": "erlang", "shape": shape, "mean": mean}


def mixture(chance: float, rare: Node, usual: Node) -> Node:
    return {"law": "mixture", "of": [{"weight": 1 - chance, **usual}, {"weight": chance, **rare}]}


def group(rng: Random, life: float, repair: Node, most: int = 3) -> Node:
    count = rng.randint(1, most)
    return {"count": count, "need": rng.randint(1, count), "life": exponential(life), "repair": repair}


def frequent_part(rng: Random) -> Node:
    return {"life": exponential(spread(rng, 1e2, 1e5)), "repair": erlang(rng, spread(rng, 0.01, 1))}


def outage_measure(rng: Random) -> str:
    time = spread(rng, 1e2, 1e5)
    return rng.choice(["unavailability"] * 4 + [
        "mean_down_time", "failure_frequency", "mttf", f"unreliability({time})",
        f"unavailability({time})", f"mean_availability({time})", f"failures({time})"])


def system(rng: Random, parts: Node, **more: Any) -> Node:
    """Half of the systems are in series with a part that fails often and briefly."""
    if rng.random() < 0.5:
        parts["glitch"] = frequent_part(rng)
        if "system" in more:
            more["system"] = {"series": [more["system"], "glitch"]}
    return {"model": "system", "parts": parts, **more, "measure": [outage_measure(rng)]}


def long_outage(rng: Random) -> Node:
    parts = {name: group(rng, spread(rng, 1e4, 1e7), erlang(rng, spread(rng, 0.1, 3e3))) for name in "abc"}
    if rng.random() < 0.3:
        parts["c"]["life"] = erlang(rng, parts["c"]["life"]["mean"])
    return system(rng, parts, system=rng.choice([
        {"series": ["a", "b", "c"]}, {"series": ["a", {"parallel": ["b", "c"]}]},
        {"at_least": 2, "of": ["a", "b", "c"]},
        {"parallel": [{"series": ["a", "b"]}, {"series": ["a", "c"]}]}]))


def switch_over(rng: Random) -> Node:
    count = rng.randint(2, 4)
    switch: Node = {}
    parts: Node = {}
    if rng.random() < 0.6:
        switch["success"] = 1 - spread(rng, 1e-7, 1e-2)
    if rng.random() < 0.3:
        switch["part"] = "relay"
        parts["relay"] = {"life": exponential(spread(rng, 1e5, 1e7)), "repair": exponential(spread(rng, 1, 1e3))}
    if not switch or rng.random() < 0.4:
        switch["delay"] = exponential(spread(rng, 1e-5, 1e-1))
    parts["unit"] = {"count": count, "need": rng.randint(1, count - 1), "standby": rng.choice(["cold", 0.1, "hot"]),
                     "life": exponential(spread(rng, 1e3, 1e7)), "repair": erlang(rng, spread(rng, 1, 300)),
                     "switch": switch}
    return system(rng, parts, system="unit")


def slow_repair(rng: Random) -> Node:
    usual = spread(rng, 0.1, 10)
    repair = mixture(spread(rng, 1e-7, 1e-2), erlang(rng, usual * spread(rng, 30, 1e4)), erlang(rng, usual))
    unit = group(rng, spread(rng, 1e4, 1e7), repair, 4)
    if rng.random() < 0.5:
        return system(rng, {"unit": unit})
    return system(rng, {"unit": {**unit, "crew": "c"}}, crews={"c": {"size": rng.choice([1, 1, 2])}})


def early_failure(rng: Random) -> Node:
    count = rng.randint(1, 6)
    life = mixture(spread(rng, 1e-5, 0.1), exponential(spread(rng, 0.1, 300)), exponential(spread(rng, 1e5, 1e7)))
    unit: Node = {"count": count, "need": max(1, count - rng.randint(0, 2)), "life": life}
    measures = ["mttf", f"unreliability({spread(rng, 10, 1e4)})"]
    if rng.random() < 0.7:
        unit["repair"] = exponential(spread(rng, 1, 100))
        measures.append("unavailability")
    return {"model": "system", "parts": {"unit": unit}, "measure": [rng.choice(measures)]}


def busy_crew(rng: Random) -> Node:
    parts = {"unit": {**group(rng, spread(rng, 1e3, 1e6), erlang(rng, spread(rng, 0.1, 10))), "crew": "c"},
             "other": {"count": rng.randint(1, 2), "life": exponential(spread(rng, 1e5, 1e7)),
                       "repair": erlang(rng, spread(rng, 30, 3e3)), "crew": "c", "priority": rng.randint(0, 1)}}
    crew = {"size": rng.choice([1, 1, 2]), "order": rng.choice(["priority", "fifo", "preemptive"])}
    return system(rng, parts, system="unit", crews={"c": crew})


def shock(rng: Random) -> Node:
    parts = {name: group(rng, spread(rng, 1e3, 1e6), erlang(rng, spread(rng, 0.1, 100))) for name in "ab"}
    surge = {"every": exponential(spread(rng, 1e5, 1e9)), "fails": rng.choice([["a"], ["a", "b"]]),
             "probability": rng.choice([1, 0.5, spread(rng, 1e-3, 0.2)])}
    return system(rng, parts, system={rng.choice(["parallel", "series"]): ["a", "b"]}, shocks={"surge": surge})


def unsound_unit(rng: Random) -> Node:
    count = rng.randint(1, 2)
    parts = {"unit": group(rng, spread(rng, 1e2, 1e5), erlang(rng, spread(rng, 0.1, 30)), 2),
             "design": {"count": count, "need": 1, "survival": 1 - spread(rng, 1e-6, 0.1)}}
    time = spread(rng, 1e2, 1e4)
    measure = rng.choice(["unavailability", "unavailability", f"mean_availability({time})", f"unreliability({time})"])
    return {"model": "system", "parts": parts, "system": {rng.choice(["series", "series", "parallel"]): ["unit", "design"]},
            "measure": [measure]}


def hidden_or_covered(rng: Random) -> Node:
    repair = spread(rng, 0.1, 30)
    unit = group(rng, spread(rng, 1e4, 1e7), exponential(repair))
    if rng.random() < 0.5:
        return system(rng, {"unit": {**unit, "inspect_every": spread(rng, 100, 1e4)}})
    return {"model": "system", "parts": {"unit": unit},
            "system": {"series": ["unit"], "time_reserve": repair * spread(rng, 0.1, 12)},
            "measure": [rng.choice(["unavailability", "failure_frequency", "mttf"])]}


def stock_out(rng: Random) -> Node:
    count = rng.randint(1, 12)
    life = spread(rng, 1e3, 1e6)
    unit = {"count": count, "need": max(1, count - rng.randint(0, 1)), "life": exponential(life), "stock": "k"}
    if rng.random() < 0.7:
        unit["repair"] = exponential(spread(rng, 0.01, 3))
    stock: Node = {"spares": rng.randint(1, 6), "resupply": exponential(life / count * spread(rng, 1e-3, 0.7))}
    if rng.random() < 0.3:
        stock["channels"] = rng.randint(1, 2)
    measure = rng.choice([outage_measure(rng), "unavailability", "k.fill_rate"])
    return {"model": "system", "parts": {"unit": unit}, "stocks": {"k": stock}, "measure": [measure]}


def slow_order(rng: Random) -> Node:
    lead = mixture(spread(rng, 1e-7, 1e-3), erlang(rng, spread(rng, 10, 300)), exponential(1))
    stock: Node = {"spares": rng.randint(3, 25), "demand": exponential(1 / spread(rng, 0.01, 0.6)), "resupply": lead}
    if rng.random() < 0.7:
        stock["channels"] = rng.choice([1, 1, 2])
    return {"model": "system", "stocks": {"k": stock},
            "measure": [rng.choice(["k.fill_rate", "k.fill_rate", "k.backorders", "k.wait", "k.on_hand"])]}


def plant_measure(rng: Random, cause: str) -> str:
    time = spread(rng, 1e2, 1e5)
    return rng.choice([outage_measure(rng)] * 4 + [
        f"downtime({time})", f"mean_unavailability({time})", f"{cause}.downtime_share"])


def plant(rng: Random, parts: Node, **more: Any) -> Node:
    cause = next(iter(parts))
    return {**system(rng, parts, **more), "measure": [plant_measure(rng, cause)]}


def rare_mode(rng: Random) -> Node:
    """A mode that is seldom, and then long or hidden or common to all units."""
    rare: Node = {"life": exponential(spread(rng, 1e5, 1e9)), "repair": erlang(rng, spread(rng, 10, 3e3))}
    usual: Node = {"life": exponential(spread(rng, 1e3, 1e5)), "repair": exponential(spread(rng, 0.1, 10))}
    if rng.random() < 0.4:
        rare["inspect_every"] = spread(rng, 100, 1e4)
    if rng.random() < 0.6:
        rng.choice([rare, usual])["common_cause"] = spread(rng, 1e-6, 0.1)
    count = rng.randint(1, 3)
    return plant(rng, {"unit": {"count": count, "need": rng.randint(1, count), "modes": {"rare": rare, "usual": usual}}})


def failed_start(rng: Random) -> Node:
    def member() -> Node:
        return {"life": exponential(spread(rng, 1e3, 1e6)), "repair": erlang(rng, spread(rng, 1, 300)),
                "fails_to_start": spread(rng, 1e-7, 1e-1)}
    keys = {"switch": {"back": rng.random() < 0.7}}
    if rng.random() < 0.5:
        return plant(rng, {"a": member(), "spare": member()}, system={"standby": ["a", "spare"], **keys})
    lines = [{"standby": [duty, "spare"], "exclusive": True, **keys} for duty in "ab"]
    return plant(rng, {"a": member(), "b": member(), "spare": member()}, system={"series": lines})


def loss_of_copies(rng: Random) -> Node:
    parts = {"a": {"life": exponential(spread(rng, 1e3, 1e5)), "repair": exponential(spread(rng, 0.1, 10)), "crew": "c"},
             "b": {"life": exponential(spread(rng, 1e5, 1e8)), "repair": exponential(spread(rng, 30, 3e3)), "crew": "c"}}
    copies = rng.randint(2, 5)
    crew: Node = {"size": rng.choice([1, 2, 10])}
    if rng.random() < 0.3:
        crew["travel"] = exponential(spread(rng, 0.1, 10))
    farm: Node = {"copies": copies, "of": {"series": ["a", "b"], "while_down": "stop"}, "need": rng.randint(1, copies)}
    return plant(rng, parts, system=farm, crews={"c": crew})


def seldom_phase(rng: Random) -> Node:
    """A phase or a calendar that makes a failure matter only now and then."""
    unit = group(rng, spread(rng, 1e3, 1e6), erlang(rng, spread(rng, 0.1, 30)))
    choice = rng.randrange(3)
    if choice == 0:
        storm = {"lasts": exponential(spread(rng, 1, 100)), "load": spread(rng, 1, 1e3), "repair": rng.random() < 0.5}
        return plant(rng, {"unit": unit}, phases={"calm": {"lasts": exponential(spread(rng, 1e2, 1e6))}, "storm": storm})
    if choice == 1:
        shifts = {"every": rng.choice([24, 168]), "from": 8, "to": 16}
        return plant(rng, {"unit": {**unit, "crew": "c"}}, crews={"c": {"shifts": shifts}})
    service = {"every": spread(rng, 100, 1e4), "takes": exponential(spread(rng, 0.1, 10))}
    return plant(rng, {"unit": {**unit, "service": service, "defer": True}})


def rare_expense(rng: Random) -> Node:
    """Most of the cost or of the waiting may come from a part that hardly ever fails."""
    parts = {"cheap": {**frequent_part(rng), "crew": "c", "cost": {"failure": 1}},
             "dear": {**group(rng, spread(rng, 1e5, 1e9), erlang(rng, spread(rng, 1, 3e3))), "crew": "c",
                      "cost": {"failure": spread(rng, 1, 1e7)}}}
    time = spread(rng, 1e2, 1e5)
    measure = rng.choice(["cost_rate", "cost_rate", f"cost({time})", "c.wait", "dear.unit_failure_rate",
                          f"downtime_exceeds({time}, {spread(rng, 0.1, 100)})", f"outage_exceeds({spread(rng, 0.1, 100)})"])
    return {"model": "system", "parts": parts, "crews": {"c": {"cost": spread(rng, 0.1, 100)}},
            "cost": {"down": spread(rng, 0.1, 1e4)}, "measure": [measure]}


def station(rng: Random, every: Node, keys: Node, measures: list[str]) -> Node:
    return {"model": "queue", "sources": {"s": {"every": every, "to": "q"}}, "stations": {"q": keys},
            "measure": ["q." + rng.choice(measures)]}


def long_service(rng: Random) -> Node:
    length = spread(rng, 10, 1e4)
    chance = min(spread(rng, 1e-7, 1e-3), 0.1 / length)
    service = rng.choice([mixture(chance, constant(length), constant(1)),
                          mixture(chance, erlang(rng, length), erlang(rng, 1)),
                          {"law": "lognormal", "mean": 1, "sd": spread(rng, 0.5, 6)}])
    every = exponential(1 / spread(rng, 0.01, 0.75))
    if rng.random() < 0.4:
        return station(rng, every, {"service": service}, ["wait", "sojourn", "in_system", "queue_length"])
    keys = {"service": service, "places": round(spread(rng, 5, 200)), "order": rng.choice(["fifo", "lifo"])}
    return station(rng, every, keys, ["loss", "loss", "loss", "wait", "throughput", "utilization"])


def breakdown(rng: Random) -> Node:
    repair = spread(rng, 1, 3e3)
    servers = rng.choice([1, 1, 2])
    keys = {"servers": servers, "service": erlang(rng, 1), "places": round(spread(rng, 5, 150)),
            "breakdown": {"life": exponential(repair * spread(rng, 1e2, 1e6)), "repair": erlang(rng, repair)}}
    every = exponential(1 / servers / spread(rng, 0.02, 0.75))
    return station(rng, every, keys, ["loss", "loss", "loss", "wait", "in_system", "idle"])


def bursts(rng: Random) -> Node:
    mean = 1 / spread(rng, 0.1, 0.7)
    servers = rng.choice([1, 1, 2])
    share = rng.uniform(0.2, 0.7)
    tenths = [round(mean / servers * step, 1) for step in (0.3, 0.3, 0.6, 1.3, 2.5)]
    every = rng.choice([mixture(share, constant(0), exponential(mean / servers / (1 - share))),
                        {"law": "gamma", "mean": mean / servers, "sd": mean / servers * spread(rng, 1, 3)},
                        {"law": "empirical", "values": tenths}])
    keys = {"servers": servers, "service": exponential(1), "places": round(spread(rng, 8, 50))}
    return station(rng, every, keys, ["loss", "loss", "loss", "wait"])


def rare_arrivals(rng: Random) -> Node:
    sources: Node = {"s": {"every": exponential(1 / spread(rng, 0.01, 0.6)), "to": "q"}}
    stations: Node = {"q": {"service": exponential(1), "places": rng.randint(8, 30)}}
    measure = rng.choice(["q.loss", "q.loss", "q.wait"])
    if rng.random() < 0.5:
        sources["dump"] = {"every": exponential(spread(rng, 1e3, 1e9)), "batch": rng.randint(5, 60), "to": "q"}
    else:
        chance = spread(rng, 1e-7, 1e-3)
        stations["q"]["next"] = {"rework": chance}
        stations["rework"] = {"service": exponential(spread(rng, 1, 100)), "places": rng.randint(0, 2)}
        measure = rng.choice(["rework.loss", "rework.in_system"])
    return {"model": "queue", "sources": sources, "stations": stations, "measure": [measure]}


def graph(rng: Random, size: int, ways: dict[tuple[int, int], float], down: set[int], discrete: bool = False) -> Node:
    key = "probability" if discrete else "rate"
    time = round(spread(rng, 10, 1e4))
    measure = rng.choice(["unavailability"] * 3 + ["mttf", "mean_down_time", "failure_frequency", f"unreliability({time})",
                                                   f"unavailability({time})", f"mean_availability({time})"])
    return {"model": "markov", "time": "discrete" if discrete else "continuous",
            "states": [f"s{i}" for i in range(size)], "up": [f"s{i}" for i in range(size) if i not in down],
            "transitions": [{"from": f"s{a}", "to": f"s{b}", key: rate} for (a, b), rate in ways.items()],
            "measure": [measure]}


def slow_state(rng: Random) -> Node:
    """Several arms lead from the first state to a down state, each at a pace of its own."""
    ways: dict[tuple[int, int], float] = {}
    down: set[int] = set()
    size = 1
    for _ in range(rng.randint(2, 3)):
        before = 0
        back = spread(rng, 1e-4, 0.2)
        for _ in range(rng.randint(1, 3)):
            ways[before, size] = min(back * spread(rng, 1e-5, 1e-1), 0.2)
            ways[size, rng.choice([0, before])] = back
            before, size = size, size + 1
        down.add(before)
    return graph(rng, size, ways, down, rng.random() < 0.3)


def tangled_graph(rng: Random) -> Node:
    """Any rates at all, so that a walk may go round fast loops far from where it mostly is."""
    size = rng.randint(4, 8)
    ways = {(i, (i + 1) % size): spread(rng, 1e-7, 1e2) for i in range(size)}
    for _ in range(size):
        first, second = rng.sample(range(size), 2)
        ways[first, second] = spread(rng, 1e-7, 1e2)
    return graph(rng, size, ways, set(rng.sample(range(1, size), rng.randint(1, 2))))


KINDS: list[Callable[[Random], Node]] = [
    long_outage, switch_over, slow_repair, early_failure, busy_crew, shock, unsound_unit, hidden_or_covered,
    stock_out, slow_order, long_service, breakdown, bursts, rare_arrivals, slow_state, tangled_graph,
    rare_mode, failed_start, loss_of_copies, seldom_phase, rare_expense]
