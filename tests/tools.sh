# shellcheck shell=bash
# Sourced from the project's root. Tools that are missing come from PyPI, without root.

PATH=$PWD/.tools/bin:$PATH

# from_pypi REQUIREMENT... installs into .tools.
from_pypi() {
    if [[ ! -x .tools/bin/pip ]]; then
        # Debian's Python can lack the module that gives a new environment its own pip.
        python3 -m venv .tools >/dev/null 2>&1 || {
            PATH=${PATH#*:} python3 -m venv --without-pip .tools
            PATH=${PATH#*:} python3 -m pip --python .tools/bin/python install --quiet pip
        }
    fi
    .tools/bin/pip install --quiet --disable-pip-version-check "$@"
    hash -r
}

# Provides CMake 3.21 or later, and a program for it to build with.
need_cmake() {
    [[ $(cmake --version 2>/dev/null) =~ version\ (3\.(2[1-9]|[3-9][0-9])|[4-9]) ]] || from_pypi cmake
    if ! command -v make >/dev/null; then
        command -v ninja >/dev/null || from_pypi ninja
        export CMAKE_GENERATOR=Ninja
    fi
}
