# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# timeout: 400
# The demo from a terminal on the host, through the guest's serial line.

term() {
	tmux -S "$PWD/tmux" "$@"
}

shows() {
	[[ ! -e status ]] || fail "the demo ended: $(term capture-pane -p)"
	[[ $(term capture-pane -p) =~ $1 ]]
}

test_a_terminal_gets_the_screen_and_q_ends_it() {
	compgen -G "$top/build/6.12*/surface_aggregator.ko" >/dev/null || skip "no modules for 6.12"
	term new-session -d -x 80 -y 24 \
		"'$top/tests/vm/vm.sh' /ssam/tests/vm/guest/demo.sh; echo \$? >status; cat"
	trap 'term kill-server' EXIT

	patience=300 wait_for shows 'surface_battery.*HID.input.*q quit'
	term send-keys q
	wait_for test -s status
	assert_eq "$(<status)" 0
}
