"""The questions that a server answers."""

import os
from collections.abc import Callable, Iterable

import grpc

from roadmap import errors, results, robots
from roadmap.connection import Connection
from roadmap.jobs import COMMANDS, Command, Job, JobSummary, list_jobs, pass_on_warnings
from roadmap.options import Options
from roadmap.problem import Expression, Problem
from roadmap.progress import Progress
from roadmap.scenes import Scene
from roadmap.v1 import roadmap_pb2 as v1
from roadmap.v1.robot_pb2 import RobotTask

Statement = Problem | Expression | bytes | os.PathLike[str]
"""A `Problem`, one constraint, the contents of a problem file, or its `pathlib.Path`."""

_DEFAULTS = Options()


class Client:
    """Each question blocks until its answer is there, or raises a `RoadmapError`.

    A server that has answered before is tried again for `patience` seconds, so a job outlives a
    restart. Ctrl-C, or an exception from `progress`, cancels the job.
    """

    def __init__(
        self,
        address: str,
        *,
        progress: Callable[[Progress], None] | None = None,
        tls: grpc.ChannelCredentials | None = None,
        token: str = "",
        patience: float = 60,
    ) -> None:
        self._connection = Connection(address, tls, token, patience)
        self._progress = progress

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def components(self, problem: Statement, options: Options = _DEFAULTS) -> results.Components:
        """How many connected components there are, and a point in each."""
        answer = self.run(_spec(v1.COMMAND_COMPONENTS, problem, options))
        return results.components_of(answer.components)

    def path(
        self, problem: Statement, start: str, end: str, options: Options = _DEFAULTS
    ) -> results.Path:
        """Joins two of the problem's named points, or shows that nothing does."""
        spec = _spec(v1.COMMAND_PATH, problem, options)
        setattr(spec, "from", start)
        spec.to = end
        return results.path_of(self.run(spec).path)

    def curves(self, problem: Statement, options: Options = _DEFAULTS) -> results.Curves:
        """The roadmap: exact curves through the named points, and their graph."""
        return results.curves_of(self.run(_spec(v1.COMMAND_CURVES, problem, options)).curves)

    def solve(self, problem: Statement, options: Options = _DEFAULTS) -> results.Solutions:
        """The solutions of a finite system."""
        return results.solutions_of(self.run(_spec(v1.COMMAND_SOLVE, problem, options)).solve)

    def sample(self, problem: Statement, options: Options = _DEFAULTS) -> results.Samples:
        """At least one point in each component or, with the option `first`, one point."""
        return results.samples_of(self.run(_spec(v1.COMMAND_SAMPLE, problem, options)).sample)

    def show(self, problem: Statement) -> str:
        """The problem as the server understood it."""
        return self.run(_spec(v1.COMMAND_SHOW, problem, _DEFAULTS)).show.text

    def plan(
        self,
        task: RobotTask,
        start: robots.State | None = None,
        goal: robots.State | None = None,
        options: Options = _DEFAULTS,
    ) -> results.Plan:
        """A robot's motion, or proof that there is none. It is a query, and is not queued."""
        request = v1.QuerySceneRequest(
            robot_task=robots.with_ends(task, start, goal), plan=v1.PlanQuestion()
        )
        return results.plan_of(self._query(request, options).plan)

    def check_path(
        self, task: RobotTask, points: Iterable[robots.State], options: Options = _DEFAULTS
    ) -> results.Check:
        """Proves the straight segments between the points free, or finds their first collision."""
        request = v1.QuerySceneRequest(
            robot_task=robots.with_motion(task, points), check=v1.CheckQuestion()
        )
        return results.check_of(self._query(request, options).check)

    def submit_plan(
        self,
        task: RobotTask,
        start: robots.State | None = None,
        goal: robots.State | None = None,
        options: Options = _DEFAULTS,
        *,
        priority: int = 0,
    ) -> Job:
        """`plan` as a job, which may take longer. Its `scene` is its certificate."""
        spec = v1.JobSpec(
            command=v1.COMMAND_PLAN,
            robot_task=robots.with_ends(task, start, goal),
            options=options.message(),
            priority=priority,
        )
        spec.options.save = True
        return self.job(self._connection.submit(spec))

    def run(self, spec: v1.JobSpec) -> v1.Answer:
        """Any job, in the schema's own messages."""
        return self._own(spec)[1]

    def scene(self, problem: Statement, options: Options = _DEFAULTS) -> Scene:
        """Solves a problem once, for any number of questions about new points."""
        return self._own(_spec(v1.COMMAND_COMPONENTS, problem, options))[0].scene()

    def load_scene(self, saved: bytes | os.PathLike[str]) -> Scene:
        """One from `Scene.save` or from the command line's --save."""
        return Scene(self._connection, v1.QuerySceneRequest(scene=_contents(saved)))

    def submit(
        self,
        command: Command,
        problem: Statement,
        options: Options = _DEFAULTS,
        *,
        start: str = "",
        end: str = "",
        priority: int = 0,
    ) -> Job:
        """Returns at once, and leaves the job to run whatever becomes of this client."""
        if command not in COMMANDS:
            raise errors.BadInput(
                f"command must be one of {', '.join(COMMANDS)}", "UNKNOWN_COMMAND"
            )
        spec = _spec(COMMANDS[command], problem, options)
        setattr(spec, "from", start)
        spec.to = end
        spec.priority = priority
        return self.job(self._connection.submit(spec))

    def job(self, id: str) -> Job:
        """One that was submitted earlier, by any program with the same credentials."""
        return Job(self._connection, id, self._progress)

    def jobs(self) -> list[JobSummary]:
        """All that the server keeps for this client, oldest first."""
        return list_jobs(self._connection)

    def _query(self, request: v1.QuerySceneRequest, options: Options) -> v1.Answer:
        request.options.CopyFrom(options.message())
        (answer,) = self._connection.query(request)
        pass_on_warnings(answer)
        return answer

    def _own(self, spec: v1.JobSpec) -> tuple[Job, v1.Answer]:
        """Runs a job that ends with the call, unless the server only had no stream to spare."""
        job = self.job(self._connection.submit(spec))
        try:
            return job, job.answer()
        except BaseException as error:
            if getattr(error, "reason", "") != "TOO_MANY_STREAMS":
                self._connection.cancel(job.id)
            raise


def _contents(file: bytes | os.PathLike[str]) -> bytes:
    if isinstance(file, bytes):
        return file
    with open(file, "rb") as opened:
        return opened.read()


def _spec(command: v1.Command, problem: Statement, options: Options) -> v1.JobSpec:
    if isinstance(problem, os.PathLike):
        problem = _contents(problem)
    if not isinstance(problem, bytes):
        problem = (problem if isinstance(problem, Problem) else Problem(problem)).text.encode()
    return v1.JobSpec(problem=problem, command=command, options=options.message())
