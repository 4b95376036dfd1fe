# shellcheck shell=bash disable=SC2154
# Runs groups of tests and counts them, for scripts/test and scripts/soak. Source it after
# common.sh. A group is a function group_NAME, which runs its tests through `step`.

sanitized=$scratch/sanitized
export PYTHONPATH=$root/scripts/lib:$root/test/server:$root/test/release

# Prints the tests passed, failed and skipped, from the output of check.h, unittest or pg_regress.
count_results() {
    awk '/^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 }
         /^Ran [0-9]+ tests? in / { passed += $2 }
         /^(OK|FAILED) \(/ {
             for (i = 2; i <= NF; i++) {
                 split($i, pair, "=")
                 if (pair[1] ~ /failures|errors/) failed += pair[2]
                 if (pair[1] ~ /skipped/) skipped += pair[2]
                 passed -= pair[2]
             }
         }
         / \.\.\. ok +[0-9]+ ms$/ || /^ok [0-9]+ +[-+] / { passed++ }
         / \.\.\. FAILED .* ms$/ || /^not ok [0-9]+ +[-+] / { failed++ }
         END { print (passed > 0 ? passed : 0), failed + 0, skipped + 0 }' "$1"
}

# step NAME COMMAND...
# Shows all the output of a command that fails, and otherwise only its figures: the lines that start
# with "= ". A command that does not count its own tests is one test.
step() {
    local name=$1 log passed failed skipped status=0 started=$SECONDS verdict=ok
    shift
    log=$(mktemp "$scratch/log.XXXXXX")
    "$@" >"$log" 2>&1 </dev/null || status=$?
    read -r passed failed skipped < <(count_results "$log")
    ((status == 0 || failed > 0)) || failed=1
    ((passed + failed + skipped > 0)) || passed=1
    echo "$passed $failed" >>"$scratch/tally"
    if ((failed > 0)); then
        verdict=FAIL
        sed 's/^/    /' "$log"
    fi
    printf '%-4s %-32s %4d of %-4d %4d s\n' "$verdict" "$name" "$passed" $((passed + failed)) \
        $((SECONDS - started))
    ((failed > 0)) || sed -n 's/^= /       /p' "$log"
    ((skipped == 0)) || skip "$name" "$(grep -o "skipped ['\"].*" "$log" | sort -u)"
}

# skip NAME REASON: records that some tests could not run. The closing line names them.
skip() {
    printf 'skip %-32s %s\n' "$1" "$2"
    echo "$1" >>"$scratch/skipped"
}

# The same in the background, as soon as a core is free.
parallel_step() {
    while (($(jobs -pr | wc -l) >= jobs)); do
        wait -n || true
    done
    step "$@" &
}

# python_tests DIRECTORY [PATTERN]
python_tests() {
    local status=0 log
    log=$("$python" -m unittest discover --verbose -s "$root/$1" -p "${2:-test*.py}" 2>&1) ||
        status=$?
    echo "$log"
    [[ $log != *$'\n'"Ran 0 tests"* ]] && return "$status"
}

# The stage is laid anew, as the modules may just have been installed. Nothing is compiled twice.
require_extension() {
    require_postgres "$@"
    STRICT=1 stage_extension
}

# installcheck MAKE_TARGET: runs pg_regress on the current cluster.
installcheck() {
    make -C "$build" PG_CONFIG="$PG_CONFIG" "$1" && return
    find "$build" -name regression.diffs -exec cat {} \; -delete
    return 1
}

# build_sanitized engine|property|fuzz
build_sanitized() {
    require_packages make clang libclang-rt-dev llvm libglpk-dev
    quietly parallel_make -C "$root" -f test/Makefile OUT="$sanitized" "$1"
}

# run_sanitized engine|property SECONDS: a program that hangs is stopped with a stack trace.
run_sanitized() {
    local program
    build_sanitized "$1"
    for program in "$sanitized/$1"/* "$sanitized/$1"/*/*; do
        [[ -f $program ]] || continue
        parallel_step "${program#"$sanitized"/}" timeout --foreground --signal ABRT "$2" "$program"
    done
}

# fuzz PROGRAM LIBFUZZER_OPTION...: an input that fails is kept, and the output says where.
fuzz() {
    local log=$scratch/fuzz-${1##*/}.log corpus=$scratch/corpus-${1##*/}
    mkdir -p "$corpus"
    if ! "$@" -max_len=400 -len_control=0 -timeout=60 -print_final_stats=1 \
        -artifact_prefix="${TMPDIR:-/tmp}/maxcov-${1##*/}-" "$corpus" >"$log" 2>&1; then
        grep -Ev '^#[0-9]|NEW_FUNC' "$log"
        return 1
    fi
    awk '/number_of_executed_units/ { print "=", $2, "executions" }' "$log"
}

# run_fuzzers LIBFUZZER_OPTION...
run_fuzzers() {
    local program
    build_sanitized fuzz
    for program in "$sanitized"/fuzz/*; do
        parallel_step "fuzz/${program##*/}" fuzz "$program" "$@"
    done
}

run_group() {
    # Bash would ignore `set -e` in the group if its status were tested with || or if.
    set +e
    (
        set -e
        trap wait EXIT
        "group_$1"
    )
    local status=$?
    set -e
    ((status == 0)) || step "$1: setting up" false
}

# Prints the closing line. Fails if a test failed, if none passed, or in CI if any was skipped.
close_tally() {
    local passed failed skipped
    read -r passed failed < <(
        awk '{ passed += $1; failed += $2 } END { print passed + 0, failed + 0 }' "$scratch/tally")
    skipped=$(awk '{ printf "%s%s", (NR > 1 ? ", " : ""), $0 }' "$scratch/skipped")
    if [[ -n $skipped && -n ${CI:-} ]]; then
        echo "FAIL nothing may be skipped in CI"
        failed=$((failed + 1))
    fi
    echo "$passed passed, $failed failed${skipped:+, skipped: $skipped}"
    ((failed == 0 && passed > 0))
}

# run_groups "EVERY GROUP" [CHOSEN...]
# Those in $side_groups, which must start no cluster, run beside the others. With --help, prints the
# comment at the top of the calling script.
run_groups() {
    local group known=$1
    shift
    if [[ " $* " == *" --help "* || " $* " == *" -h "* ]]; then
        sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
        return
    fi
    for group; do
        [[ " $known " == *" $group "* ]] || die "there is no \"$group\"; choose from: $known"
    done

    require_packages procps
    : >"$scratch/tally"
    : >"$scratch/skipped"
    local chosen
    read -ra chosen <<<"${*:-$known}"
    for group in "${chosen[@]}"; do
        [[ " ${side_groups:-} " != *" $group "* ]] || run_group "$group"
    done &
    for group in "${chosen[@]}"; do
        [[ " ${side_groups:-} " == *" $group "* ]] || run_group "$group"
        stop_all_clusters
    done
    wait $! || step "side groups" false
    close_tally
}
