#!/usr/bin/env python3
"""Checks that no route is missed, on generated models with known answers. Needs SciPy.

Each model joins two or three independent processes of different kinds with `or`, among idle
variables. The script exits with 1 if a result is converged and wrong, or if too few converge.
"""

import argparse
import json
import math
import random
import statistics
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import number, run_files, table
from processes import KINDS, reverting
from scipy import optimize

SMALLEST_SHARE = 0.05
IDLE_COUNTS = (1, 2, 4, 8, 20)
LEAST_CONVERGED = 0.95

# With this allowance for the truths' own grids, 200 right results raise a false alarm once in 100.
WRONG_ERRORS = 4
TRUTH_ERROR = 0.003


def shares(count, source):
    """Often with a route of the smallest share, which is the hardest to notice."""
    if source.random() < 0.4:
        return [SMALLEST_SHARE, *((1 - SMALLEST_SHARE) * share for share in shares_of(count - 1, source))]
    return shares_of(count, source)


def shares_of(count, source):
    weights = [source.expovariate(1) for _ in range(count)]
    floor = SMALLEST_SHARE / (1 - SMALLEST_SHARE)
    return [floor + (1 - count * floor) * weight / sum(weights) for weight in weights]


def with_chance(kind, name, horizon, chance, source):
    """A process of this kind with about this chance, or None if it cannot have it."""
    (low, high), build = kind(name, horizon, source)

    def excess(value):
        return math.log(max(build(value).chance, 1e-300) / chance)

    if excess(low) * excess(high) > 0:
        return None
    return build(round(optimize.brentq(excess, low, high, xtol=1e-4), 4))


def generate(index):
    """The scenario with this number, its true probability and the kinds that it joins."""
    source = random.Random(index)
    while True:
        horizon, total = source.choice([1, 2, 5]), 10 ** -source.uniform(5, 10)
        kinds = source.sample(KINDS, source.choice([2, 3]))
        parts = [
            with_chance(kind, kind.__name__, horizon, share * total, source)
            for kind, share in zip(kinds, shares(len(kinds), source))
        ]
        if None not in parts:
            break
    source.shuffle(parts)
    idle = [f"idle{k}" for k in range(source.choice(IDLE_COUNTS))]
    scenario = {
        "name": f"union-{index}",
        "initial": dict.fromkeys(idle, 0),
        "equations": {f"d{name}": reverting(name, source.choice([0.5, 1, 2])) for name in idle},
        "event": {"target": " or ".join(part.target for part in parts), "horizon": horizon},
    }
    for part in parts:
        for key in ("initial", "equations", "jumps", "modes"):
            if getattr(part, key):
                scenario.setdefault(key, {}).update(getattr(part, key))
    truth = -math.expm1(sum(math.log1p(-part.chance) for part in parts))
    return scenario, truth, " + ".join(kind.__name__ for kind in kinds)


def errors_off(result, truth):
    return (result["estimate"] - truth) / math.hypot(result["standardError"], TRUTH_ERROR * truth)


def report(models, results):
    """Prints a summary and each model that did not do well, and says whether all is well."""
    converged, faults = [], []
    for (_, truth, kinds), result in zip(models, results, strict=True):
        z = errors_off(result, truth) if result["standardError"] else math.nan
        if result["status"] == "converged":
            converged.append(z)
        if result["status"] != "converged" or abs(z) > WRONG_ERRORS:
            figures = [number(truth), number(result["estimate"]), f"{z:+.1f}"]
            faults.append([result["name"], kinds, *figures, result["status"]])
    wrong = sum(abs(z) > WRONG_ERRORS for z in converged)
    methods = Counter(result["method"].get("algorithm") for result in results)
    summary = {
        "Models": len(models),
        "Converged": len(converged),
        "Converged within 60 s": sum(
            r["status"] == "converged" and r["work"]["wallSeconds"] <= 60 for r in results
        ),
        "Converged and wrong": wrong,
        "Mean z": f"{statistics.mean(converged):+.2f}",
        "Standard deviation of z": f"{statistics.pstdev(converged):.2f}",
        "Answered by the explorer": methods["explore"],
        "Median CPU seconds": f"{statistics.median(r['work']['cpuSeconds'] for r in results):.1f}",
    }
    print(table(["Unions", "Found"], summary.items()))
    if faults:
        print(table(["Model", "Kinds", "Truth", "Estimate", "z", "Status"], faults))
    return wrong == 0 and len(converged) >= LEAST_CONVERGED * len(models)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the number of the first model")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the scenarios and the runs")
    arguments = parser.parse_args()
    models = [generate(arguments.first + k) for k in range(arguments.count)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        files = [folder / f"{scenario['name']}.yaml" for scenario, _, _ in models]
        for file, (scenario, _, _) in zip(files, models):
            file.write_text(json.dumps(scenario, indent=1))
        done = run_files(files, folder / "runs", "--max-time", "120s", "--set", "run.paths=0")
    sys.exit(0 if report(models, done.results) else 1)


if __name__ == "__main__":
    main()
