"""Takes the version and the schema from the checkout, so that neither can drift."""

import re
import shutil
import subprocess
from pathlib import Path

from setuptools import setup

PACKAGE_ROOT = Path(__file__).resolve().parent
CHECKOUT = PACKAGE_ROOT.parents[1]


def generate_messages() -> None:
    """Writes roadmap/v1/*_pb2.py, and their types beside them."""
    if shutil.which("protoc") is None:
        raise SystemExit("protoc is missing; install protobuf-compiler, or run deploy/setup")
    outputs = [f"--{kind}_out={PACKAGE_ROOT}" for kind in ("python", "pyi")]
    schema = ["roadmap/v1/roadmap.proto", "roadmap/v1/robot.proto"]
    subprocess.run(["protoc", *outputs, *schema], cwd=CHECKOUT / "proto", check=True)
    (PACKAGE_ROOT / "roadmap" / "v1" / "__init__.py").touch()


def project_version() -> str:
    build_file = (CHECKOUT / "CMakeLists.txt").read_text()
    return str(re.findall(r"project\(roadmap VERSION (\S+)", build_file)[0])


generate_messages()
setup(version=project_version())
