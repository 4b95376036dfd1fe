# expand.awk
#    Writes an extension's install or update script from the declarations in api/*.sql.
#
#    awk -v extension=NAME -v version=X.Y.Z -v server=MAJOR [-v update=1] -f expand.awk FILE...
#
# A declaration is an SQL statement, with these differences:
#
#    {word}          stands for a value from a table or a definition. The statement is written for
#                    each point type, and for each column of the other tables whose words it uses.
#                    Equal results are written once. Each goes to its point type's extension.
#    COMMENT '...'   at the end, becomes the object's COMMENT ON.
#    SYMBOL name     names the C function, if that differs from the SQL function.
#
# A function is in C, and is IMMUTABLE and PARALLEL SAFE unless it says otherwise. An aggregate has
# an internal state and is parallel safe. Its SFUNC is declared for it, and SYMBOL applies to that.
#
# These lines may come before a statement:
#
#    @for COLUMN...  writes it only for these point types, or these columns of other tables.
#    @since X.Y.Z    puts it in the update script to that version, as well as the install script.
#    @changed X.Y.Z  does the same, with CREATE OR REPLACE in the update script.
#
# And these give words their values:
#
#    @define WORD TEXT       The text may go on over indented lines.
#    @table | COLUMN | ...   Each line down to a blank one has a word, and its value in each column.
#                            The line "for" lists the point types that each column applies to.
#                            Tables with the same first column are one table.
#
# An update script also sets every comment again. A released script among the files is copied.

function fail(message) {
    print FILENAME ":" FNR ": " message | "cat >&2"
    failed = 1
    exit 1
}

function trim(text) {
    sub(/^[ \n]+/, "", text)
    sub(/[ \n]+$/, "", text)
    return text
}

function is_listed(word, list) {
    return index(" " list " ", " " word " ") > 0
}

# Removes the first match of a pattern from `statement`, and returns it.
function take(pattern,    found) {
    if (!match(statement, pattern))
        return ""
    found = substr(statement, RSTART, RLENGTH)
    statement = substr(statement, 1, RSTART - 1) substr(statement, RSTART + RLENGTH)
    return trim(found)
}

function claim(word, table) {
    if (word in table_of)
        fail("{" word "} is defined twice")
    table_of[word] = table
}

function read_table_line(    cells, count, word, i) {
    count = split($0, cells, "[|]") - 1
    word = trim(cells[1])
    if (word == "@table") {
        table = trim(cells[2])
        if (!(table in width))
            width[table] = count
        for (i = 1; i <= count; i++)
            table_of_column[column[table, i] = trim(cells[i + 1])] = table
    } else if (word != "for")
        claim(word, table)
    if (count != width[table])
        fail("expected " width[table] " columns")
    for (i = 1; i <= count; i++)
        value[word, column[table, i]] = trim(cells[i + 1])
}

# Whether @for, and the table's own line "for", let the statement use a column.
function is_allowed(name,    names, count, i) {
    if (("for", name) in value && !is_listed(chosen["point"], value["for", name]))
        return 0
    count = split(only, names, " ")
    for (i = 1; i <= count; i++) {
        if (!(names[i] in table_of_column))
            fail("no table has the column " names[i])
        if (table_of_column[names[i]] == table_of_column[name] && !is_listed(name, only))
            return 0
    }
    return 1
}

function expand_for_each(table, text,    i) {
    for (i = 1; i <= width[table]; i++)
        if (is_allowed(column[table, i])) {
            chosen[table] = column[table, i]
            expand(text)
            delete chosen[table]
        }
}

function expand(text,    word) {
    while (match(text, /[{][a-z_]+[}]/)) {
        word = substr(text, RSTART + 1, RLENGTH - 2)
        if (!(word in table_of))
            fail("{" word "} is not defined")
        if (!(table_of[word] in chosen)) {
            expand_for_each(table_of[word], text)
            return
        }
        text = substr(text, 1, RSTART - 1) value[word, chosen[table_of[word]]] \
            substr(text, RSTART + RLENGTH)
    }
    declare(text)
}

# What stands between the first parentheses, without the defaults.
function arguments_of(text) {
    sub(/^[^(]*[(]/, "", text)
    sub(/[)].*/, "", text)
    gsub(/ DEFAULT [^,]*/, "", text)
    gsub(/[ \n]+/, " ", text)
    return trim(text)
}

function complete_function(text, symbol) {
    return text "\n    AS 'MODULE_PATHNAME'" (symbol == "" ? "" : ", '" symbol "'") " LANGUAGE c" \
        (text ~ /[ \n](STABLE|VOLATILE)/ ? "" : " IMMUTABLE") \
        (text ~ /[ \n]PARALLEL / ? "" : " PARALLEL SAFE")
}

function declare_transition(aggregate, symbol,    types, signature) {
    if (!match(aggregate, /SFUNC = [a-z_]+/))
        fail("the aggregate has no SFUNC")
    signature = substr(aggregate, RSTART + 8, RLENGTH - 8)
    types = ", " arguments_of(aggregate)
    gsub(/, [a-z_]+ /, ", ", types)
    signature = signature "(internal" types ")"
    write(complete_function("CREATE FUNCTION " signature " RETURNS internal", symbol), changed,
          "FUNCTION " signature, "'aggregate transition function'")
}

function declare(text,    comment, symbol, words, object, replaced) {
    statement = text
    comment = substr(take("[ \n]+COMMENT '.*'$"), length("COMMENT ") + 1)
    symbol = substr(take("[ \n]+SYMBOL [a-z_0-9]+"), length("SYMBOL ") + 1)
    split(statement, words, "[ (\n]+")
    object = words[2] " " words[3]
    replaced = changed
    if (words[2] == "FUNCTION" || words[2] == "AGGREGATE")
        object = object "(" arguments_of(statement) ")"
    if (words[2] == "CAST")
        object = "CAST (" arguments_of(statement) ")"
    if (words[2] == "FUNCTION")
        statement = complete_function(statement, symbol)
    if (words[2] == "AGGREGATE") {
        declare_transition(statement, symbol)
        sub(/[)]$/, ",\n    STYPE = internal, PARALLEL = SAFE)", statement)

        # Every state grows with its rows. PostgreSQL 19 must be told so, by a negative size, or it
        # keeps one for each group below a join. The older scripts did not tell it.
        if (server >= 19 && sub(/SSPACE = [0-9]+/, "SSPACE = -1", statement))
            replaced = version
    }
    write(statement, replaced, object, comment)
}

function write(text, replaced, object, comment) {
    if (text in written)
        return
    written[text] = 1
    if (value["extension", chosen["point"]] != extension)
        return
    if (!update || since == version)
        print "\n" text ";"
    else if (replaced == version)
        print "\nCREATE OR REPLACE" substr(text, length("CREATE") + 1) ";"
    if (comment != "")
        print "COMMENT ON " object "\n    IS " comment ";"
}

BEGIN {
    # Definitions are a table with one column, which is always chosen.
    chosen["definitions"] = "definition"
    claim("version", "definitions")
    value["version", "definition"] = version

    print "-- Made by api/expand.awk. Change the files in api/, not this one."
    print "\\echo Use \"" (update ? "ALTER EXTENSION " extension " UPDATE" : \
        "CREATE EXTENSION " extension " CASCADE") "\" to load this file. \\quit"
}

FNR == 1 && pending != "" { fail("the file before this one ends within a statement") }

FILENAME ~ /--[0-9.]+\.sql$/ { print; next }

/^ *--/ { next }

/^$/ { table = defined = ""; next }

$1 == "@table" || table != "" { read_table_line(); next }

$1 == "@define" {
    claim(defined = $2, "definitions")
    sub(/^@define +[^ ]+ +/, "")
    value[defined, "definition"] = $0
    next
}

/^ / && defined != "" { value[defined, "definition"] = value[defined, "definition"] "\n" $0; next }

$1 == "@for" { only = substr($0, length("@for ") + 1); next }

$1 == "@since" { since = $2 == "{version}" ? version : $2; next }

$1 == "@changed" { changed = $2; next }

/^@/ { fail("unknown line " $1) }

{
    defined = ""
    pending = pending $0 "\n"
    if (/;$/ && split(pending, quoted, "[$][$]") % 2 == 1) {
        expand_for_each("point", substr(pending, 1, length(pending) - 2))
        pending = only = since = changed = ""
    }
}

END {
    if (!failed && pending != "")
        fail("the file ends within a statement")
}
