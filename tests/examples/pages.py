"""Runs the examples of a page of the docs, in the current folder, and fails unless they give what the page shows.

pages.py readme     each command and program of README.md, as typed
pages.py queries    the C# examples of docs/queries.md, and of the pages that go on from it
"""
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]

# A block of code, and the block of text that may follow it directly.
BLOCK = re.compile(r"^```(?P<language>\w+)\n(?P<code>.*?)^```\n(?:```text\n(?P<shown>.*?)^```\n)?", re.S | re.M)
# In a C# example: an expression, its value, and perhaps a colon and a remark.
VALUE = re.compile(r"^(?P<expression>.*[^; ]) +// (?P<value>[^:\n]+).*$", re.M)

PROJECT = f"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <NoWarn>CS0219</NoWarn> <!-- Not every example uses all three points. -->
    <EnableDefaultItems>false</EnableDefaultItems>
  </PropertyGroup>
  <ItemGroup>
    <Compile Include="*.cs" />
    <ProjectReference Include="{CHECKOUT}/src/FastOracle/FastOracle.csproj" />
  </ItemGroup>
</Project>
"""


def output_of(*command):
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if result.returncode != 0:
        sys.exit(f"{result.stdout}{command} ended with status {result.returncode}.")
    return result.stdout


def run_csharp(program):
    Path("Example.csproj").write_text(PROJECT)
    Path("Program.cs").write_text(program)
    return output_of("dotnet", "run")


def run_shell(commands):
    return output_of("bash", "-e", "-c", commands)


def readme():
    Path("out").mkdir()
    for folder in ("examples", "out/bin"):
        Path(folder).symlink_to(CHECKOUT / folder)
    runners = {"sh": run_shell, "csharp": run_csharp}
    # The build's own jobs have tests of their own, and one of those jobs is this.
    blocks = [block for block in BLOCK.finditer((CHECKOUT / "README.md").read_text())
              if not block["code"].startswith("./build.sh")]
    assert {block["language"] for block in blocks} == set(runners)
    for block in blocks:
        assert block["shown"], f"The README shows no output for:\n{block['code']}"
        printed = runners[block["language"]](block["code"])
        # The page may leave out the last lines, such as the count of work, which changes with tuning.
        assert printed.startswith(block["shown"]), f"{block['code']}printed:\n{printed}"


def as_check(line):
    value = re.sub(r"\b[ABC]\b", lambda point: str("ABC".index(point[0])), line["value"])
    return f"Shown.Check({line['expression']}, {json.dumps(value)}, {json.dumps(line[0])});"


def queries():
    pages = [path.read_text(encoding="utf-8") for path in sorted((CHECKOUT / "docs").glob("*.md"))]
    page = (CHECKOUT / "docs/queries.md").read_text(encoding="utf-8")
    page += "".join(other for other in pages if "the three points of [Queries]" in other)
    start, *examples = [block["code"] for block in BLOCK.finditer(page) if block["language"] == "csharp"]
    assert examples and all(VALUE.search(example) for example in examples), "Each example must show a value."
    shutil.copy(HERE / "Shown.cs", ".")
    scopes = [f"{{\n{start}{VALUE.sub(as_check, example)}}}\n" for example in examples]
    print(run_csharp("using FastOracle;\n" + "".join(scopes)), end="")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["readme"]:
            readme()
        case ["queries"]:
            queries()
        case _:
            sys.exit(__doc__)
