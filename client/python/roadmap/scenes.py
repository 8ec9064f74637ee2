"""Questions to a problem that is solved already. The server answers them without queueing."""

import os
from collections.abc import Iterable
from dataclasses import dataclass

from roadmap import results
from roadmap.connection import Connection
from roadmap.options import Options
from roadmap.problem import Number, text_of
from roadmap.v1 import roadmap_pb2 as v1

Place = str | Iterable[Number]
"""The name of one of the problem's points, or coordinates that may move onto the set."""

_DEFAULTS = Options()


@dataclass(frozen=True)
class Verification:
    components: int
    not_rechecked: list[str]
    """What the count still takes on trust, in words."""
    connected: bool | None = None
    """For a robot's certificate: whether it proves a motion, or that there is none."""


class Scene:
    """From `Client.scene`, `Client.load_scene` or `Job.scene`.

    Of the options, seed, threads, timeout, step and snap apply. The timeout is for a whole call.
    """

    def __init__(self, connection: Connection, source: v1.QuerySceneRequest) -> None:
        self._connection = connection
        self._source = source

    def components(self, options: Options = _DEFAULTS) -> results.Components:
        (answer,) = self._ask(v1.QuerySceneRequest(components=v1.ComponentsQuestion()), options)
        return results.components_of(answer.components)

    def label(self, points: Iterable[Place], options: Options = _DEFAULTS) -> list[int]:
        """The component of each point. One bad point fails the call."""
        question = v1.LabelsQuestion(points=[_point(place) for place in points])
        (answer,) = self._ask(v1.QuerySceneRequest(labels=question), options)
        return [point.component for point in answer.labels.points]

    def path(self, start: Place, end: Place, options: Options = _DEFAULTS) -> results.Path:
        return self.paths([(start, end)], options)[0]

    def paths(
        self, ends: Iterable[tuple[Place, Place]], options: Options = _DEFAULTS
    ) -> list[results.Path]:
        question = v1.PathsQuestion()
        for start, end in ends:
            pair = question.ends.add(to=_point(end))
            getattr(pair, "from").CopyFrom(_point(start))
        answers = self._ask(v1.QuerySceneRequest(paths=question), options)
        return [results.path_of(answer.path) for answer in answers]

    def verify(self, options: Options = _DEFAULTS) -> Verification:
        """Proves the scene's certificates again. One that fails raises `BadInput`."""
        (answer,) = self._ask(v1.QuerySceneRequest(verification=v1.VerificationQuestion()), options)
        if answer.HasField("certificate"):
            return Verification(0, [], answer.certificate.connected)
        return Verification(answer.verification.components, list(answer.verification.not_rechecked))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file for `Client.load_scene`, or for the command line's --load."""
        saved = self._source.scene
        if self._source.HasField("job"):
            pieces = self._connection.read_all("GetScene", v1.GetSceneRequest(job=self._source.job))
            saved = b"".join(v1.GetSceneResponse.FromString(piece).piece.data for piece in pieces)
        with open(path, "wb") as file:
            file.write(saved)

    def _ask(self, request: v1.QuerySceneRequest, options: Options) -> list[v1.Answer]:
        request.MergeFrom(self._source)
        request.options.CopyFrom(options.message())
        return self._connection.query(request)


def _point(place: Place) -> v1.QueryPoint:
    if isinstance(place, str):
        return v1.QueryPoint(name=place)
    return v1.QueryPoint(coordinates=[text_of(number) for number in place])
