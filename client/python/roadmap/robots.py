"""Robots' tasks. Their files are read on this machine, by the `roadmap` program."""

import os
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction

from google.protobuf import json_format

from roadmap import errors
from roadmap.problem import Number, text_of
from roadmap.v1 import robot_pb2
from roadmap.v1.robot_pb2 import RobotTask

File = str | os.PathLike[str]
State = Mapping[str, Number] | Iterable[Number]
"""A value for each joint that moves: by name, or in the order of `joints_of`."""


def read_task(
    urdf: File,
    *,
    world: File | None = None,
    request: File | None = None,
    srdf: File | None = None,
    group: str | None = None,
    lock: Mapping[str, Number] | None = None,
    allow: Iterable[tuple[str, str]] = (),
    packages: Mapping[str, File] | None = None,
    margin: Number | None = None,
    program: File = "roadmap",
) -> RobotTask:
    """Each argument means what the flag of `roadmap plan` does. The message may be edited."""
    flags = [("world", world), ("request", request), ("srdf", srdf), ("group", group)]
    flags += [("lock", f"{joint}={_decimal(value)}") for joint, value in (lock or {}).items()]
    flags += [("allow", ":".join(pair)) for pair in allow]
    flags += [("package", f"{name}={os.fspath(at)}") for name, at in (packages or {}).items()]
    # With this flag the file is taken for a URDF, whatever its name.
    flags += [("margin", _decimal(margin or 0))]
    words = [f"--{flag}={os.fspath(value)}" for flag, value in flags if value is not None]
    try:
        run = subprocess.run(
            [program, "show", os.path.abspath(urdf), "--json", *words],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError as error:
        raise errors.RoadmapError(
            f"cannot run {program} ({error.strerror}), which reads robots' files; "
            "put it on the PATH, or pass program",
            "NO_PROGRAM",
        ) from None
    if run.returncode != 0:
        kind = {2: errors.BadInput, 4: errors.Undecided}.get(run.returncode, errors.RoadmapError)
        raise kind(run.stderr.strip().removeprefix("roadmap: "), "BAD_ROBOT_FILE")
    for line in run.stderr.splitlines():
        warnings.warn(line.removeprefix("roadmap: warning: "), stacklevel=2)
    task = RobotTask()
    json_format.Parse(run.stdout, task)
    return task


def joints_of(task: RobotTask) -> list[str]:
    """The joints that move."""
    locked = {held.joint for held in task.locked}
    return [
        joint.name
        for joint in task.robot.joints
        if joint.kind != robot_pb2.JOINT_KIND_FIXED
        and not joint.HasField("mimic")
        and joint.name not in locked
        and (joint.name in task.request.moving or not task.request.moving)
    ]


def with_ends(task: RobotTask, start: State | None, goal: State | None) -> RobotTask:
    """A copy, in which each end that is given replaces the request's."""
    joints, changed = joints_of(task), _copy(task)
    for state, end in ((start, changed.request.start), (goal, changed.request.goal)):
        if state is not None:
            del end[:]
            for joint, value in zip(joints, _values(state, joints)):
                end.add(joint=joint, value=value)
            changed.request.moving[:] = joints
    return changed


def with_motion(task: RobotTask, points: Iterable[State]) -> RobotTask:
    joints, changed = joints_of(task), _copy(task)
    waypoints = [robot_pb2.Waypoint(positions=_values(point, joints)) for point in points]
    changed.motion.CopyFrom(robot_pb2.Motion(joints=joints, points=waypoints))
    return changed


def _copy(task: RobotTask) -> RobotTask:
    copy = RobotTask()
    copy.CopyFrom(task)
    return copy


def _values(state: State, joints: list[str]) -> list[str]:
    named = state if isinstance(state, Mapping) else {}
    values = [named[joint] for joint in joints if joint in named] if named else list(state)
    if len(values) != len(joints) or len(named) > len(joints):
        raise errors.BadInput(f"give one value for each of {', '.join(joints)}", "BAD_STATE")
    return [_decimal(value) for value in values]


def _decimal(number: Number) -> str:
    """A plan's points are fractions, and go back with every digit."""
    if not isinstance(number, Fraction):
        return text_of(number)
    for places in range(number.denominator.bit_length()):
        if (scaled := number * 10**places).denominator == 1:
            return str(Decimal(f"{scaled.numerator}e-{places}"))
    raise errors.BadInput(f"{number} has no finite decimal; round it", "BAD_STATE")
