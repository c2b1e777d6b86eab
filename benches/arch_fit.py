"""Prints the seconds that Python's arch takes to fit GARCH(1,1), given series as JSON on standard input."""

import json
import statistics
import sys
import time

import numpy as np
from arch import arch_model


def seconds_per_fit(samples: list[list[float]]) -> float:
    models = [arch_model(np.array(sample), mean="Zero", rescale=False) for sample in samples]
    began = time.perf_counter()
    for model in models:
        model.fit(disp="off", show_warning=False)
    return (time.perf_counter() - began) / len(models)


series = json.load(sys.stdin)
print(statistics.median(seconds_per_fit(series) for _ in range(5)))
