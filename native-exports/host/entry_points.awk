# Reads fastoracle.h. For each function that returns a status, prints ENTRY_POINT(name, (parameters), (arguments)).
/^fo_status fo_/, /;/ {
    sub(/^ +/, " ")
    prototype = prototype $0
    if ($0 !~ /;/)
        next
    split(prototype, parts, /[()]/)
    count = split(parts[2], parameters, ",")
    arguments = ""
    for (i = 1; i <= count; i++) {
        sub(/.*[ *]/, "", parameters[i])
        arguments = arguments (i > 1 ? ", " : "") parameters[i]
    }
    sub(/^fo_status /, "", parts[1])
    printf "ENTRY_POINT(%s, (%s), (%s))\n", parts[1], parts[2], arguments
    prototype = ""
}
