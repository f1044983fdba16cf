"""Vehicle routing with time windows and synchronised visits, in this process or on a cluster."""

import pkgutil

from ._entries import Break, Gap, Location, Objective, Shipment, Travel, Vehicle, Visit
from ._errors import Error, InputError, SyncrouteWarning
from ._figures import Bound, Bounds, Progress, Route, Stop, Unserved, Violation
from ._native import __version__
from ._options import Coordinator
from ._problem import Problem, read
from ._result import Result
from ._solving import bound, check, solve

# The generated gRPC client is `syncroute.v1`, in a folder of the user's.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "Bound",
    "Bounds",
    "Break",
    "Coordinator",
    "Error",
    "Gap",
    "InputError",
    "Location",
    "Objective",
    "Problem",
    "Progress",
    "Result",
    "Route",
    "Shipment",
    "Stop",
    "SyncrouteWarning",
    "Travel",
    "Unserved",
    "Vehicle",
    "Violation",
    "Visit",
    "__version__",
    "bound",
    "check",
    "read",
    "solve",
]
