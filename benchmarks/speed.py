#!/usr/bin/env python3
"""Measures speed, and prints Markdown tables. Needs gcc, and an otherwise idle machine."""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path

from harness import EVENT_EXAMPLES, FOLDERS, ROOT, asked, figure, java_command, number, run, table, truth

BASELINE_NAMES = {"gbm": "gbm", "switching-gbm": "switching"}
JUMP_CASE = "futile-cycle"
# The errors at which these runs take about 15 s on one thread.
EFFICIENCY_ERRORS = {"gbm": 0.0007, "switching-gbm": 0.0005, "oscillator": 0.015, "encounter": 0.005}
SMALL_HEAP = "-Xmx512m"
KERNEL_ROUNDS = 5
ROUTE_SEEDS = range(1, 6)


def compiled(name, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, name)
        source = ROOT / "benchmarks" / f"{name}.c"
        subprocess.run(["gcc", "-O3", "-march=native", source, "-lm", "-o", program], check=True)
        command = [program, *map(str, arguments)]
        return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def baseline(case, seconds):
    if case == JUMP_CASE:
        return compiled("direct", seconds)
    return compiled("handwritten", BASELINE_NAMES[case], 3550, seconds)


def jmh(*arguments):
    report = ROOT / "benchmarks" / "target" / "jmh.json"
    command = [*java_command(), "org.openjdk.jmh.Main", "-rf", "json", "-rff", report, *arguments]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    return json.loads(report.read_text())


def kernel(_):
    def ours(case):
        return jmh("KernelBenchmark", "-p", f"example={case}")[0]["secondaryMetrics"]["steps"]["score"]

    rows = []
    for case in (*BASELINE_NAMES, JUMP_CASE):
        # In turns, since a shared machine's speed drifts.
        pairs = [(ours(case), baseline(case, 3)["stepsPerSecond"]) for _ in range(KERNEL_ROUNDS)]
        ratios = [one / other for one, other in pairs]
        speeds = [f"{statistics.median(side) / 1e6:.0f}" for side in zip(*pairs)]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        rows.append([case, *speeds, f"{statistics.median(ratios):.2f}", spread])
    return table(["Million steps a second", "tailsplit", "C", "Ratio", "Range"], rows)


def matrices(_):
    rows = [
        [done["benchmark"].rpartition(".")[2], f"{done['primaryMetric']['score']:.1f}"]
        for done in jmh("MatrixBenchmark")
    ]
    return table(["Product", "Microseconds"], rows)


def efficiency(_):
    rows = []
    for case, error in EFFICIENCY_ERRORS.items():
        result = run(case, "--rel-error", error, "--max-time", "60s", master="threads[1]").results[0]
        seconds = result["work"]["cpuSeconds"]
        cost = seconds * (100 * result["relativeError"]) ** 2
        rows.append([case, f"{100 * result['relativeError']:.2f}%", f"{seconds:.0f}", f"{cost:.2g}"])
    return table(["Model", "Error", "CPU seconds", "CPU seconds to 1%"], rows)


def agreement(cases, most_time="30s"):
    rows = []
    for case in cases:
        done = run(case, "--max-time", most_time, java=SMALL_HEAP)
        result = done.results[0]
        if result["standardError"] is None:
            rows.append([case, number(truth(case), 4), *"––––", f"{done.wall:.1f}", result["status"]])
            continue
        z = (result["estimate"] - truth(case)) / result["standardError"]
        method = result["method"].get("guide", result["method"]["algorithm"])
        error = f"{100 * result['relativeError']:.2f}%"
        rows.append(
            [case, number(truth(case), 4), number(result["estimate"], 4), error, f"{z:+.1f}"]
            + [method, f"{done.wall:.1f}", result["status"]]
        )
    return table(["Model", "Truth", "Estimate", "Error", "z", "Guide", "Seconds", "Status"], rows)


def examples(_):
    return agreement(EVENT_EXAMPLES)


def models(_):
    return agreement(sorted(path.stem for path in FOLDERS[1].glob("*.yaml")), "45s")


def published(_):
    return agreement(sorted(path.stem for path in FOLDERS[7].glob("*.yaml")), "45s")


def unseen(_):
    return agreement(sorted(path.stem for path in FOLDERS[8].glob("*.yaml")), "45s")


def heldout(_):
    return agreement(sorted(path.stem for path in FOLDERS[9].glob("*.yaml")), "45s")


def steps(_):
    return agreement(sorted(path.stem for path in FOLDERS[3].glob("*.yaml")), "60s")


def systems(_):
    return agreement(sorted(path.stem for path in FOLDERS[4].glob("*.yaml")), "120s")


def questions(_):
    rows = []
    for case, truths in asked(FOLDERS[5]).items():
        names = [path.split(".")[1] for path in truths if path.startswith("sensitivities.")]
        done = run(case, "--max-time", "120s", *(["--set", f"sensitivities={names}"] if names else []))
        for path, true in truths.items():
            value, error, _ = figure(done.results[0], path)
            cells = [number(true, 4), number(value, 4), number(error, 2), f"{(value - true) / error:+.1f}"]
            rows.append([case, f"`{path}`", *cells, f"{done.wall:.0f}", done.results[0]["status"]])
    return table(["Model", "Figure", "Truth", "Estimate", "Standard error", "z", "Seconds", "Status"], rows)


def instances(_):
    options = ["-XX:+UseParallelGC", "--add-modules=jdk.incubator.vector"]
    command = [*java_command(), *options, "io.tailsplit.benchmarks.InstancesBenchmark", "10", "100", "1000"]
    return subprocess.run(command, cwd=ROOT, check=True, capture_output=True, encoding="utf-8").stdout


def routes(_):
    rows = []
    for case in sorted(path.stem for path in FOLDERS[2].glob("*.yaml")):
        runs = [run(case, "--max-time", "60s", "--seed", seed) for seed in ROUTE_SEEDS]
        results = [done.results[0] for done in runs]
        errors = [(result["estimate"] - truth(case)) / result["standardError"] for result in results]
        statuses = ", ".join(sorted({result["status"] for result in results}))
        walls = [done.wall for done in runs]
        rows.append(
            [case, number(truth(case), 4), f"{min(errors):+.1f} to {max(errors):+.1f}"]
            + [f"{statistics.median(walls):.0f}", f"{max(walls):.0f}", statuses]
        )
    return table(["Model", "Truth", "z", "Median seconds", "Most seconds", "Status"], rows)


def precision(arguments):
    rows = []
    for case in BASELINE_NAMES:
        theirs = 25 * baseline(case, arguments.baseline_seconds)["cost"]
        row = [case, f"{theirs:,.0f}"]
        for master in ("threads", "local[*]"):
            ours = run(case, "--rel-error", 0.002, master=master).cpu
            row += [f"{ours:.1f}", f"{theirs / ours:,.0f}"]
        rows.append(row)
    return table(["CPU seconds to 0.2%", "C", "On threads", "Ratio", "On Spark", "Ratio"], rows)


def cores(_):
    def replicas(master, count):
        return run("gbm", "--replicas", count, master=master)

    rate = 10_000 / (replicas("threads[2]", 15_000).wall - replicas("threads[2]", 5_000).wall)
    masters = {"threads[1]": 1, "threads[2]": 2, "local[2]": 2}
    runs = {master: replicas(master, round(60 * rate)) for master in masters}
    rows = []
    for master, done in runs.items():
        busy = done.results[0]["work"]["cpuSeconds"] / done.wall / masters[master]
        against = done.wall / runs["threads[2]"].wall
        rows.append([f"`{master}`", f"{done.wall:.1f}", f"{against:.2f}", f"{busy:.0%}"])
    return table(["The same replicas on", "Seconds", "Against two threads", "Cores at work"], rows)


def start(_):
    rows = []
    for master in ("threads", "local[*]"):
        walls = [run("gbm", "--set", "d=5", master=master).wall for _ in range(5)]
        rows.append([f"`{master}`", f"{statistics.median(walls):.2f}"])
    return table(["gbm with d = 5 on", "Seconds, median of 5"], rows)


def main():
    answers = (examples, models, published, unseen, heldout, routes, steps, systems, questions)
    speeds = (instances, efficiency, precision, kernel, matrices, cores, start)
    parts = {part.__name__: part for part in (*answers, *speeds)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(parts)}; default: all")
    parser.add_argument("--baseline-seconds", type=int, default=120, help="of each long C run")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    run("gbm", "--set", "d=5", master="local[*]")  # Builds, if need be, before anything is timed.
    for name in arguments.parts or parts:
        print(f"## {name}\n\n{parts[name](arguments)}", flush=True)


if __name__ == "__main__":
    main()
