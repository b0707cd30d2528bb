"""Puts the documentation into packages, with no link that leads nowhere.

manual.py copy FOLDER   copies the README and all that it leads to, keeping their places
manual.py readme PAGE   prints one page for a package index, which shows it alone
"""
import os
import re
import shutil
import sys
from pathlib import Path

# Code comes first, so that brackets within it are not taken for a link.
CODE_OR_LINK = re.compile(r"```.*?```|`[^`\n]*`|!?\[(?P<text>[^\]]*)\]\((?!\w+:)(?P<target>[^)#]+)[^)]*\)", re.S)


def target_of(link: re.Match[str], page: Path) -> Path:
    return Path(os.path.normpath(page.parent / link["target"]))


def copy(path: Path, folder: Path) -> None:
    if (folder / path).is_file():
        return
    if path.is_dir():
        for child in path.iterdir():
            if child.name not in ("bin", "obj", "__pycache__", ".godot"):
                copy(child, folder)
        return
    (folder / path).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(path, folder / path)
    if path.suffix == ".md":
        for link in CODE_OR_LINK.finditer(path.read_text(encoding="utf-8")):
            if link["target"]:
                copy(target_of(link, path), folder)


def standing_alone(page: Path) -> str:
    def name_the_file(link: re.Match[str]) -> str:
        return f"{link['text']} (`{target_of(link, page)}` in the source)" if link["target"] else link[0]

    return CODE_OR_LINK.sub(name_the_file, page.read_text(encoding="utf-8"))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["copy", folder]:
            copy(Path("README.md"), Path(folder))
        case ["readme", page]:
            sys.stdout.buffer.write(standing_alone(Path(page)).encode())
        case _:
            sys.exit(__doc__)
