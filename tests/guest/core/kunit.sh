# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# kernels: debug

# shellcheck source=../lib/core.sh
. "$top/tests/guest/lib/core.sh"

test_the_layers_pass_their_in_kernel_tests() {
	local cases

	cases=$(cat "$top"/tests/kunit/*_test.c | grep -c 'KUNIT_CASE')
	modprobe ssam_kunit
	dmesg | cut -d ']' -f 2- >log
	dmesg -c >/dev/null
	! grep -E -A 3 'FAILED|not ok' log || fail "KUnit reports failures"
	assert_eq "$(grep -cE '^ {5}ok [0-9]+ ' log)" "$cases" "cases that passed"
}
