# Usage: awk -f missing.awk FOUND RECORDED
# Prints each word of the table RECORDED that the table FOUND lacks or has changed, and then fails.
# A word is KEY or KEY=VALUE, and belongs to the label that begins its line and to the heading above.

function is_number(text) { return text ~ /^-?[0-9.]+(e[-+]?[0-9]+)?$/ }
function abs(x) { return x < 0 ? -x : x }

function is_near(found, recorded) {
    return is_number(found) && is_number(recorded) && abs(found - recorded) <= 1e-9 * abs(recorded) + 1e-14
}

function complain(text) {
    if (heading != last_heading && ++headings <= 20)
        print FILENAME ":" FNR ": " heading said[heading]
    if (headings <= 20)
        print "    " text
    last_heading = heading
}

/^(#|$)/ { next }
/^[^ ]/ { heading = $0; next }
$1 == "#" { if (FILENAME == ARGV[1]) said[heading] = said[heading] "\n" $0; next }

{
    changes = ""
    for (i = 2; i <= NF; i++) {
        split_at = index($i "=", "=")
        key = heading SUBSEP $1 SUBSEP substr($i, 1, split_at - 1)
        value = substr($i, split_at + 1)
        if (FILENAME == ARGV[1]) {
            latest[key] = value
            seen[key, value] = 1
        } else if (!(key in latest)) {
            changes = changes ", " $i " is gone"
        } else if (value != "" && !((key, value) in seen) && !is_near(latest[key], value)) {
            changes = changes ", " $i " is now " latest[key]
        }
    }
    if (FILENAME != ARGV[1])
        words += NF - 1
    if (changes)
        complain($1 ":" substr(changes, 2))
}

END {
    if (headings > 20)
        print "and so on, under " headings " headings"
    exit headings || !words
}
