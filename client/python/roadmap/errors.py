"""Why there is no answer. None of these ever means "not connected"."""

import grpc

from roadmap.v1 import roadmap_pb2 as v1


class RoadmapError(Exception):
    """`reason` is a stable word, such as SYNTAX_ERROR; empty if the server was not reached.

    `job` is the id of the job that it is about, if one was submitted.
    """

    job: str | None = None

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason


class BadInput(RoadmapError, ValueError):
    """The problem or an option is wrong as stated."""


class Unsupported(RoadmapError):
    """The set is outside what the engine can decide."""


class Undecided(RoadmapError):
    """The work stopped at a limit, a timeout or a cancellation."""


class Unavailable(RoadmapError):
    """There is no server, or no permission."""


_BY_FAILURE: dict[int, type[RoadmapError]] = {
    v1.FAILURE_KIND_BAD_INPUT: BadInput,
    v1.FAILURE_KIND_UNSUPPORTED: Unsupported,
    v1.FAILURE_KIND_LIMIT: Undecided,
    v1.FAILURE_KIND_TIMEOUT: Undecided,
    v1.FAILURE_KIND_CANCELLED: Undecided,
}

_BY_CODE: dict[str, type[RoadmapError]] = {
    "INVALID_ARGUMENT": BadInput,
    "NOT_FOUND": BadInput,
    "FAILED_PRECONDITION": BadInput,
    "RESOURCE_EXHAUSTED": Undecided,
    "DEADLINE_EXCEEDED": Undecided,
    "UNAUTHENTICATED": Unavailable,
    "PERMISSION_DENIED": Unavailable,
    "UNAVAILABLE": Unavailable,
}


def from_failure(failure: v1.Failure) -> RoadmapError:
    return _BY_FAILURE.get(failure.kind, RoadmapError)(failure.message, failure.reason)


def reason_of(error: grpc.RpcError) -> str:
    for key, value in error.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            for detail in v1.ErrorStatus.FromString(value).details:
                return str(v1.ErrorInfo.FromString(detail.value).reason)
    return ""


def from_call(error: grpc.RpcError, address: str) -> RoadmapError:
    kind = _BY_CODE.get(error.code().name, RoadmapError)
    if error.code().name == "UNIMPLEMENTED" and reason_of(error):
        kind = Unsupported
    if kind is Unavailable and not reason_of(error):
        return kind(
            f"no answer from a server at {address}; check the address and any TLS settings, "
            f"and that roadmapd runs there ({error.details()})"
        )
    return kind(error.details(), reason_of(error))
