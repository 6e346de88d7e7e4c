#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Builds the KUnit module once for each line of list.txt, with that fault in it,
# and expects the line's case to pass without the fault and to fail with it.
set -euo pipefail
# shellcheck source=../vm/common.sh
. "$(dirname "$0")/../vm/common.sh"

release=$(<"$("$top/tests/vm/kernel.sh" debug)/release")
sources=$build/$release/src/driver
mutant=''

# The build tree links to the sources, so a copy in a link's place changes nothing in the checkout.
restore() {
	[[ -z $mutant ]] || rm -f "$sources/$mutant" "$sources/../tests/kunit/core-${mutant%.c}.o"
	mutant=''
}
trap restore EXIT

# passes CASE_GLOB
passes() {
	"$top/tests/vm/vm.sh" --kernel debug --timeout 300 --append "kunit.filter_glob=$1" \
		'modprobe ssam_kunit && dmesg | grep " ok 1 ssam_" | grep -v "not ok"' </dev/null &>/dev/null
}

passes_unbroken() {
	"$top/tests/vm/vm.sh" --kernel debug --timeout 900 \
		'/ssam/tests/case.sh guest/core/kunit/the_layers_pass_their_in_kernel_tests' </dev/null |
		grep -q '^pass '
}

passes_unbroken || die "the KUnit cases fail on the driver as it is"
noticed=0 missed=0
while IFS='|' read -r name file edit case; do
	mutant=$file
	rm "$sources/$file"
	sed "$edit" "$top/driver/$file" >"$sources/$file"
	! cmp -s "$top/driver/$file" "$sources/$file" || die "'$name' no longer changes $file"
	grep -q "^static void $(tr -d '*' <<<"${case#*.}")" "$top"/tests/kunit/*_test.c || die "no case $case"
	"$top/driver/kbuild.sh" debug "driver tests/kunit" >/dev/null

	if passes "$case"; then
		echo "MISSED  $name" && missed=$((missed + 1))
	else
		echo "noticed $name" && noticed=$((noticed + 1))
	fi
	restore
done < <(grep -v '^#' "$top/tests/mutants/list.txt")

echo "$noticed passed, $missed failed"
((missed == 0))
