# usage: awk -f relative.awk FROM TO
# Prints the way from one folder to another, following no links. Only GNU's realpath can do that.

function parts_of(path, parts,    all, count, depth, j) {
    count = split(path, all, "/")
    depth = 0
    for (j = 1; j <= count; j++) {
        if (all[j] == "..") depth -= depth > 0
        else if (all[j] != "" && all[j] != ".") parts[++depth] = all[j]
    }
    return depth
}

function absolute(path) { return path ~ /^\// ? path : ENVIRON["PWD"] "/" path }

BEGIN {
    up = parts_of(absolute(ARGV[1]), from)
    down = parts_of(absolute(ARGV[2]), to)
    for (shared = 0; shared < up && shared < down && from[shared + 1] "" == to[shared + 1] ""; shared++) continue
    for (j = shared + 1; j <= up; j++) way = way "/.."
    for (j = shared + 1; j <= down; j++) way = way "/" to[j]
    print way == "" ? "." : substr(way, 2)
}
