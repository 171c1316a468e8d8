"""Builds the wheel (PEP 517): the Python client, with the built engine and its npm packages inside it.

It needs no other Python package, so `pip install ./python` needs nothing more than Node does to build the engine.
"""

import base64
import csv
import hashlib
import io
import json
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
PACKAGE = HERE / "src" / "mimocell"

#: A source distribution holds the built engine, and a clone builds it.
IS_IN_CLONE = not (PACKAGE / "engine").is_dir()
ENGINE = HERE.parent if IS_IN_CLONE else PACKAGE / "engine"

ENGINE_PARTS = ["package.json", "LICENSE", "CITATION.cff", "dist", "examples", "fonts", "native", "wasm"]
NEVER_RUN = (".map", ".ts", ".mts", ".cts", ".pyc")


def _files_in(path: Path) -> list[Path]:
    found = [path] if path.is_file() else path.rglob("*")
    return [own for own in found if own.is_file() and not own.name.endswith(NEVER_RUN)]


def _build_engine() -> None:
    node = shutil.which("node")
    if not node:
        wanted = json.loads((ENGINE / "package.json").read_text("utf-8"))["engines"]["node"]
        raise RuntimeError(f"Building mimocell needs Node {wanted}, from https://nodejs.org, and none is on PATH.")
    if not (ENGINE / "package-lock.json").is_file():
        raise RuntimeError("This folder builds only inside a clone of mimocell, whose engine goes into the wheel.")
    subprocess.run([node, ENGINE / "scripts" / "set-up.mjs"], check=True)


def _npm_packages() -> list[str]:
    """Those that the engine runs with. The optional ones are machine code, and would tie the wheel to one platform."""
    packages = json.loads((ENGINE / "package-lock.json").read_text("utf-8"))["packages"]
    unused = ("dev", "optional", "devOptional")
    return [path for path, facts in packages.items() if path and not any(facts.get(kind) for kind in unused)]


def _package_files() -> Iterator[tuple[str, Path]]:
    """Each file of the installed package, with its path there."""
    for path in sorted(_files_in(PACKAGE)):
        yield f"mimocell/{path.relative_to(PACKAGE).as_posix()}", path
    if IS_IN_CLONE:
        _build_engine()
        for path in sorted({own for part in ENGINE_PARTS + _npm_packages() for own in _files_in(ENGINE / part)}):
            yield f"mimocell/engine/{path.relative_to(ENGINE).as_posix()}", path


def _version() -> str:
    return str(json.loads((ENGINE / "package.json").read_text("utf-8"))["version"])


def _metadata() -> bytes:
    project = tomllib.loads((HERE / "pyproject.toml").read_text("utf-8"))["project"]
    fields = [
        ("Metadata-Version", "2.1"),
        ("Name", project["name"]),
        ("Version", _version()),
        ("Summary", project["description"]),
        ("License", project["license"]["text"]),
        ("Requires-Python", project["requires-python"]),
        *(("Requires-Dist", requirement) for requirement in project["dependencies"]),
    ]
    for extra, requirements in project["optional-dependencies"].items():
        fields += [
            ("Provides-Extra", extra),
            *(("Requires-Dist", f"{own}; extra == '{extra}'") for own in requirements),
        ]
    return "".join(f"{name}: {value}\n" for name, value in fields).encode()


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    contents = {name: path.read_bytes() for name, path in _package_files()}
    stem = f"mimocell-{_version()}"
    info, wheel_name = f"{stem}.dist-info", f"{stem}-py3-none-any.whl"
    contents[f"{info}/METADATA"] = _metadata()
    contents[f"{info}/LICENSE"] = (ENGINE / "LICENSE").read_bytes()
    contents[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: mimocell\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = io.StringIO()
    rows = csv.writer(record, lineterminator="\n")
    with zipfile.ZipFile(Path(wheel_directory) / wheel_name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for name, data in contents.items():
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
            rows.writerow([name, f"sha256={digest}", len(data)])
            wheel.writestr(name, data)
        rows.writerow([f"{info}/RECORD", "", ""])
        wheel.writestr(f"{info}/RECORD", record.getvalue())
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = [(f"src/{name}", path) for name, path in _package_files()]
    files += [(name, HERE / name) for name in ("pyproject.toml", "build_backend.py")]
    stem, metadata = f"mimocell-{_version()}", _metadata()
    with tarfile.open(Path(sdist_directory) / f"{stem}.tar.gz", "w:gz", dereference=True) as archive:
        for name, path in files:
            archive.add(path, f"{stem}/{name}")
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return f"{stem}.tar.gz"
