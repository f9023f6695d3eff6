"""Print the rows of reference.csv, for the cases named or for all of them."""

import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import yaml

import backward
import chains
import gaussian
import quadrature
import reactor
import sums
import transforms

# Each function takes the scenario's parameters, and returns a probability and its relative uncertainty.
CASES = {
    "aftershock-losses": transforms.aftershock_losses,
    "agitator-restart": reactor.agitator_restart,
    "annuity-fund": gaussian.annuity_fund,
    "arrival-stream": gaussian.arrival_stream,
    "bundle-whirl": backward.bundle_whirl,
    "drone-corridor": transforms.drone_corridor,
    "fuel-exhaustion": sums.fuel_exhaustion,
    "fund-drawdown": backward.fund_drawdown,
    "ground-stop": chains.ground_stop,
    "late-advisory": quadrature.late_advisory,
    "pipeline-corrosion": quadrature.pipeline_corrosion,
    "platform-evacuation": chains.platform_evacuation,
    "proof-tests": chains.proof_tests,
    "reactor-tubes": backward.reactor_tubes,
    "recovery-plan": backward.recovery_plan,
    "reinsurer-contagion": chains.reinsurer_contagion,
    "reserve-runoff": sums.reserve_runoff,
    "runway-overrun": quadrature.runway_overrun,
    "tank-farm": chains.tank_farm,
    "treaty-limits": sums.treaty_limits,
}
LEAST_UNCERTAINTY = 1e-5  # Covers the rounding of the printed value.


def parameters(case):
    """The top-level parameters of a scenario. PyYAML reads a number such as 1e-4 as text."""
    text = (Path(__file__).resolve().parent.parent / f"{case}.yaml").read_text(encoding="utf-8")
    values = yaml.safe_load(text)["parameters"]
    for name, value in values.items():
        if isinstance(value, list):
            values[name] = np.array(value, dtype=float)
        elif isinstance(value, str):
            values[name] = float(value)
    return SimpleNamespace(**values)


def main(cases):
    unknown = [case for case in cases if case not in CASES]
    if unknown:
        sys.exit(f"Unknown case: {', '.join(unknown)}. The cases are {', '.join(CASES)}.")
    print("case,set,quantity,value,relative_uncertainty")
    for case in cases or CASES:
        value, uncertainty = CASES[case](parameters(case))
        print(f"{case},,estimate,{value:.5e},{max(uncertainty, LEAST_UNCERTAINTY):.1e}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
