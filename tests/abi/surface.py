"""Compares what compiled callers depend on with the committed list, surface.txt.

Usage: surface.py C_COMPILER LIBRARY...

The list has each constant's value, each type, each function's signature and each struct's
layout on a 64-bit system. Every library must export those functions and nothing else, and need
only the C runtime. EDSM_UPDATE=1 adds new lines to the list. It never removes one: that breaks
callers, and calls for a new SONAME.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

LIST = Path(__file__).with_name("surface.txt")
HEADER = Path(__file__).resolve().parents[2] / "include" / "edsm.h"
C_RUNTIME = re.compile(r"(libc|libm|libdl|librt|libpthread|libgcc_s|ld-linux[\w-]*)\.so\.\d+")
STRUCT = re.compile(r"typedef struct \{(.*?)\} (\w+);", re.DOTALL)


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True, env={**os.environ, "LC_ALL": "C"})


def layouts(code: str, compiler: str) -> list[str]:
    """Each field with its offset. A struct's size is left out, as it grows with new fields."""
    statements = ""
    for body, struct in STRUCT.findall(code):
        for field in (" ".join(field.split()) for field in body.split(";")[:-1]):
            offset = f"offsetof({struct}, {re.findall(r'[a-z0-9_]+', field)[-1]})"
            statements += f'printf("{struct}: {field} at %zu\\n", {offset});\n'
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "layouts.c"), Path(folder, "layouts")
        source.write_text(f'#include <stdio.h>\n#include "{HEADER}"\nint main() {{{statements}}}')
        output(compiler, source, "-o", program)
        return output(program).splitlines()


def declarations(code: str) -> list[str]:
    """Typedefs and functions, without the names of parameters."""
    code = re.sub(r'^(#.*|extern "C" \{|\} *)$', "", STRUCT.sub("", code), flags=re.MULTILINE)
    unnamed = re.sub(r"(?<=[\w*] |.\*)\b\w+(?=,|\);)", "", " ".join(code.split()))
    return [re.sub(r" (?=[,)])", "", line.strip()) for line in unnamed.split(";")[:-1]]


def library_faults(library: str, functions: set[str]) -> list[str]:
    symbols = output("nm", "--dynamic", "--defined-only", library).splitlines()
    exported = {line.split()[-1] for line in symbols}
    needed = re.findall(r"\(NEEDED\).*\[(.*)\]", output("readelf", "--dynamic", library))
    return (
        [f"{library} lacks {name}" for name in functions - exported]
        + [f"{library} exports {name}" for name in exported - functions]
        + [f"{library} needs {name}" for name in needed if not C_RUNTIME.fullmatch(name)]
    )


def main() -> None:
    compiler, *libraries = sys.argv[1:]
    code = re.sub(r"/\*.*?\*/|//[^\n]*", "", HEADER.read_text(), flags=re.DOTALL)
    constants = [f"{name} = {value}" for name, value in re.findall(r"#define (\w+) (.+)", code)]
    current = constants + layouts(code, compiler) + declarations(code)
    listed = LIST.read_text().splitlines()

    faults = [f"gone or changed: {line}" for line in listed if line not in current]
    if "EDSM_UPDATE" in os.environ and not faults:
        LIST.write_text("".join(f"{line}\n" for line in current))
    else:
        faults += [f"not in {LIST.name}: {line}" for line in current if line not in listed]
    for library in libraries:
        faults += library_faults(library, set(re.findall(r"\b(edsm_\w+)\(", code)))
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
