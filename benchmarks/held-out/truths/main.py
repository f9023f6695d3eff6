"""Print reference.csv, or its rows for the cases named."""

import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import yaml

import backward
import ballistics
import chains
import counts
import gaussian
import transforms

# Each function takes the scenario's parameters, and returns a probability and its relative uncertainty.
CASES = {
    "autoland-hardover": gaussian.autoland_hardover,
    "batch-venting": counts.batch_venting,
    "compressor-starts": counts.compressor_starts,
    "excess-mortality": transforms.excess_mortality,
    "flange-puffs": backward.flange_puffs,
    "fragment-strike": ballistics.fragment_strike,
    "gyro-tilt": backward.gyro_tilt,
    "hoist-rope": counts.hoist_rope,
    "knockout-drum": backward.knockout_drum,
    "paired-drones": backward.paired_drones,
    "parallel-approach": gaussian.parallel_approach,
    "parent-guarantee": transforms.parent_guarantee,
    "peroxide-chain": backward.peroxide_chain,
    "plug-flow-outlet": gaussian.plug_flow_outlet,
    "radar-ring": chains.radar_ring,
    "runoff-liquidity": transforms.runoff_liquidity,
    "sector-overload": chains.sector_overload,
    "solvent-blend": backward.solvent_blend,
    "surety-book": counts.surety_book,
    "weld-inspections": backward.weld_inspections,
}
FOLDER = Path(__file__).resolve().parent.parent
LEAST_UNCERTAINTY = 1e-5  # Covers the rounding of the printed value.


def numeric(value):
    """A parameter as a number or an array. PyYAML reads a number such as 1e-4 as text."""
    if isinstance(value, list):
        return np.array(value, dtype=float)
    return float(value) if isinstance(value, str) else value


def parameters(case):
    scenario = yaml.safe_load((FOLDER / f"{case}.yaml").read_text(encoding="utf-8"))
    return SimpleNamespace(**{name: numeric(value) for name, value in scenario["parameters"].items()})


def main(cases):
    for case in cases:
        if case not in CASES:
            sys.exit(f"Unknown case: {case}. The cases are {', '.join(CASES)}.")
    print("case,set,quantity,value,relative_uncertainty")
    for case in cases or CASES:
        value, uncertainty = CASES[case](parameters(case))
        print(f"{case},,estimate,{value:.5e},{max(uncertainty, LEAST_UNCERTAINTY):.1e}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
