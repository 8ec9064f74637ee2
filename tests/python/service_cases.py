"""The installed client's jobs, scenes and TLS. test_client.py installs it and runs these."""

import socket
import subprocess
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import Path

import grpc
from support import PROGRAMS, endless_problem, output_of, scratch_folder, start_daemon

import roadmap
from roadmap import Options
from roadmap.v1 import roadmap_pb2 as v1

APART = "x^2 + y^2 != 1\npoint centre = (0, 0)"


class Jobs(unittest.TestCase):
    def setUp(self) -> None:
        self.server = start_daemon(
            self, scratch_folder(self), "--max-streams", "1", "--drain-seconds", "0"
        )
        self.client = self.enterContext(roadmap.Client(self.server.address))

    def test_are_detached_listed_taken_up_cancelled_and_deleted(self) -> None:
        with roadmap.Client(self.server.address) as earlier:
            solved = earlier.submit("solve", "x^2 = 4").id
        endless = self.client.submit("curves", endless_problem(), priority=1)
        self.assertEqual(self.client.job(solved).result().real, [(-2,), (2,)])
        with self.assertRaises(roadmap.BadInput) as caught:
            endless.delete()
        self.assertEqual(caught.exception.reason, "JOB_NOT_ENDED")
        endless.cancel()
        listed = [(job.id, job.command, job.state) for job in self.client.jobs()]
        self.assertEqual(
            listed, [(solved, "solve", "succeeded"), (endless.id, "curves", "cancelled")]
        )
        self.assertEqual(endless.summary().reason, "CANCELLED")
        endless.delete()
        self.assertRaises(roadmap.BadInput, endless.summary)

    def test_are_listed_across_pages(self) -> None:
        submitted = [self.client.submit("show", f"x = {i}").id for i in range(105)]
        self.assertEqual([job.id for job in self.client.jobs()], submitted)

    def test_go_on_and_are_named_when_their_stream_is_refused(self) -> None:
        is_watching = threading.Event()
        watcher = self.enterContext(
            roadmap.Client(self.server.address, progress=lambda _: is_watching.set())
        )
        endless = watcher.submit("curves", endless_problem())
        with ThreadPoolExecutor() as threads:
            watch = threads.submit(endless.result)
            is_watching.wait()
            with self.assertRaises(roadmap.Undecided) as caught:
                self.client.solve("x = 1")
            endless.cancel()
            self.assertIsInstance(watch.exception(), roadmap.Undecided)
        self.assertEqual(caught.exception.reason, "TOO_MANY_STREAMS")
        refused = self.client.job(str(caught.exception.job))
        while refused.summary().state in ("queued", "running"):
            time.sleep(0.01)
        self.assertEqual(refused.summary().state, "succeeded")


class Scenes(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = scratch_folder(self)
        self.client = self.enterContext(roadmap.Client(start_daemon(self, self.folder).address))
        self.scene = self.client.scene(APART, Options(method="descent"))

    def test_label_points_and_join_them(self) -> None:
        inner, outer, near = self.scene.label(["centre", (2, 0), (Fraction(1, 3), 0.5)])
        self.assertTrue(inner == near != outer)
        joined, apart = self.scene.paths([((2, 0), (-2, 0)), ("centre", (2, 0))])
        self.assertTrue(joined.points and all(u * u + v * v > 1 for u, v in joined.points))
        self.assertFalse(apart.connected)
        in_pieces = self.scene.path((2, 0), (3, 0), Options(step="4e-5"))
        self.assertGreater(len(in_pieces.points), 25_000)
        with self.assertRaises(roadmap.BadInput) as caught:
            self.scene.label([(1, 2, 3)])
        self.assertEqual(caught.exception.reason, "BAD_POINT")

    def test_are_saved_for_the_command_line_and_loaded_again(self) -> None:
        file = self.folder / "apart.scene"
        self.scene.save(file)
        self.assertIn("2 connected", output_of(PROGRAMS / "roadmap", "components", "--load", file))
        loaded = self.client.load_scene(file)
        self.assertEqual((loaded.components().count, loaded.verify().components), (2, 2))


def issue(folder: Path, name: str, authority: str = "") -> None:
    """Makes name.pem and name.key, signed by the authority or by itself."""
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    command += f" -subj /CN={name} -addext subjectAltName=IP:127.0.0.1"
    command += f" -keyout {name}.key -out {name}.pem"
    command += f" -CA {authority}.pem -CAkey {authority}.key" if authority else ""
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)


class Tls(unittest.TestCase):
    def test_both_ends_must_be_known_to_the_authority(self) -> None:
        folder = scratch_folder(self)
        for name in ("authority", "stranger"):
            issue(folder, name)
        for name in ("server", "client"):
            issue(folder, name, "authority")
        flags = "--tls-cert server.pem --tls-key server.key --client-ca authority.pem"
        address = start_daemon(self, folder, *flags.split()).address

        def count(name: str, trusted: str) -> int:
            files = (f"{trusted}.pem", f"{name}.key", f"{name}.pem")
            tls = grpc.ssl_channel_credentials(*((folder / file).read_bytes() for file in files))
            with roadmap.Client(address, tls=tls) as client:
                return client.components("x^2 = 1").count

        self.assertEqual(count("client", "authority"), 2)
        self.assertRaises(roadmap.Unavailable, count, "stranger", "authority")
        self.assertRaises(roadmap.Unavailable, count, "client", "stranger")


class Outage(unittest.TestCase):
    def test_a_first_call_is_repeated_while_the_store_is_away(self) -> None:
        # A port that is bound and not listened on stands for a NATS server that is down.
        away = self.enterContext(socket.socket())
        away.bind(("127.0.0.1", 0))
        url = f"nats://127.0.0.1:{away.getsockname()[1]}"
        server = start_daemon(self, scratch_folder(self), "--nats", url)
        start = time.monotonic()
        with roadmap.Client(server.address, patience=0.5) as client:
            with self.assertRaises(roadmap.Unavailable) as caught:
                client.run(v1.JobSpec(command=v1.COMMAND_SHOW))
        self.assertEqual(caught.exception.reason, "STORE_UNAVAILABLE")
        self.assertGreaterEqual(time.monotonic() - start, 0.5)
