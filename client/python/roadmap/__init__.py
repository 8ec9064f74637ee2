"""A client of roadmapd, which decides connectivity in real algebraic sets."""

from roadmap.client import Client
from roadmap.errors import BadInput, RoadmapError, Unavailable, Undecided, Unsupported
from roadmap.jobs import Job, JobSummary
from roadmap.options import Options
from roadmap.problem import Problem
from roadmap.progress import Progress, print_progress
from roadmap.results import (
    Check,
    Collision,
    ComponentFacts,
    Components,
    Curves,
    Parametrization,
    Path,
    Plan,
    Point,
    Samples,
    Solutions,
)
from roadmap.robots import joints_of, read_task
from roadmap.scenes import Scene, Verification
from roadmap.v1.robot_pb2 import RobotTask

__all__ = [
    "BadInput",
    "Check",
    "Client",
    "Collision",
    "ComponentFacts",
    "Components",
    "Curves",
    "Job",
    "JobSummary",
    "Options",
    "Parametrization",
    "Path",
    "Plan",
    "Point",
    "Problem",
    "Progress",
    "RoadmapError",
    "RobotTask",
    "Samples",
    "Scene",
    "Solutions",
    "Unavailable",
    "Undecided",
    "Unsupported",
    "Verification",
    "joints_of",
    "print_progress",
    "read_task",
]
