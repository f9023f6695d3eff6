"""Updates benchmarks/models/reference.csv with true values, none of them from splitting.

Usage: python3 benchmarks/truths/main.py [CASE...]

Needs NumPy 2, SciPy and PyYAML. Each model has a function of its name in one of the by_*.py
files, which takes the scenario's parameters and returns (value, relative uncertainty).
"""

import sys
from pathlib import Path

import yaml

import by_chain
import by_diffusion
import by_formula
import by_rice
import by_sampling
import by_switching
import by_transform

METHODS = by_chain, by_diffusion, by_formula, by_rice, by_sampling, by_switching, by_transform
MODELS = Path(__file__).resolve().parent.parent / "models"
HEADER = "case,set,quantity,value,relative_uncertainty"
# Rounding to six digits alone can cost half of this.
LEAST_UNCERTAINTY = 1e-5


def truth(case):
    """The value and relative uncertainty of a case."""
    parameters = yaml.safe_load((MODELS / f"{case}.yaml").read_text()).get("parameters", {})
    name = case.replace("-", "_")
    for method in METHODS:
        if hasattr(method, name):
            # YAML reads 1e-5 as a string.
            return getattr(method, name)(**{key: float(v) for key, v in parameters.items()})
    sys.exit(f"No function {name} in benchmarks/truths/by_*.py")


def main(cases):
    known = sorted(path.stem for path in MODELS.glob("*.yaml"))
    if unknown := [case for case in cases if case not in known]:
        sys.exit(f"No scenario in {MODELS} for: {', '.join(unknown)}")
    table = MODELS / "reference.csv"
    lines = table.read_text().splitlines()[1:] if table.exists() else []
    rows = {line.split(",")[0]: line for line in lines}
    for case in cases or known:
        value, uncertainty = truth(case)
        rows[case] = f"{case},,estimate,{value:.5e},{max(uncertainty, LEAST_UNCERTAINTY):.1e}"
        print(rows[case], flush=True)
        # Written after each case, so that an interrupted run keeps its results.
        table.write_text("\n".join([HEADER, *(rows[name] for name in sorted(rows))]) + "\n")


if __name__ == "__main__":
    main(sys.argv[1:])
