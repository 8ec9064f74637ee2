"""A client of roadmapd, which decides connectivity in real algebraic sets."""

from roadmap.client import Client
from roadmap.errors import BadInput, RoadmapError, Unavailable, Undecided, Unsupported
from roadmap.jobs import Job, JobSummary
from roadmap.options import Options
from roadmap.problem import Problem
from roadmap.progress import Progress, print_progress
from roadmap.results import (
    Components,
    Curves,
    Parametrization,
    Path,
    Point,
    Samples,
    Solutions,
)
from roadmap.scenes import Scene, Verification

__all__ = [
    "BadInput",
    "Client",
    "Components",
    "Curves",
    "Job",
    "JobSummary",
    "Options",
    "Parametrization",
    "Path",
    "Point",
    "Problem",
    "Progress",
    "RoadmapError",
    "Samples",
    "Scene",
    "Solutions",
    "Unavailable",
    "Undecided",
    "Unsupported",
    "Verification",
    "print_progress",
]
