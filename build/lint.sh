#!/usr/bin/env bash
# Runs the formatters, the linters and the type checks. C and C++ get their warnings, as errors, where they are built.
source build/common.sh
source build/tally.sh
need_dotnet
need git clang-format shellcheck flake8 mypy python3-numpy python3-distributed

# each PATHSPEC... -- COMMAND...: runs the command on the checkout's files that match.
each() {
    local paths=()
    while [[ $1 != -- ]]; do
        paths+=("$1")
        shift
    done
    git ls-files -z --cached --others --exclude-standard -- "${paths[@]}" | xargs -0 --no-run-if-empty "${@:2}"
}

solution_lists_every_project() {
    diff <(dotnet sln FastOracle.sln list | grep csproj | sort) <(each '*.csproj' -- ls | sort)
}

no_line_is_too_long() { ! LC_ALL=C.UTF-8 git grep --untracked -nE '^.{121}' -- '*.'{cs,c,h,cpp,hpp,sh}; }

check "the solution lists every project" solution_lists_every_project
check "dotnet format" each '*.cs' -- dotnet format whitespace --folder --verify-no-changes --include
check "the .NET analyzers, the code style and the public C# surface" \
    dotnet build FastOracle.sln --configuration Debug
check "clang-format" each {build,native-exports,src,tests,perf,examples}'/*.'{c,h,cpp,hpp} -- \
    clang-format --dry-run -Werror
check "the benchmarks compile" ./build.sh bench --build-only all huge
check "shellcheck" each '*.sh' .ci/run -- shellcheck --external-sources
check "flake8" each '*.py' -- /usr/bin/python3 -m flake8 --max-line-length 120
check "mypy" each 'native-exports/*.py' 'build/*.py' -- /usr/bin/python3 -m mypy --strict --cache-dir artifacts/mypy
check "every planted fault still fits the engine" tests/faults/run.sh --check
check "lines of at most 120 columns" no_line_is_too_long
