#!/usr/bin/env python3
"""Checks the engine on generated scenarios with known answers, and prints a row for each.

It exits with 1 if a result is converged and wrong or crashes, or if too few converge or cover.
"""

import argparse
import subprocess
import sys

from harness import java_command

# The launcher's options, and a bound on the young heap, which would grow to gigabytes.
OPTIONS = """--add-modules=jdk.incubator.vector -XX:+UseParallelGC -XX:MaxNewSize=256m
-XX:FreqInlineSize=80 -XX:InlineSmallCode=600 -XX:LoopMaxUnroll=8 -XX:-PartialPeelLoop
-XX:-LoopUnswitching -XX:Tier4InvocationThreshold=20000 -XX:Tier4MinInvocationThreshold=1000
-XX:Tier4CompileThreshold=50000 -XX:Tier4BackEdgeThreshold=300000""".split()
MAIN = "io.tailsplit.benchmarks.generated.GeneratedScenarios"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1, help="the number of the first scenario")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--show", type=int, metavar="NUMBER", help="only print this scenario")
    parser.add_argument("--systems", action="store_true", help="draw systems of components instead")
    arguments = parser.parse_args()
    numbers = [arguments.first, arguments.count] if arguments.show is None else [arguments.show]
    family = "systems" if arguments.systems else "steps"
    sys.exit(subprocess.run([*java_command(), *OPTIONS, MAIN, family, *map(str, numbers)]).returncode)


if __name__ == "__main__":
    main()
