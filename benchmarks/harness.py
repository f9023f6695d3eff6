"""What the benchmark scripts share: running the command line, true values and Markdown tables."""

import csv
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = (
    ROOT / "examples",
    *(ROOT / "benchmarks" / name for name in ("models", "routes", "steps", "systems", "questions")),
    ROOT / "benchmarks" / "questions" / "quick",
    ROOT / "benchmarks" / "published",
    ROOT / "benchmarks" / "unseen",
    ROOT / "benchmarks" / "held-out",
)

# The examples whose reference.csv has several rows, with the row of the file as it stands.
DEFAULT_SETS = {"gbm": "d=3550", "switching-gbm": "d=3550", "ou-escape": "b=4", "expectation": "c=0.2"}

EVENT_EXAMPLES = (
    "gbm switching-gbm ou-escape reactor lateral-drift encounter oscillator ruin relief-valve".split()
)


@dataclass
class Run:
    """The results of one command, with the wall and CPU seconds of its whole process."""

    results: list
    wall: float
    cpu: float


def read_csv(path):
    with open(ROOT / path, encoding="utf-8") as lines:
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def truth(case, settings=None, quantity="estimate"):
    wanted = (case, settings or DEFAULT_SETS.get(case, ""), quantity)
    rows = (row for folder in FOLDERS for row in read_csv(folder / "reference.csv"))
    return next(float(r["value"]) for r in rows if (r["case"], r["set"], r["quantity"]) == wanted)


def asked(folder):
    """For each case in a folder, the true values by their dotted paths in a result."""
    cases = {}
    for row in read_csv(folder / "reference.csv"):
        cases.setdefault(row["case"], {})[row["quantity"]] = float(row["value"])
    return cases


def figure(result, path):
    """The number at a dotted path of a result, its standard error, and its interval if it has one."""
    *parents, last = path.split(".")
    for key in parents:
        result = result[key]
    holder, key = (result[last], "estimate") if isinstance(result[last], dict) else (result, last)
    return holder[key], holder["standardError"], holder.get("interval")


def run(case, *options, master="threads", java=""):
    scenario = next(path for folder in FOLDERS if (path := folder / f"{case}.yaml").exists())
    with tempfile.TemporaryDirectory() as out:
        return run_files([scenario], out, *options, master=master, java=java)


def run_files(scenarios, out, *options, master="threads", java=""):
    command = [ROOT / "tailsplit", "run", *scenarios, "--master", master, "--json", "--out", out]
    environment = os.environ | {"TAILSPLIT_JAVA_OPTS": java}
    start, used = time.monotonic(), child_cpu()
    done = subprocess.run(
        [*command, *map(str, options)], capture_output=True, encoding="utf-8", env=environment
    )
    wall, cpu = time.monotonic() - start, child_cpu() - used
    if done.returncode not in (0, 3, 4):  # With these, the results say what is amiss.
        sys.exit(done.stderr)
    return Run([json.loads(line) for line in done.stdout.splitlines()], wall, cpu)


def java_command():
    """Builds the benchmarks that are written in Java, and gives the start of a command that runs one."""
    build = ["mvn", "-q", "-B", "-pl", "benchmarks", "-am", "-Dquick", "-DskipTests", "package"]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    target = ROOT / "benchmarks" / "target"
    java = Path(os.environ["JAVA_HOME"], "bin", "java") if "JAVA_HOME" in os.environ else "java"
    return [java, "-cp", f"{target / 'classes'}{os.pathsep}{(target / 'class-path').read_text()}"]


def child_cpu():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def number(value, digits=3):
    if value is None:
        return "–"
    if 10**digits - 0.5 <= abs(value) < 1e6:
        return f"{round(value, digits - 1 - math.floor(math.log10(abs(value)))):,.0f}"
    if value == 0 or 1e-2 <= abs(value) < 1e6:
        return f"{value:#.{digits}g}".rstrip(".")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent)}"
