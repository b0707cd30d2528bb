"""The binding against fastoracle.h. The compiler checks signatures and layouts; these tests check that it did, and
that nothing in the header is left out."""
import ast
import re
import shutil
import subprocess
import sysconfig

import pytest

import fastoracle
from fastoracle import _native

# Each is a special case of a function that the binding does call.
NARROWER = {
    "fo_route": "fo_route_detailed", "fo_distances_from": "fo_distances_from_detailed", "fo_hop_cost": "fo_hop_costs",
    "fo_hop_cost_at": "fo_hop_costs",
}


@pytest.fixture(scope="module")
def header(checkout):
    return re.sub(r"/\*.*?\*/", "", (checkout / "native-exports/include/fastoracle.h").read_text(), flags=re.S)


@pytest.fixture(scope="module")
def sources(checkout):
    return sorted((checkout / "native-exports/bindings/python/extension").glob("*.c"))


@pytest.fixture(scope="module")
def code(sources):
    return "".join(path.read_text() for path in sources)


def compile_against(header, sources, folder):
    (folder / "fastoracle.h").write_text(header)
    flags = "-std=c11 -fsyntax-only -Wall -Wextra -Wconversion -Werror -DPy_LIMITED_API=0x030b0000".split()
    command = [shutil.which("gcc"), *flags, "-I", folder, "-isystem", sysconfig.get_path("include"), *sources]
    return subprocess.run(command, capture_output=True, text=True).stderr


def test_the_binding_compiles_against_the_header_without_a_warning(header, sources, tmp_path):
    assert compile_against(header, sources, tmp_path) == ""


@pytest.mark.parametrize("old, new", [
    ("fo_hop_length(", "fo_hop_size("),
    ("int64_t id, int32_t *contains", "int64_t id, int64_t *contains"),
    ("int64_t budget, fo_route_result", "int32_t budget, fo_route_result"),
    ("void *context, double fraction", "void *context, float fraction"),
    ("double clearance;", "float clearance;"),
    ("double lower_bound;", "double least;"),
])
def test_a_header_that_disagrees_is_caught(header, sources, tmp_path, old, new):
    assert "error" in compile_against(header.replace(old, new), sources, tmp_path)


def test_the_installed_binding_calls_every_function(header):
    symbols = subprocess.run(["nm", "-D", "-u", _native.__file__], capture_output=True, text=True, check=True).stdout
    called = set(re.findall(r"\bfo_\w+", symbols))
    assert called == set(re.findall(r"\b(fo_\w+)\(", header)) - set(NARROWER)
    assert called >= set(NARROWER.values())


def test_every_constant_has_its_value_or_its_exception(header, code):
    constants = re.findall(r"\bFO_(\w+) (?:= )?\(?(-?[\d.]+)", header)
    assert len(constants) == len(set(re.findall(r"\bFO_\w+", header)))
    for name, value in constants:
        assert f"case FO_{name}:" in code or getattr(_native, name) == float(value)


def test_every_field_of_every_struct_is_used(header, code):
    uses = {
        "fo_oracle_options": ("FIELD(fo_oracle_options, {})",),
        "fo_prepare_options": ("FIELD(fo_prepare_options, {})",),
        "fo_query_options": ("FIELD(fo_query_options, {})",),
        "fo_map_options": ("FIELD(fo_map_options, {})",),
        "fo_fill_options": ("FIELD(fo_fill_options, {})",),
        "fo_map_item": ("item.{}",),
        "fo_oracle_info": ("info.{}",),
        "fo_prepared_info": ("prepared.{}",),
        "fo_route_result": ("route->{}",),
        "fo_route_list": ("routes->{}",),
        "fo_point_list": ("list->{}",),
        "fo_point_lists": ("lists->{}",),
        "fo_gap": ("gap->{}",),
        "fo_query_statistics": ("work.{}",),
    }
    unused = [
        f"{struct}.{field}"
        for struct, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", header, re.S)
        for field in re.findall(r"(\w+);", body)
        if field != "size" and not any(use.format(field) in code for use in uses[struct])
    ]
    assert unused == ["fo_gap.reserved"]


def test_every_query_option_has_a_keyword(header):
    fields = re.findall(r"(\w+);", re.search(r"struct fo_query_options \{(.*?)\}", header, re.S)[1])
    named = {field for field in fields if not field.endswith(("_count", "_at"))}
    named -= {"size", "context", "cancel_flag", "reserved"}
    assert named | {"cancellation"} == set(fastoracle.QueryOptions.__annotations__)


def test_the_type_stubs_list_what_the_module_has(checkout):
    stubs = ast.parse((checkout / "native-exports/bindings/python/fastoracle/_native.pyi").read_text()).body
    names = [node.name for node in stubs if isinstance(node, ast.FunctionDef)]
    names += [node.target.id for node in stubs if isinstance(node, ast.AnnAssign) and not node.value]
    assert sorted(names) == [name for name in dir(_native) if not name.startswith("_")]
