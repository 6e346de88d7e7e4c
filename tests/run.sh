#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Runs the tests whose names contain one of the arguments, or all of them.
#
# Names are unit/SUITE/TEST (Criterion), host/SUITE/TEST and
# guest/SUITE/TEST@KERNEL. A shell suite is a file of test_* functions, with
# an optional set_up() and these optional header lines:
#
#   # kernels: 6.12 6.1 debug    where it runs (default: 6.12 6.1); 6.12 includes newer
#   # model: laptop3             the emulator's model
#   # replay: FILE               a real capture for it to replay, if that is at hand
#   # programs: bpftrace         host programs, or absolute paths, for the guest
#   # needs: VARIABLE            left out unless the environment has it
#   # timeout: 120               seconds for each test
#
# KERNELS says which kernels to use, and "host" among them stands for the unit
# and host tests. Suites that agree in kernel and model share boots. WITH
# holds NAME=VALUE words for the guest tests' environment.
# SSAM_LOGS names another folder for the logs, which is emptied first.
set -euo pipefail
# shellcheck source=vm/common.sh
. "$(dirname "$0")/vm/common.sh"

read -ra kernels <<<"${KERNELS:-host 6.12 6.1}"
jobs=${JOBS:-$(nproc)}
patterns=("$@")
logs=${SSAM_LOGS:-$build/test-logs}
results=$logs/results
# A boot costs about as much as five tests; longer batches leave cores idle at the end.
batch_size=30
boot_allowance=180

selected() {
	local pattern

	for pattern in "${patterns[@]:-}"; do
		[[ $1 != *"$pattern"* ]] || return 0
	done
	return 1
}

setting() {
	local value

	value=$(sed -n "s/^# $2: //p" "$top/tests/$1.sh")
	echo "${value:-$3}"
}

# list_tests SUITE NAME_SUFFIX
list_tests() {
	local test

	while read -r test; do
		! selected "$1/$test$2" || echo "$1/$test"
	done < <(sed -n 's/^test_\([a-z0-9_]*\)() .*/\1/p' "$top/tests/$1.sh")
}

list_suites() {
	(cd "$top/tests" && find "$1" -name '*.sh' ! -path '*/lib/*' | sed 's/\.sh$//' | sort)
}

# record pass|fail|skip NAME REMARK [OUTPUT]
record() {
	echo "$1 $2 $3" >>"$results"
	printf '%-4s %s%s\n%s' "${1/fail/FAIL}" "$2" "${3:+ ($3)}" "${4:-}"
}

# follow_report NAME_SUFFIX [CONSOLE]: reads case.sh's report, and leaves in $reported how many
# tests it accounts for. With CONSOLE, a test that QEMU's own fault ended is not among them.
follow_report() {
	local suffix=$1 line name verdict seconds reason output='' running='' limit=0

	reported=0
	while IFS= read -r -t $((limit + boot_allowance)) line; do
		read -r verdict name seconds reason <<<"$line"
		case $verdict in
		start) running=$name limit=$seconds ;;
		pass | fail | skip)
			record "$verdict" "$name$suffix" "${reason:-$seconds s}" "$output"
			running='' output='' reported=$((reported + 1))
			;;
		*) output+="     $line"$'\n' ;;
		esac
	done
	if [[ -n $running ]] && ! ran_stale_code "${2:-/dev/null}"; then
		record fail "$running$suffix" "crashed or hung" "$output"
		reported=$((reported + 1))
	else
		printf %s "$output"
	fi
}

# run_batch KERNEL MODEL,[CAPTURE] TEST...: boots again for the rest after a test that ends the guest.
run_batch() {
	local kernel=$1 model=${2%,*} name programs report guest slowness=1 console crashed
	local capture=$captures/${2#*,} emulator='' may_repeat=1

	shift 2
	[[ ! -f $capture ]] || emulator="--replay $capture"
	[[ $kernel != debug ]] || slowness=5
	programs=$(printf '%s\n' "${@%/*}" | sort -u | while read -r name; do
		setting "$name" programs ''
	done | xargs)
	while (($#)); do
		console=$logs/$kernel-${1//\//-}.log crashed=0
		exec {report}< <(exec "$top/tests/vm/vm.sh" --kernel "$kernel" --model "$model" \
			--emulator "$emulator" --programs "$programs" --console "$console" \
			"${WITH:-} SSAM_SLOWNESS=$slowness /ssam/tests/case.sh $*" 2>&1)
		guest=$!
		follow_report "@$kernel" ${may_repeat:+"$console"} <&"$report"
		exec {report}<&-
		kill "$guest" 2>/dev/null || true
		wait "$guest" || crashed=1
		if ((may_repeat && reported < $#)) && ran_stale_code "$console"; then
			note "QEMU ran stale code; repeating ${*:reported+1:1}@$kernel"
			may_repeat=''
		elif ((reported == 0)); then
			for name; do record fail "$name@$kernel" "the guest never reported"; done
			return
		fi
		if ((crashed && reported == $#)) && ! grep -q "^fail ${*: -1}@$kernel " "$results"; then
			record fail "after/${*: -1}@$kernel" "the guest did not end well; see $console"
		fi
		shift "$reported"
	done
}

run_host_suite() {
	local name

	follow_report '' < <("$top/tests/case.sh" "$@" 2>&1)
	for name in "${@:reported+1}"; do record fail "$name" "never reported"; done
}

run_unit_tests() {
	local report=$logs/unit.json status name detail filter

	# Whole suites run, since Criterion aborts on a filter that lists many tests.
	filter=$("$build/unit-tests" --list --encoding=ascii | awk '
		/^[^ |`]+: / { suite = substr($1, 1, length($1) - 1); next }
		{ print suite "/" $2 }' | while read -r name; do
		! selected "unit/$name" || echo "${name%/*}"
	done | sort -u | paste -sd '|')
	[[ -n $filter ]] || return 0

	(cd "$top" && "$build/unit-tests" --filter "@($filter)/*" --timeout 120 --json="$report") \
		>"$logs/unit.log" 2>&1 || {
		cat "$logs/unit.log"
		# Criterion does not escape quotes in a message, which spoils the whole report.
		jq -e '.. | select(. == "FAILED")' "$report" &>/dev/null ||
			record fail unit "Criterion failed, and its report does not say where"
	}
	while read -r status name detail; do
		selected "$name" || continue
		case $status in
		PASSED) record pass "$name" '' ;;
		SKIPPED) record skip "$name" "$detail" ;;
		*) record fail "$name" "$status" ;;
		esac
	done < <(jq -r '.test_suites[] | .name as $suite | .tests[] |
		"\(.status) unit/\($suite)/\(.name) \(.messages[0] // "")"' "$report")
}

start_job() {
	while (($(jobs -rp | wc -l) >= jobs)); do wait -n || true; done
	{ "$@" || record fail "$1/$2" "the runner failed"; } &
}

start_host_tests() {
	local suite tests

	start_job run_unit_tests all
	for suite in $(list_suites host); do
		mapfile -t tests < <(list_tests "$suite" '')
		((${#tests[@]} == 0)) || start_job run_host_suite "${tests[@]}"
	done
}

start_guest_tests() {
	local kernel=$1 suite model tests first
	local -A by_model=()

	for suite in $(list_suites guest); do
		[[ " $(setting "$suite" kernels '6.12 6.1') " == *" ${kernel/newer/6.12} "* ]] || continue
		[[ -v $(setting "$suite" needs PATH) ]] || continue
		model=$(setting "$suite" model laptop3),$(setting "$suite" replay '')
		by_model[$model]+=" $(list_tests "$suite" "@$kernel" | xargs)"
	done
	for model in "${!by_model[@]}"; do
		read -ra tests <<<"${by_model[$model]}"
		for ((first = 0; first < ${#tests[@]}; first += batch_size)); do
			start_job run_batch "$kernel" "$model" "${tests[@]:first:batch_size}"
		done
	done
}

count() {
	grep -c "^$1 " "$results" || true
}

rm -rf "$logs"
mkdir -p "$logs"
: >"$results"
for kernel in "${kernels[@]}"; do
	if [[ $kernel == host ]]; then start_host_tests; else start_guest_tests "$kernel"; fi
done
wait

[[ -s $results ]] || die "no test's name contains '$*'"
echo
sed -n 's/^skip /skipped: /p; s/^fail /failed: /p' "$results" | sort -r
echo "$(count pass) passed, $(count fail) failed"
(($(count fail) == 0))
