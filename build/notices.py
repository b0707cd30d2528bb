"""Prints the third-party notices of what has been built: notices.py engine|library|command [--windows]

They are read from the packages that the build restored, so a new dependency needs no edit here, unless the text of its
licence is missing.
"""
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

PROJECTS = {"engine": "FastOracle", "library": "FastOracle.Native", "command": "FastOracle.Cli"}
LICENSES = Path("native-exports/packaging/licenses")
# The licence and the copyright of packages that give only an address for them.
UNSTATED = {"K4os.Compression.LZ4": ("MIT", "Copyright (c) 2017 Milosz Krajewski")}
# It has no assembly of its own in the product, but its notices are those of the runtime, which is compiled in.
COMPILER = "Microsoft.DotNet.ILCompiler"
MINGW_COPYRIGHT = Path("/usr/share/doc/mingw-w64-common/copyright")


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace").strip()


def package_notices(folder: Path, files: list[str]) -> Iterator[tuple[str, str]]:
    manifest = ElementTree.parse(next(folder.glob("*.nuspec")))
    name, version, authors, holder, license = (
        manifest.findtext(f"{{*}}metadata/{{*}}{field}", "")
        for field in ("id", "version", "authors", "copyright", "license"))
    title = f"{'The .NET runtime' if name == COMPILER else name} {version}"
    own_licenses = [file for file in files if file == license or re.match(r"licen[cs]e\b", file, re.I)]
    for file in own_licenses:
        yield title, read(folder / file)
    if not own_licenses:
        license, holder = UNSTATED.get(name, (license, holder))
        license = "MIT" if "MIT" in license.split(" OR ") else license
        text = LICENSES / f"{license}.txt"
        if not text.exists():
            sys.exit(f"{name} has the licence '{license}'. See that it may be shipped, and put its text in {LICENSES}.")
        yield title, f"By {authors}. {holder or f'Copyright (c) {authors}'}\n\n{read(text)}"
    for file in files:
        if re.fullmatch(r"[^/]*notice[^/]*", file, re.I):
            yield f"Code within {title}", read(folder / file)


def project_notices(project: str) -> Iterator[tuple[str, str]]:
    assets = json.loads(read(Path("artifacts/obj", project, "project.assets.json")))
    for key, use in next(iter(assets["targets"].values())).items():
        has_code = any(file.endswith(".dll") for file in use.get("runtime", ())) or "runtimeTargets" in use
        if use["type"] == "package" and (has_code or key.startswith(f"{COMPILER}/") and project != PROJECTS["engine"]):
            package = assets["libraries"][key]
            folders = (Path(root, package["path"]) for root in assets["packageFolders"])
            yield from package_notices(next(folder for folder in folders if folder.exists()), package["files"])


def mingw_notice() -> str:
    """The paragraphs on its start-up code and its C library, and the licences that they only name."""
    wanted = r"Files: (\*|mingw-w64-crt/(?!profile))|License: (?!L?GPL)"
    return "\n\n".join(paragraph for paragraph in read(MINGW_COPYRIGHT).split("\n\n") if re.match(wanted, paragraph))


def main(part: str, *flags: str) -> None:
    notices = list(project_notices(PROJECTS[part]))
    if "--windows" in flags:
        notices.append(("mingw-w64", mingw_notice()))
    titles_of: dict[str, list[str]] = {}
    for title, text in notices:
        titles_of.setdefault(text, []).append(title)
    rule = "=" * 80
    sections = ("\n".join([rule, *titles, rule, "", text]) for text, titles in titles_of.items())
    heading = "FastOracle holds or uses the following works of others, under these terms."
    sys.stdout.buffer.write("\n\n".join([heading, *sections]).encode() + b"\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
