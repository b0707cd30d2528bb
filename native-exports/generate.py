"""Writes the parts of the bindings that follow from fastoracle.h.

A part is the text between a comment `BEGIN GENERATED name` and the next `END GENERATED`. The function of that name,
below, gives its lines, for the struct that is named after it in brackets, if one is. The rest is written by hand.

To add an option that is a number or a flag, append it to its struct and run this script. The field's comment becomes
its documentation. It may end in "default 1", and a flag's starts with "non-zero: ".
"""
import argparse
import html
import re
import sys
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
HEADER = (HERE / "include/fastoracle.h").read_text()
CODE = re.sub(r"/\*.*?\*/", "", HEADER, flags=re.S)
COLUMNS = 120

NUMBERS = {
    "uint8_t": "byte", "int32_t": "int", "uint32_t": "uint", "int64_t": "long", "double": "double", "float": "float",
}
# The C# enums of the header's typedefs.
ENUMS = {
    "fo_status": "Status", "fo_method": "Method", "fo_index_kind": "IndexKind", "fo_route_proof": "RouteProof",
    "fo_prepared_state": "PreparedState", "fo_shape_kind": "ShapeKind", "fo_map_item_kind": "MapItemKind",
    "fo_no_route_reason": "NoRouteReason", "fo_check_mode": "CheckMode",
}
# C spells a pointer to one result as it does an array to fill. These parameters are the former.
SINGLE_RESULTS = {
    "axis_count", "bound", "bytes", "contains", "cost", "count", "distance", "id", "length", "proof", "tank",
}


@dataclass
class Declaration:
    """A field, a parameter, or a function's name and result."""

    name: str
    type: str
    stars: int
    is_const: bool
    comment: str

    @staticmethod
    def parse(text: str, comment: str = "") -> "Declaration":
        *_, kind, name = re.findall(r"\w+", text)
        return Declaration(name, kind, text.count("*"), text.lstrip().startswith("const "), comment)

    @property
    def is_flag(self) -> bool:
        return self.comment.startswith("non-zero: ")

    @property
    def default(self) -> str:
        stated = re.search(r"\bdefault (\+infinity|-?\d+(\.\d+)?)", self.comment)
        return stated[1] if stated else "0"

    @property
    def sentence(self) -> str:
        text = self.comment.replace("non-zero: ", "if true: ")
        return f"{text[0].upper()}{text[1:]}."


Signature = tuple[Declaration, list[Declaration]]
Spelling = Callable[[Declaration], str]


def signatures(pattern: str) -> list[Signature]:
    return [
        (Declaration.parse(f"{result} {name}"), [Declaration.parse(p) for p in parameters.split(",") if p != "void"])
        for result, name, parameters in re.findall(pattern, CODE, re.M)
    ]


CONSTANTS = re.findall(r"\b(FO_\w+) (?:= )?\(?(-?[\d.]+)", CODE)
HANDLES = re.findall(r"typedef struct (\w+) \1;", CODE)
CALLBACKS = signatures(r"^typedef ([\w *]+)\(\*(\w+)\)\(([^)]*)\);")
FUNCTIONS = signatures(r"^(\w[\w *]*?)\b(fo_\w+)\(([^)]*)\);")
STRUCTS = {
    name: [Declaration.parse(*field) for field in re.findall(r"^ +([\w *]+);(?: +/\* (.*) \*/)?$", body, re.M)]
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)^\}", HEADER, re.S | re.M)
}


def plain_options(struct: str) -> list[Declaration]:
    """The options that are one number, flag or enum. Arrays and callbacks are passed on by hand."""
    return [
        field for field in STRUCTS[struct]
        if not field.stars and field.type in NUMBERS | ENUMS and not re.fullmatch(r"size|\w+_count", field.name)
    ]


def pascal(name: str) -> str:
    return name.title().replace("_", "")


def wrapped(head: str, items: list[str], tail: str, indent: int) -> Iterator[str]:
    """A list on one line, or else on lines below its head. `indent` is the part's own."""
    if len(line := head + ", ".join(items) + tail) + indent <= COLUMNS:
        yield line
        return
    yield head.rstrip()
    unbreakable = ", ".join(item.replace(" ", "~") for item in items) + tail
    yield from ("    " + line.replace("~", " ") for line in textwrap.wrap(unbreakable, COLUMNS - indent - 4))


# ---- C#: the raw P/Invoke file, the exports, and the package for game engines ----

def safe_type(of: Declaration) -> str:
    if of.stars or of.type == "size_t" or of.type.endswith("_callback"):
        return "IntPtr"
    return "int" if of.type in ENUMS else NUMBERS.get(of.type, of.type)


def safe_parameter(of: Declaration) -> str:
    if of.stars == 2:
        return "out IntPtr"
    if not of.stars or of.type in HANDLES:
        return safe_type(of)
    if of.type in STRUCTS:
        return f"{'out' if of.type.endswith('_options') and not of.is_const else 'ref'} {of.type}"
    item = "int" if of.type in ENUMS else NUMBERS.get(of.type, "byte")
    # In as well, since slices fill an array over several calls, and a marshaller may copy it.
    return f"{item}[]" if of.is_const else f"out {item}" if of.name in SINGLE_RESULTS else f"[In, Out] {item}[]"


def unsafe_type(of: Declaration) -> str:
    if of.type in HANDLES:
        return "IntPtr" + "*" * (of.stars - 1)
    if of.type.endswith("_callback"):
        return "IntPtr"
    return (NUMBERS | ENUMS | {"char": "byte", "size_t": "nuint"}).get(of.type, of.type) + "*" * of.stars


def export_name(struct: str) -> str:
    return "Native" + pascal(struct.removeprefix("fo_"))


def export_type(of: Declaration) -> str:
    if of.type in STRUCTS:
        return export_name(of.type) + "*" * of.stars
    for result, parameters in CALLBACKS:
        if result.name == of.type:
            return f"delegate* unmanaged<{', '.join(map(unsafe_type, [*parameters, result]))}>"
    return unsafe_type(of)


def csharp_default(of: Declaration) -> str:
    return of.default.replace("+infinity", "double.PositiveInfinity")


def calls_back(function: Declaration, parameters: list[Declaration]) -> bool:
    options = {each.type for each in parameters if each.is_const}
    with_callbacks = {"fo_query_options", "fo_prepare_options", "fo_fill_options"}
    return bool(options & with_callbacks) or function.name.startswith("fo_resume")


def pinvoke(field_type: Spelling, parameter_type: Spelling, indent: int) -> Iterator[str]:
    def declare(modifiers: str, name: str, signature: Signature, type_of: Spelling, tail: str) -> Iterator[str]:
        items = [f"{type_of(each)} {each.name}" for each in signature[1]]
        return wrapped(f"{modifiers} {field_type(signature[0])} {name}(", items, tail, indent)

    for name, value in CONSTANTS:
        yield f"public const {'double' if '.' in value else 'int'} {name} = {value};"
    for callback in CALLBACKS:
        yield from ("", "[UnmanagedFunctionPointer(CallingConvention.Cdecl)]")
        yield from declare("public delegate", callback[0].name, callback, field_type, ");")
    for function in FUNCTIONS:
        name = function[0].name
        if not calls_back(*function):
            yield from ("", "[DllImport(Library)]")
            yield from declare("public static extern", name, function, parameter_type, ");")
            continue
        # Mono aborts a thread by throwing in it, which in a callback would skip the library's frames and leave its
        # locks held. It waits for a finally block to end.
        yield from ("", f'[DllImport(Library, EntryPoint = "{name}")]')
        yield from declare("private static extern", f"bare_{name}", function, parameter_type, ");")
        yield ""
        yield from declare("public static", name, function, parameter_type, ")")
        arguments = ["".join(re.findall("^(?:out|ref) ", parameter_type(each))) + each.name for each in function[1]]
        yield from ("{", "    int status;", "    try { }", "    finally", "    {")
        yield from (" " * 8 + line for line in wrapped(f"status = bare_{name}(", arguments, ");", indent + 8))
        yield from ("    }", "", "    return status;", "}")
    for name, fields in STRUCTS.items():
        yield from ("", "[StructLayout(LayoutKind.Sequential)]", f"public struct {name}", "{")
        yield from (f"    public {field_type(field)} {field.name};" for field in fields)
        yield "}"


def safe_pinvoke() -> Iterator[str]:
    return pinvoke(safe_type, safe_parameter, indent=8)


def unsafe_pinvoke() -> Iterator[str]:
    return pinvoke(unsafe_type, unsafe_type, indent=4)


def export_structs() -> Iterator[str]:
    for name, fields in STRUCTS.items():
        own_name = export_name(name)
        yield from ("", f"/// <summary>The header's <c>{name}</c>.</summary>", "[StructLayout(LayoutKind.Sequential)]")
        yield from (f"internal unsafe partial struct {own_name}", "{")
        yield from (f"    public {export_type(field)} {pascal(field.name)};" for field in fields)
        if name.endswith("_options"):
            stated = [f"{pascal(field.name)} = {csharp_default(field)}" for field in fields if field.default != "0"]
            yield from ("", f"    public static {own_name} Defaults => {'new()' if stated else 'default;'}")
            if stated:
                yield from ("    {", *(f"        {value}," for value in stated), "    };")
        yield "}"


def export_options(struct: str) -> Iterator[str]:
    for field in plain_options(struct):
        name = pascal(field.name)
        value = f"{name} != 0" if field.is_flag else name
        yield f"{name} = {'int.CreateSaturating(Threads)' if name == 'Threads' else value},"


def games_properties(struct: str) -> Iterator[str]:
    for field in plain_options(struct):
        default = f" = {csharp_default(field)};" if field.default != "0" else ""
        kind = "bool" if field.is_flag else unsafe_type(field)
        yield from ("", f"/// <summary>{html.escape(field.sentence, quote=False)}</summary>")
        yield f"public {kind} {pascal(field.name)} {{ get; set; }}{default}"


def games_options(struct: str) -> Iterator[str]:
    for field in plain_options(struct):
        yield f"native.{field.name} = {pascal(field.name)}{' ? 1 : 0' if field.is_flag else ''};"


# ---- C++ ----

def cpp_default(of: Declaration) -> str:
    return of.default.replace("+infinity", "std::numeric_limits<double>::infinity()")


def cpp_members(struct: str) -> Iterator[str]:
    for field in plain_options(struct):
        yield f"bool {field.name} = false;" if field.is_flag else f"{field.type} {field.name} = {cpp_default(field)};"


def cpp_options(struct: str) -> Iterator[str]:
    """Defaults are left to the library: one that lacks a field refuses any value in it but zero."""
    for field in plain_options(struct):
        if field.default != "0":
            yield f"if (options.{field.name} != {cpp_default(field)})"
        yield f"{'    ' * (field.default != '0')}c.{field.name} = options.{field.name};"


# ---- Python ----

def python_fields() -> Iterator[str]:
    for name, fields in STRUCTS.items():
        if name.endswith("_options"):
            head = f"static const field {name.removeprefix('fo_').removesuffix('_options')}_fields[] = {{"
            entries = [f"FIELD({name}, {field.name})" for field in fields if field.name != "size"]
            yield from wrapped(head, [*entries, "{0}"], "};", indent=0)


def python_constants() -> list[tuple[str, str]]:
    """All but the errors, which become exceptions."""
    return [(name[3:], value) for name, value in CONSTANTS if name == "FO_NO_ID" or not value.startswith("-")]


def python_integers() -> Iterator[str]:
    names = [f"CONSTANT({name})" for name, value in python_constants() if "." not in value]
    return wrapped("static const constant constants[] = {", names, "};", indent=0)


def python_stubs() -> Iterator[str]:
    return (f"{name}: {'float' if '.' in value else 'int'}" for name, value in python_constants())


def python_keywords() -> Iterator[str]:
    """In Python None stands for a default, and the value of an enum is a name."""
    for field in plain_options("fo_query_options"):
        kind = "bool" if field.is_flag else ENUMS.get(field.type, "float" if field.type == "double" else "int")
        yield f"{field.name}: {kind} | None"
        yield f'"""{re.sub(r"; default -1.*", ".", field.sentence)}"""'


PART = re.compile(r"^(( *)\S+ BEGIN GENERATED (\w+)(?:\((\w+)\))?[^\n]*\n).*?^(?= *\S+ END GENERATED)", re.S | re.M)


def written(part: re.Match[str]) -> str:
    opening, indent, name, struct = part.groups()
    lines = globals()[name](*[struct] if struct else [])
    return opening + textwrap.indent("".join(line + "\n" for line in lines).lstrip("\n"), indent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a part is out of date")
    parser.add_argument("--pinvoke", type=Path, metavar="FILE", help="write only FastOracle.Interop.cs, to this file")
    arguments = parser.parse_args()
    if arguments.pinvoke:
        template = (HERE / "bindings/mono/FastOracle.Interop.cs.in").read_text(encoding="utf-8")
        code = re.sub(r" *// (BEGIN|END) GENERATED.*\n", "", PART.sub(written, template))
        arguments.pinvoke.write_text(code, encoding="utf-8", newline="\n")
        return
    for path in sorted(HERE.rglob("*")):
        if path.suffix in (".c", ".cs", ".hpp", ".py", ".pyi"):
            old = path.read_text(encoding="utf-8")
            if (new := PART.sub(written, old)) != old:
                if arguments.check:
                    sys.exit(f"{path} is out of date. Run: python3 {Path(HERE.name, 'generate.py')}")
                path.write_text(new, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
