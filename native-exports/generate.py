"""Writes the parts of the bindings that follow from fastoracle.h. With --check, it fails if one is out of date.

A part is the text between a comment `BEGIN GENERATED name` and the next `END GENERATED`. The function of that name,
below, gives its lines. The rest of each file is written by hand.

To add a query option that is a number or a flag, append it to fo_query_options and run this script. The field's
comment becomes its documentation. It may end in "default 1", and a flag's starts with "non-zero: ".
"""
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
SINGLE_RESULTS = {"bound", "bytes", "contains", "count", "distance", "id", "length", "proof"}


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


def plain_options(after: str = "size") -> list[Declaration]:
    """The query options that are one number, flag or enum. Arrays and callbacks are passed on by hand."""
    fields = STRUCTS["fo_query_options"]
    return [
        field for field in fields[[field.name for field in fields].index(after) + 1:]
        if not field.stars and field.type in NUMBERS | ENUMS and not field.name.endswith("_count")
    ]


def added_options() -> list[Declaration]:
    """Those that came after release 0.1.0, whose own options keep their order and wording in C++ and Python."""
    return plain_options(after="cancel_flag")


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


def export_type(of: Declaration) -> str:
    for result, parameters in CALLBACKS:
        if result.name == of.type:
            return f"delegate* unmanaged<{', '.join(map(unsafe_type, [*parameters, result]))}>"
    return unsafe_type(of)


def csharp_default(of: Declaration) -> str:
    return of.default.replace("+infinity", "double.PositiveInfinity")


def pinvoke(field_type: Spelling, parameter_type: Spelling, indent: int) -> Iterator[str]:
    for name, value in CONSTANTS:
        yield f"public const {'double' if '.' in value else 'int'} {name} = {value};"
    for attribute, modifiers, declared, type_of in (
        ("UnmanagedFunctionPointer(CallingConvention.Cdecl)", "delegate", CALLBACKS, field_type),
        ("DllImport(Library)", "static extern", FUNCTIONS, parameter_type),
    ):
        for result, parameters in declared:
            yield from ("", f"[{attribute}]")
            head = f"public {modifiers} {field_type(result)} {result.name}("
            yield from wrapped(head, [f"{type_of(each)} {each.name}" for each in parameters], ");", indent)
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
        own_name = "Native" + pascal(name.removeprefix("fo_"))
        yield from ("", f"/// <summary>The header's <c>{name}</c>.</summary>", "[StructLayout(LayoutKind.Sequential)]")
        yield from (f"internal unsafe partial struct {own_name}", "{")
        yield from (f"    public {export_type(field)} {pascal(field.name)};" for field in fields)
        if name.endswith("_options"):
            stated = [f"{pascal(field.name)} = {csharp_default(field)}" for field in fields if field.default != "0"]
            value = f"new() {{ {', '.join(stated)} }}" if stated else "default"
            yield from ("", f"    public static {own_name} Defaults =>", f"        {value};")
        yield "}"


def export_options() -> Iterator[str]:
    for field in plain_options():
        name = pascal(field.name)
        value = f"{name} != 0" if field.is_flag else name
        yield f"{name} = {'int.CreateSaturating(Threads)' if name == 'Threads' else value},"


def games_properties() -> Iterator[str]:
    for field in plain_options():
        default = f" = {csharp_default(field)};" if field.default != "0" else ""
        kind = "bool" if field.is_flag else unsafe_type(field)
        yield from ("", f"/// <summary>{html.escape(field.sentence, quote=False)}</summary>")
        yield f"public {kind} {pascal(field.name)} {{ get; set; }}{default}"


def games_options() -> Iterator[str]:
    for field in plain_options():
        yield f"native.{field.name} = {pascal(field.name)}{' ? 1 : 0' if field.is_flag else ''};"


# ---- C++ ----

def cpp_members() -> Iterator[str]:
    for field in added_options():
        default = field.default.replace("+infinity", "std::numeric_limits<double>::infinity()")
        yield f"bool {field.name} = false;" if field.is_flag else f"{field.type} {field.name} = {default};"


def cpp_options() -> Iterator[str]:
    added = added_options()
    for field in plain_options():
        # An older library refuses any field that it lacks and that is not zero, so a default is left to the library.
        if field in added and field.default != "0":
            yield f"if (options.{field.name} != QueryOptions().{field.name})"
            yield f"    c.{field.name} = options.{field.name};"
        else:
            yield f"c.{field.name} = options.{field.name};"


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
    """All but those that Python spells in its own way: a name for an enum, and None for -1."""
    for field in added_options():
        if field.name in ("check", "neighbors", "max_hops"):
            continue
        yield f"{field.name}: {'bool' if field.is_flag else 'float' if field.type == 'double' else 'int'} | None"
        yield f'"""{field.sentence}"""'


PARTS = {part.__name__: part for part in (
    safe_pinvoke, unsafe_pinvoke, export_structs, export_options, games_properties, games_options, cpp_members,
    cpp_options, python_fields, python_integers, python_stubs, python_keywords,
)}
PART = re.compile(r"^(( *)\S+ BEGIN GENERATED (\w+)[^\n]*\n).*?^(?= *\S+ END GENERATED)", re.S | re.M)


def written(part: re.Match[str]) -> str:
    opening, indent, name = part.groups()
    return opening + textwrap.indent("".join(line + "\n" for line in PARTS[name]()).lstrip("\n"), indent)


def main(only_check: bool) -> None:
    for path in sorted(HERE.rglob("*")):
        if path.suffix in (".c", ".cs", ".hpp", ".py", ".pyi"):
            old = path.read_text(encoding="utf-8")
            if (new := PART.sub(written, old)) != old:
                if only_check:
                    sys.exit(f"{path} is out of date. Run: python3 {Path(HERE.name, 'generate.py')}")
                path.write_text(new, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(only_check=sys.argv[1:] == ["--check"])
