"""Runs stiff random models through the real stopping rule, and holds them against exact values.

usage: stiff_test.py RELSIM MODELS [--first N] [--kind NAME] [--jobs N] [--keep FOLDER]

It fails if any verdict is `differs`, or if the intervals cover too seldom. With `--keep`, each
model that misses or does not finish is left in that folder.
"""
import argparse
import json
import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import stiff_models
from stiff_traffic import TRAFFIC_KINDS

KINDS = [*stiff_models.KINDS, *TRAFFIC_KINDS]
PRECISION = "5%"
SECONDS = 10
POOLED_COVERAGE = 0.93
COVERAGE_OF_A_KIND = 0.90
SHARE_FINISHED = 0.95
# A sample too small to show a share fails only if chance cannot explain its shortfall.
FULL_SAMPLE = 2000
FALSE_ALARM = 1e-4
# Smaller values are of no use to anyone, and a deep queue has them in plenty.
LEAST_VALUE = 1e-20


@dataclass
class Outcome:
    kind: str
    number: int
    seconds: float
    finished: bool
    verdict: str
    covered: bool | None  # None if there is no estimate, or only a doubted one.
    errors: float
    text: str


def scenario_result(relsim: str, command: str, path: Path, *flags: str) -> dict[str, Any]:
    done = subprocess.run([relsim, command, str(path), "--json", "-", "--quiet", *flags],
                          capture_output=True, text=True, check=False)
    result: dict[str, Any] = json.loads(done.stdout)["scenarios"][0]
    return result


def smaller_side(measure: dict[str, Any]) -> tuple[float, dict[str, Any] | None]:
    """The exact value and the estimate, of the complement where that keeps more digits."""
    exact, estimate = measure["exact"], measure["estimate"]
    if exact.get("complement", math.inf) < exact["value"] and (not estimate or "complement" in estimate):
        return exact["complement"], estimate and estimate["complement"]
    return exact["value"], estimate


def run_model(relsim: str, number: int, folder: Path) -> Outcome:
    kind = KINDS[number % len(KINDS)]
    rng = Random(number)
    path = folder / f"{kind.__name__}_{number}.yaml"
    while True:
        path.write_text(json.dumps({**kind(rng), "run": {"precision": PRECISION, "seed": number + 1}}))
        points = scenario_result(relsim, "solve", path, "--max-time", "2 s")["points"]
        solved = points and points[0]["measures"][0]
        if solved and solved["exact"] and LEAST_VALUE < smaller_side(solved)[0] < 1 / LEAST_VALUE:
            break
    result = scenario_result(relsim, "run", path, "--max-time", f"{SECONDS} s", "--threads", "1")
    if not result["points"]:
        raise RuntimeError(f"{path.name}: {result['message']}")
    measure = result["points"][0]["measures"][0]
    truth, interval = smaller_side(measure)
    covered, errors = None, 0.0
    if interval and "doubt" not in measure["estimate"]:
        rounding = 1e-9 * truth
        covered = interval["low"] - rounding <= truth <= (interval["high"] or math.inf) + rounding
        errors = (interval["value"] - truth) / (measure["estimate"]["std_error"] or rounding)
    return Outcome(kind.__name__, number, result["seconds"], result["status"] == "done",
                   measure["verdict"], covered, errors, path.read_text())


def falls_short(successes: int, trials: int, share: float, is_full: bool) -> bool:
    if is_full or successes >= share * trials:
        return successes < share * trials
    chance = sum(math.exp(math.lgamma(trials + 1) - math.lgamma(k + 1) - math.lgamma(trials - k + 1)
                          + k * math.log(share) + (trials - k) * math.log1p(-share))
                 for k in range(successes + 1))
    return chance < FALSE_ALARM


def faults(outcomes: list[Outcome]) -> list[str]:
    is_full = len(outcomes) >= FULL_SAMPLE
    found = [f"{each.kind} {each.number} differs: {each.text}" for each in outcomes if each.verdict == "differs"]
    print(f"{'cause':18} models finished covered  seconds")
    for kind in [*dict.fromkeys(each.kind for each in outcomes), "all"]:
        own = [each for each in outcomes if kind in (each.kind, "all")]
        judged = [each.covered for each in own if each.covered is not None]
        finished = sum(each.finished for each in own)
        print(f"{kind:18} {len(own):6} {finished / len(own):8.1%} {sum(judged) / max(len(judged), 1):7.1%}"
              f" {sum(each.seconds for each in own) / len(own):8.2f}")
        if falls_short(sum(judged), len(judged), POOLED_COVERAGE if kind == "all" else COVERAGE_OF_A_KIND, is_full):
            found.append(f"{kind}: only {sum(judged)} of {len(judged)} intervals hold the exact value")
        if kind == "all" and falls_short(finished, len(own), SHARE_FINISHED, is_full):
            found.append(f"only {finished} of {len(own)} models finished")
    return found


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("relsim")
    parser.add_argument("models", type=int)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--kind")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    numbers = [number for number in range(options.first, options.first + options.models)
               if options.kind in (None, KINDS[number % len(KINDS)].__name__)]

    def run_and_keep(number: int) -> Outcome:
        with TemporaryDirectory() as folder:
            outcome = run_model(options.relsim, number, Path(folder))
        if options.keep and (not outcome.finished or not outcome.covered):
            (options.keep / f"{outcome.kind}_{number}.yaml").write_text(outcome.text)
            print(f"{outcome.kind}_{number}: {outcome.verdict}, {outcome.errors:+.1f} standard errors,"
                  f" {outcome.seconds:.1f} s", flush=True)
        return outcome

    with ThreadPoolExecutor(options.jobs) as pool:
        found = faults(list(pool.map(run_and_keep, numbers)))
    print(*found, sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
