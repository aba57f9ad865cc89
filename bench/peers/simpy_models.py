"""The benchmark's models in SimPy. Prints the number of events and the answer.

usage: simpy_models.py HORIZON SEED shop
       simpy_models.py HORIZON SEED queue SERVERS PLACES exponential|constant|clock
"""

import math
import random
import sys
from collections.abc import Generator

import simpy  # type: ignore[import]

Process = Generator[object, object, None]


class Queue:
    """Poisson arrivals at load 0.9. The answer is the mean wait."""

    def __init__(self, env: simpy.Environment, servers: int, places: int, service: str) -> None:
        self.env = env
        self.desk = simpy.Resource(env, servers)
        self.service = service
        self.room = places if service == "clock" else places + servers
        self.events = self.inside = self.served = 0
        self.total_wait = 0.0
        env.process(self.source(0.9 * servers))

    def source(self, rate: float) -> Process:
        while True:
            yield self.env.timeout(random.expovariate(rate))
            self.events += 1
            if self.inside < self.room:
                self.inside += 1
                self.env.process(self.visit())

    def visit(self) -> Process:
        arrived = self.env.now
        with self.desk.request() as turn:
            yield turn
            begun = self.env.now
            if self.service == "clock":
                yield self.env.timeout(1 - begun % 1)
                begun = self.env.now
            else:
                yield self.env.timeout(1 if self.service == "constant" else random.expovariate(1))
        self.total_wait += begun - arrived
        self.served += 1
        self.inside -= 1
        self.events += 1

    def answer(self) -> float:
        return self.total_wait / self.served


class Shop:
    """100 units that share 2 repairers, of which 96 must be up. The answer is the availability."""

    UNITS, NEED, REPAIRERS = 100, 96, 2
    SIGMA = 0.8
    MU = math.log(15) - SIGMA**2 / 2

    def __init__(self, env: simpy.Environment) -> None:
        self.env = env
        self.crew = simpy.Resource(env, self.REPAIRERS)
        self.sound = self.UNITS
        self.events = 0
        self.up_time = self.last_change = 0.0
        for _ in range(self.UNITS):
            env.process(self.unit())

    def unit(self) -> Process:
        while True:
            yield self.env.timeout(random.weibullvariate(1000, 1.5))
            self.change(-1)
            with self.crew.request() as turn:
                yield turn
                yield self.env.timeout(random.lognormvariate(self.MU, self.SIGMA))
            self.change(1)

    def change(self, step: int) -> None:
        if self.sound >= self.NEED:
            self.up_time += self.env.now - self.last_change
        self.last_change = self.env.now
        self.sound += step
        self.events += 1

    def answer(self) -> float:
        return self.up_time / self.last_change


def main(horizon: str, seed: str, kind: str, *station: str) -> None:
    random.seed(int(seed))
    env = simpy.Environment()
    model: Queue | Shop = (
        Shop(env) if kind == "shop" else Queue(env, int(station[0]), int(station[1]), station[2])
    )
    env.run(until=float(horizon))
    print(model.events, model.answer())


if __name__ == "__main__":
    main(*sys.argv[1:])
