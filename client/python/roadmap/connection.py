"""Calls to one server: credentials, messages that come in pieces, and trying again."""

import re
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Protocol, TypeVar

import grpc

from roadmap import errors
from roadmap.v1 import roadmap_pb2 as v1

_SERVICE = "/roadmap.v1.RoadmapService/"
_LOOPBACK = re.compile(r"unix:.*|(localhost|\[::1\]|127(\.\d+){3}):\d+")
_CHANNEL_OPTIONS = (
    # By default gRPC would wait up to two minutes before it looks for a restarted server.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # Pings find a server that vanished without closing its connections.
    ("grpc.keepalive_time_ms", 20_000),
    ("grpc.http2.max_pings_without_data", 0),
)
_Result = TypeVar("_Result")


class Serializable(Protocol):
    def SerializeToString(self) -> bytes:
        """As every message of the schema does."""


class Connection:
    def __init__(
        self, address: str, tls: grpc.ChannelCredentials | None, token: str, patience: float
    ) -> None:
        if token and tls is None and not _LOOPBACK.fullmatch(address):
            raise errors.BadInput(
                "a token goes to another machine over TLS only; pass tls", "TOKEN_IN_THE_CLEAR"
            )
        if not re.fullmatch("[!-~]*", token):
            raise errors.BadInput("a token is one word of printable ASCII", "BAD_CREDENTIALS")
        self._address = address
        self._patience = patience
        self._metadata = [("authorization", f"Bearer {token}")] if token else []
        self._has_answered = False
        self._channel = (
            grpc.insecure_channel(address, _CHANNEL_OPTIONS)
            if tls is None
            else grpc.secure_channel(address, tls, _CHANNEL_OPTIONS)
        )

    def close(self) -> None:
        self._channel.close()

    def call(self, method: str, request: Serializable) -> bytes:
        """A unary call that may be made twice. Returns the serialized response."""
        call = self._channel.unary_unary(_SERVICE + method)
        return self._persist(
            lambda: bytes(call(request.SerializeToString(), metadata=self._metadata))
        )

    def read_all(self, method: str, request: Serializable) -> list[bytes]:
        """The same for a stream, which starts again if it breaks."""
        call = self._channel.unary_stream(_SERVICE + method)

        def attempt() -> list[bytes]:
            stream = call(request.SerializeToString(), metadata=self._metadata)
            try:
                return list(stream)
            finally:
                # After Ctrl-C, this is what stops the server's work.
                stream.cancel()

        return self._persist(attempt)

    def submit(self, spec: v1.JobSpec) -> str:
        """Returns the job's id. A repeat carries the same request id, and makes no second job."""
        request = v1.SubmitJobRequest(spec=spec, request_id=str(uuid.uuid4()))
        return str(v1.SubmitJobResponse.FromString(self.call("SubmitJob", request)).job.id)

    def cancel(self, job: str) -> None:
        """One short attempt, since its caller is on the way out."""
        call = self._channel.unary_unary(_SERVICE + "CancelJob")
        request = v1.CancelJobRequest(id=job).SerializeToString()
        call.future(request, metadata=self._metadata, timeout=5).exception()

    def watch(self, job: str) -> Iterator[v1.Event]:
        """Each event once, up to the last, resuming where a broken stream ended."""
        request = v1.WatchJobRequest(id=job)
        call = self._channel.unary_stream(_SERVICE + "WatchJob")
        lost = None
        while True:
            stream = call(request.SerializeToString(), metadata=self._metadata)
            try:
                if any(key == "roadmap-watching" for key, _ in stream.initial_metadata() or ()):
                    self._has_answered = True
                    lost = None
                for event in _joined(
                    map(v1.WatchJobResponse.FromString, stream), "event", v1.Event.FromString
                ):
                    request.after_event = event.number
                    yield event
                return
            except grpc.RpcError as error:
                lost = self._pause_or_raise(error, lost)

    def query(self, request: v1.QuerySceneRequest) -> list[v1.Answer]:
        """One answer, or one for each path."""
        responses = map(v1.QuerySceneResponse.FromString, self.read_all("QueryScene", request))
        return list(_joined(responses, "answer", v1.Answer.FromString))

    def _persist(self, attempt: Callable[[], _Result]) -> _Result:
        lost = None
        while True:
            try:
                result = attempt()
            except grpc.RpcError as error:
                lost = self._pause_or_raise(error, lost)
            else:
                self._has_answered = True
                return result

    def _pause_or_raise(self, error: grpc.RpcError, lost: float | None) -> float:
        """Waits a moment if the server may be back. Returns the time since which it is away."""
        lost = time.monotonic() if lost is None else lost
        # A refusal with a reason comes from the service, and so is an answer too.
        self._has_answered |= bool(errors.reason_of(error))
        # A server that dies in the middle of a call shows up under several codes.
        may_pass = error.code().name == "UNAVAILABLE" or (
            error.code().name in ("UNKNOWN", "INTERNAL") and not errors.reason_of(error)
        )
        if not (may_pass and self._has_answered and time.monotonic() - lost < self._patience):
            raise errors.from_call(error, self._address) from None
        time.sleep(0.05)
        return lost


def _joined(
    responses: Iterable[Any], field: str, parse: Callable[[bytes], _Result]
) -> Iterator[_Result]:
    """The messages of a stream, each of which comes in `field` or in pieces."""
    pieces: list[bytes] = []
    for response in responses:
        if response.HasField(field):
            yield getattr(response, field)
            continue
        pieces.append(response.piece.data)
        if response.piece.last:
            yield parse(b"".join(pieces))
            pieces.clear()
