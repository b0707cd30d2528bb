"""The build backend that pip calls (PEP 517), from the top of the checkout.

It needs nothing from a package index, so an install from a git URL also works where there is none. Run alone, it leaves
a wheel in a folder: wheel_backend.py FOLDER [WINDOWS_BINARY]...
"""
import base64
import hashlib
import io
import platform
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
OLDEST_PYTHON = (3, 11)


def _version() -> str:
    return Path("Directory.Build.props").read_text().partition("<Version>")[2].partition("<")[0]


def _output_of(script: str, *arguments: str) -> bytes:
    return subprocess.run([sys.executable, f"build/{script}", *arguments], check=True, stdout=subprocess.PIPE).stdout


def _metadata() -> bytes:
    project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
    lines = [
        "Metadata-Version: 2.1",
        f"Name: {project['name']}",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"License: {project['license']['text']}",
        f"Requires-Python: {project['requires-python']}",
        *(f"Requires-Dist: {name}" for name in project["dependencies"]),
    ]
    for extra, names in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {name}; extra == "{extra}"' for name in names)]
    lines += ["Description-Content-Type: text/markdown", ""]
    lines += [_output_of("manual.py", "readme", project["readme"]).decode()]
    return "\n".join(lines).encode()


def _libraries() -> dict[str, bytes]:
    """The library under its soname, since a wheel holds no links, and the wider builds that it loads."""
    subprocess.run(["bash", "build/all.sh", "library"], check=True)
    folder = Path("out/lib")
    paths = [folder / f"libfastoracle.so.{_version().split('.')[0]}", *folder.glob("libfastoracle-avx*.so")]
    return {f"fastoracle/lib/{path.relative_to(folder)}": path.read_bytes() for path in paths}


def _extension() -> bytes:
    """Built on Python's stable ABI, so one wheel serves every later version."""
    headers = Path(sysconfig.get_path("include"))
    if not (headers / "Python.h").exists():
        subprocess.run(["bash", "-c", "source build/common.sh && need python3-dev"], check=True)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([
            "gcc", "-std=c11", "-O2", "-shared", "-fPIC", "-s", "-fvisibility=hidden",
            "-DPy_LIMITED_API=0x{:02x}{:02x}0000".format(*OLDEST_PYTHON),
            "-isystem", str(headers), "-Inative-exports/include", *map(str, sorted(HERE.glob("extension/*.c"))),
            "-Lout/lib", "-lfastoracle", "-Wl,-rpath,$ORIGIN/lib", "-Wl,--disable-new-dtags", "-o", f"{folder}/built",
        ], check=True)
        return Path(folder, "built").read_bytes()


def _linux_platform(binaries: dict[str, bytes]) -> str:
    """Names the newest glibc that any of them needs."""
    glibc = max(int(minor) for binary in binaries.values() for minor in re.findall(rb"GLIBC_2\.(\d+)", binary))
    return f"manylinux_2_{glibc}_{platform.machine()}"


def _record(files: dict[str, bytes], own_name: str) -> bytes:
    def line(name: str, content: bytes) -> str:
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        return f"{name},sha256={digest},{len(content)}\n"

    return ("".join(line(*file) for file in files.items()) + f"{own_name},,\n").encode()


def _write_wheel(folder: str, system: str, binaries: dict[str, bytes], notices: bytes) -> str:
    tag, release = "cp{}{}-abi3-{}".format(*OLDEST_PYTHON, system), f"fastoracle-{_version()}"
    sources = {f"fastoracle/{path.name}": path.read_bytes() for path in HERE.glob("fastoracle/*") if path.is_file()}
    files = dict(sorted((binaries | sources).items()))
    info = f"{release}.dist-info"
    files[f"{info}/LICENSE"] = Path("LICENSE").read_bytes()
    files[f"{info}/THIRD-PARTY-NOTICES.txt"] = notices
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: fastoracle\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/RECORD"] = _record(files, f"{info}/RECORD")
    path = Path(folder, f"{release}-{tag}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if platform.system() != "Linux":
        raise SystemExit("FastOracle's wheels are built on Linux, the one for Windows too. See docs/platforms.md.")
    binaries = _libraries() | {"fastoracle/_native.abi3.so": _extension()}
    return _write_wheel(wheel_directory, _linux_platform(binaries), binaries, _output_of("notices.py", "library"))


def _build_windows_wheel(folder: str, paths: list[str]) -> None:
    """Python looks for an extension's DLLs beside it."""
    binaries = {f"fastoracle/{Path(path).name}": Path(path).read_bytes() for path in paths}
    _write_wheel(folder, "win_amd64", binaries, _output_of("notices.py", "library", "--windows"))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    release, metadata = f"fastoracle-{_version()}", _metadata()
    tracked = subprocess.run(["git", "ls-files", "-z"], check=True, capture_output=True, text=True).stdout
    path = Path(sdist_directory, f"{release}.tar.gz")
    with tarfile.open(path, "w:gz") as archive:
        for name in tracked.split("\0")[:-1]:
            archive.add(name, f"{release}/{name}")
        entry = tarfile.TarInfo(f"{release}/PKG-INFO")
        entry.size = len(metadata)
        archive.addfile(entry, io.BytesIO(metadata))
    return path.name


if __name__ == "__main__":
    if sys.argv[2:]:
        _build_windows_wheel(sys.argv[1], sys.argv[2:])
    else:
        build_wheel(sys.argv[1])
