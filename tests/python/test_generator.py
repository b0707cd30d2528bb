"""native-exports/generate.py, which writes the parts of the bindings that follow from the header."""
import shutil
import subprocess
import sys


def generate(folder, *arguments):
    return subprocess.run([sys.executable, folder / "generate.py", *arguments], capture_output=True, text=True)


def test_no_generated_part_is_out_of_date(checkout):
    done = generate(checkout / "native-exports", "--check")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_new_option_reaches_every_binding_from_the_header_alone(checkout, tmp_path):
    folder = shutil.copytree(checkout / "native-exports", tmp_path / "native-exports")
    header = folder / "include/fastoracle.h"
    field = "    double wind_speed; /* slows each hop; default 2.5 */\n"
    header.write_text(header.read_text().replace("} fo_query_options;", field + "} fo_query_options;"))
    assert "out of date" in generate(folder, "--check").stderr
    assert generate(folder).returncode == generate(folder, "--check").returncode == 0
    assert generate(folder, "--pinvoke", folder / "Interop.cs").returncode == 0
    for path, wanted in [
        ("Structs/Layouts.cs", "WindSpeed = 2.5"),
        ("Structs/NativeQueryOptions.cs", "WindSpeed = WindSpeed,"),
        ("Interop.cs", "public double wind_speed;"),
        ("bindings/games/NativeMethods.cs", "public double wind_speed;"),
        ("bindings/games/Options.cs", "public double WindSpeed { get; set; } = 2.5;"),
        ("bindings/games/Options.cs", "native.wind_speed = WindSpeed;"),
        ("bindings/python/extension/convert.c", "FIELD(fo_query_options, wind_speed)"),
        ("bindings/python/fastoracle/_options.py", "wind_speed: float | None"),
        ("include/fastoracle/types.hpp", "double wind_speed = 2.5;"),
        ("include/fastoracle/searcher.hpp", "c.wind_speed = options.wind_speed;"),
    ]:
        assert wanted in (folder / path).read_text(encoding="utf-8"), path
