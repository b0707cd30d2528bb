"""Checks that packages have their licence and notices, and that their pages' links resolve: complete.py PACKAGE..."""
import posixpath
import re
import sys
import tarfile
import zipfile
from pathlib import Path


def contents(package):
    if zipfile.is_zipfile(package):
        with zipfile.ZipFile(package) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    with tarfile.open(package) as archive:
        return {entry.name: archive.extractfile(entry).read() for entry in archive if entry.isfile()}


def works_within(files):
    """The names that the notices must have, from the project files of what the package holds."""
    names = " ".join(files)
    has_native_code = re.search(r"fastoracle\.(so|dll)", names)
    projects = Path(__file__).parents[2].glob("src/*/*.csproj" if "-command" in names else "src/FastOracle/*.csproj")
    references = "".join(project.read_text() for project in projects)
    works = re.findall(r'<PackageReference Include="([^"]+)"(?![^>]*PrivateAssets)', references)
    if "SQLitePCLRaw.bundle_e_sqlite3" in works:  # It only names the packages that have the code.
        works.remove("SQLitePCLRaw.bundle_e_sqlite3")
        works += ["SQLitePCLRaw.core", "\nSQLite 3."]
    return works + [".NET runtime"] * bool(has_native_code) + ["mingw-w64"] * ("fastoracle.dll" in names)


def dead_links(files):
    for page, content in files.items():
        if page.endswith((".md", "METADATA")):
            prose = re.sub(r"```.*?```", "", content.decode(), flags=re.S)
            for target in re.findall(r"\]\((?!https:)([^)# ]+)[^) ]*\)", prose):
                path = posixpath.normpath(posixpath.join(posixpath.dirname(page), target))
                if not any(name == path or name.startswith(f"{path}/") for name in files):
                    yield page, target


assert sys.argv[1:]
for package in sys.argv[1:]:
    files = contents(package)
    print(package)
    assert any(re.search(r"README\.md$|METADATA$", name) for name in files)
    assert any("LICENSE" in name or b">MIT</license>" in content for name, content in files.items())
    [notices] = [files[name].decode() for name in files if re.search(r"third.party.notices\.(txt|md)$", name, re.I)]
    assert not (missing := [work for work in works_within(files) if work not in notices]), missing
    assert not (dead := list(dead_links(files))), dead
