# Takes the programs out of the docs, for the scripts that run them. Source it.
# shellcheck shell=bash

# block PAGE FENCE N: the page's Nth block with that fence, or with a fourth argument the `text` block after it.
block() {
    awk -v fence="\`\`\`$2" -v wanted="$3" -v output="${4:-}" '
        $0 == "```" { if (copying) exit }
        copying { print }
        $0 == fence && ++seen == wanted && !output { copying = 1 }
        $0 == "```text" && seen == wanted && output { copying = 1 }' "$1"
}

# prints_as_shown PAGE FENCE COMMAND...: the command prints what the page shows for its first block with that fence.
prints_as_shown() { "${@:3}" | diff <(block "$1" "$2" 1 output) -; }
