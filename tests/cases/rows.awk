# Turns the tables into C for rows.h: a function for each expression, then the array ROWS.

function define(expression) {
    if (expression == "") return "NULL"
    if (!(expression in names)) {
        names[expression] = "expression_" (++defined)
        printf "static double %s(double x) { (void)x; return %s; }\n", names[expression], expression
    }
    return names[expression]
}

function number(text) {
    # Compilers warn of a constant that underflows.
    if (match(text, /e-[0-9]+$/) && substr(text, RSTART + 2) + 0 > 307) return "0"
    sub(/inf/, "INFINITY", text)
    return text
}

# The fields kernel, bessel and order.
function kernel(text) {
    if (text !~ /^[Jj]:/) return "OQ_" toupper(text) ", 0, NAN"
    return "OQ_COS, OQ_BESSEL_" (text ~ /^J/ ? "J" : "SPHERICAL") ", " substr(text, 3)
}

BEGIN { FS = "\t" }

FNR == 1 {
    table = FILENAME
    gsub(/^.*\/|\.tsv$/, "", table)
    next
}

NF != 11 {
    printf "#error \"line %d of %s does not have 11 columns\"\n", FNR, FILENAME
    next
}

{
    pole = sub(/^pv:/, "", $3) ? $3 : "NAN"
    if (pole != "NAN") $3 = "exp"
    split($7, parts, ";")
    functions = define(parts[1]) ", " define(parts[2]) ", " define($8 == "x" ? "" : $8)
    rows[++count] = sprintf("{\"%s\", \"%s\", EXPECT_%s, %s, %s, %s, %s, %s, %s, %s, %s, %s}",
        table, $1, toupper($2), kernel($3), number($4), number($5), $6, functions, number($9), number($10), $11, pole)
}

END {
    print "static const table_row ROWS[] = {"
    for (j = 1; j <= count; j++) print "    " rows[j] ","
    print "};"
}
