"""What KEDA and the horizontal pod autoscaler make of a ScaledObject, by their published rules.

https://kubernetes.io/docs/tasks/run-application/horizontal-pod-autoscale/#algorithm-details
"""

import math
from dataclasses import dataclass

from bench.process import Json

TOLERANCE = 0.1


@dataclass(frozen=True)
class Autoscaler:
    spec: Json

    def metric(self, reading: float) -> tuple[float, float]:
        """The value that Kubernetes is given, and its target for each pod."""
        [trigger] = self.spec["triggers"]
        modifiers = self.spec.get("advanced", {}).get("scalingModifiers")
        if (modifiers or trigger).get("metricType", "AverageValue") != "AverageValue":
            raise ValueError("only AverageValue is modelled")
        if not modifiers:
            return reading, float(trigger["metadata"]["targetValue"])
        # Arithmetic, floor and ceil mean the same in KEDA's language as in Python.
        names = {"floor": math.floor, "ceil": math.ceil, trigger["name"]: reading}
        return eval(modifiers["formula"], {"__builtins__": {}}, names), float(modifiers["target"])

    def settle(self, reading: float, workers: int) -> int:
        """The workers that there are in the end, if the reading stays as it is."""
        value, target = self.metric(reading)
        if value <= 0:
            return int(self.spec["minReplicaCount"])
        # KEDA starts the first pod, and Kubernetes the others.
        workers = max(workers, 1)
        if 1 - TOLERANCE <= value / (target * workers) <= 1 + TOLERANCE:
            return workers
        return min(math.ceil(value / target), int(self.spec["maxReplicaCount"]))
