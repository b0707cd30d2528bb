"""Print what fastoracle.h promises at the binary level, in the form of interface.txt: describe_header.py HEADER

Offsets, sizes and the values of constants come from the C compiler.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

KINDS = {
    "uint8_t": "u8", "int32_t": "i32", "uint32_t": "u32", "int64_t": "i64", "double": "f64", "float": "f32",
    "size_t": "ptr",
}


def kind(declaration, source):
    """The type in a declaration such as `const int64_t **ids`. A handle or a callback is a `ptr`."""
    base = re.sub(r"\b(const|volatile)\b", "", declaration).replace("*", " ").split()[0]
    stars = declaration.count("*")
    if f"typedef struct {base} {base};" in source:
        return "ptr" + "*" * (stars - 1)
    if f"(*{base})" in source:
        return "ptr"
    if stars == 2:
        return "ptr*"
    if stars and base in ("void", "char"):
        return "u8*"
    return ("i32" if f"typedef int32_t {base};" in source else KINDS.get(base, base)) + "*" * stars


def opaque(declaration, source):
    return "ptr" if "*" in declaration else kind(declaration, source)


def name_of(declaration):
    return re.findall(r"\w+", declaration)[-1]


def signature(name, parameters, result, source, kind_of):
    listed = [f"{kind_of(p, source)} {name_of(p)}" for p in parameters.split(",") if p != "void"]
    return f"{name}({', '.join(listed)}) {opaque(result, source)}"


def statements(source):
    """C statements that each print one line."""
    for name in re.findall(r"(?:#define |^ +)(FO_\w+)", source, re.M):
        yield f'printf("constant {name} %.15g\\n", (double){name});'
    for result, name, parameters in re.findall(r"^typedef ([\w *]+)\(\*(\w+)\)\(([^)]*)\);", source, re.M):
        yield f'puts("callback {signature(name, parameters, result, source, opaque)}");'
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", source, re.S):
        yield f'printf("struct {name} %zu\\n", sizeof({name}));'
        for field in body.split(";")[:-1]:
            member = name_of(field)
            yield f'printf("field {name}.{member} {opaque(field, source)} %zu\\n", offsetof({name}, {member}));'
    for result, name, parameters in re.findall(r"^(\w[\w *]*?)\b(fo_\w+)\(([^)]*)\);", source, re.M):
        yield f'puts("function {signature(name, parameters, result, source, kind)}");'


def main(header):
    source = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
    program = f'#include "{header}"\n#include <stdio.h>\nint main(void) {{ {" ".join(statements(source))} }}'
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["gcc", "-x", "c", "-", "-o", f"{folder}/describe"], input=program, text=True, check=True)
        subprocess.run([f"{folder}/describe"], check=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
