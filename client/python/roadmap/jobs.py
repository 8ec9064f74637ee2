"""Jobs that outlive the call that submitted them."""

import inspect
import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from roadmap import errors, results
from roadmap.connection import Connection
from roadmap.progress import Progress
from roadmap.scenes import Scene
from roadmap.v1 import roadmap_pb2 as v1

Command = Literal["components", "path", "curves", "solve", "sample", "show"]

COMMANDS = {
    "components": v1.COMMAND_COMPONENTS,
    "path": v1.COMMAND_PATH,
    "curves": v1.COMMAND_CURVES,
    "solve": v1.COMMAND_SOLVE,
    "sample": v1.COMMAND_SAMPLE,
    "show": v1.COMMAND_SHOW,
}

_READERS: dict[str, Callable[[Any], Any]] = {
    "components": results.components_of,
    "path": results.path_of,
    "curves": results.curves_of,
    "solve": results.solutions_of,
    "sample": results.samples_of,
    "show": lambda shown: shown.text,
    "plan": results.plan_of,
    "check": results.check_of,
}


@dataclass(frozen=True)
class JobSummary:
    id: str
    command: str
    state: str
    """One of queued, running, succeeded, failed and cancelled."""
    reason: str
    """Why it has no answer, once it has failed or been cancelled."""


class Job:
    """A job on the server, from `Client.submit` or `Client.job`."""

    def __init__(
        self, connection: Connection, id: str, progress: Callable[[Progress], None] | None
    ) -> None:
        self.id = id
        self._connection = connection
        self._progress = progress

    def summary(self) -> JobSummary:
        """Where it stands now."""
        response = self._connection.call("GetJob", v1.GetJobRequest(id=self.id))
        return _summary_of(v1.GetJobResponse.FromString(response).job)

    def result(self) -> Any:
        """Waits, and returns what the `Client` method of its command would. Ctrl-C leaves it be."""
        answer = self.answer()
        kind = answer.WhichOneof("result")
        return _READERS[kind](getattr(answer, kind)) if kind in _READERS else answer

    def answer(self) -> v1.Answer:
        """The same in the schema's own messages."""
        try:
            finished = self._await()
            if not finished.HasField("answer"):
                raise errors.from_failure(finished.failure)
        except errors.RoadmapError as error:
            error.job = self.id
            raise
        pass_on_warnings(finished.answer)
        return finished.answer

    def scene(self) -> Scene:
        """That of a components job that has succeeded, or the certificate of a plan."""
        return Scene(self._connection, v1.QuerySceneRequest(job=self.id))

    def cancel(self) -> None:
        """Ends it at once. One that has ended stays as it is."""
        self._connection.call("CancelJob", v1.CancelJobRequest(id=self.id))

    def delete(self) -> None:
        """Has the server forget it, once it has ended."""
        self._connection.call("DeleteJob", v1.DeleteJobRequest(id=self.id))

    def _await(self) -> v1.Job:
        for event in self._connection.watch(self.id):
            if event.HasField("finished"):
                return event.finished
            if event.HasField("progress") and self._progress is not None:
                now = event.progress
                self._progress(Progress(now.stage, now.done, now.total))
        raise errors.RoadmapError(f"the server ended the events of job {self.id} before its last")


def pass_on_warnings(answer: v1.Answer) -> None:
    for warning in answer.warnings:
        warnings.warn(warning, stacklevel=_depth_in_package())


def list_jobs(connection: Connection) -> list[JobSummary]:
    jobs: list[JobSummary] = []
    request = v1.ListJobsRequest()
    while True:
        page = v1.ListJobsResponse.FromString(connection.call("ListJobs", request))
        jobs += map(_summary_of, page.jobs)
        if not page.next_page_token:
            return jobs
        request.page_token = page.next_page_token


def _summary_of(job: v1.Job) -> JobSummary:
    command, state = _word(job.spec, "command"), _word(job, "state")
    return JobSummary(job.id, command, state, job.failure.reason)


def _word(message: Any, field: str) -> str:
    """JOB_STATE_QUEUED is queued. A value that only a later server knows is its number."""
    number = getattr(message, field)
    value = message.DESCRIPTOR.fields_by_name[field].enum_type.values_by_number.get(number)
    return str(value.name.rpartition("_")[2].lower() if value else number)


def _depth_in_package() -> int:
    """The stack level at which the caller's warning points at the user's own line."""
    frame, depth = inspect.currentframe(), 0
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        frame, depth = frame.f_back, depth + 1
    return depth
