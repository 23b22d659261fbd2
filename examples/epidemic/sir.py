"""An epidemic of susceptible, ill and recovered people, as an evaluator: one line of JSON in, one line of JSON out."""

import csv
import json
import math
import sys
from pathlib import Path

PEOPLE = 100_000
STEPS_A_DAY = 4


def simulate(days: int, contacts: float, days_ill: float, first_cases: float) -> tuple[list[float], float]:
    """Returns each day's new cases, and the most people who are ill at once."""
    susceptible, ill, peak = PEOPLE - first_cases, first_cases, first_cases
    cases = []
    for _ in range(days):
        at_dawn = susceptible
        for _ in range(STEPS_A_DAY):
            infected = contacts * ill * susceptible / PEOPLE / STEPS_A_DAY
            susceptible -= infected
            ill += infected - ill / days_ill / STEPS_A_DAY
        cases.append(at_dawn - susceptible)
        peak = max(peak, ill)
    return cases, peak


def main() -> None:
    with Path(__file__).with_name("cases.csv").open(newline="") as table:
        observed = [float(row["cases"]) for row in csv.DictReader(table)]

    for line in sys.stdin:
        cases, peak = simulate(len(observed), **json.loads(line))
        misses = [math.log1p(one) - math.log1p(other) for one, other in zip(cases, observed)]
        misfit = math.sqrt(sum(miss**2 for miss in misses) / len(misses))
        print(json.dumps({"misfit": misfit, "peak_ill": peak}), flush=True)


if __name__ == "__main__":
    main()
