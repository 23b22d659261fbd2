"""Stands in for a simulator: answers each line of variables with a line of outputs."""

import json
import sys


def simulate(chord: float, angle: float) -> dict[str, float]:
    return {"lift": 0.1 * chord * angle, "drag": chord * (0.01 + 0.0004 * angle**2)}


for line in sys.stdin:
    print(json.dumps(simulate(**json.loads(line))), flush=True)
