"""An evaluator for the tests. Its first argument names a habit, and every point that it is asked goes into asked.log."""

import json
import os
import random
import sys
import time

habit = sys.argv[1]
with open("starts.log", "a") as starts:
    print(os.getpid(), file=starts)

for line in sys.stdin:
    with open("asked.log", "a") as asked:
        asked.write(line)
    point = json.loads(line)
    x = point["x"]
    answer = {"f": sum((value - 1) * (value - 1) for value in x), "g": x[0] + x[1]}
    rough = x[0] < -3

    if habit == "slow":
        time.sleep(0.01)
    if habit == "chatty":
        print("step 1 of 2\rstep 2 of 2\n" + "x" * 3_000_000 * (x[0] < -4.5) + '\n{"level": "info"}\n{not json}\n[1]')
        print("noise " * 20_000, file=sys.stderr)
        print("{\nsolver {tol=1e-3} done: ", end="")
    if habit == "broken" or (habit == "crash" and rough):
        sys.exit("the solver has diverged")
    if habit == "killed" and rough:
        os.kill(os.getpid(), 9)
    if habit == "hang" and x[0] < -4.5:
        os.system("sleep 600 > /dev/null & echo $! >> orphans.log")
        time.sleep(600)
    if habit == "nan" and rough:
        answer["f"] = float("nan") if x[1] < 0 else None
    if habit == "missing" and rough:
        answer = {"f": 0} if x[1] < 0 else {"error": "no value"}
    if habit == "noisy":
        answer["f"] += random.uniform(-3, 3)
    if habit == "misspelt":
        answer = {"F": 0}

    if habit == "shy" and open("asked.log").read().count(line) == 1:
        sys.exit("not yet")

    text = json.dumps(answer, indent=2 if habit == "once" else None)
    if habit == "threaded":
        import threading

        answering = threading.Timer(3, print, [text], {"flush": True})
        answering.daemon = True
        answering.start()
        continue
    print(f"{text}\n{text}" if habit == "twice" else text, flush=habit != "buffered")
    if habit == "echo":
        time.sleep(0.2)
        print("saved:", text, flush=True)
    if habit == "once":
        break
    if habit == "clumsy":
        sys.exit("the clean-up has crashed")
