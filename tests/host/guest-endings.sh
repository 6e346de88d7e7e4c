# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# The ways in which a guest can end, which no test inside it can report.
# timeout: 300

# shellcheck source=lib/guest.sh
. "$top/tests/host/lib/guest.sh"

set_up() {
	need_modules 6.12
}

# in_guest COMMAND [OPTION]...
in_guest() {
	"$top/tests/vm/vm.sh" --console console "${@:2}" "/ssam/tests/vm/guest/shell.sh ours ${1@Q}"
}

test_a_commands_output_and_status_reach_the_host() {
	assert_status 7 in_guest 'echo "$(cat /sys/class/power_supply/BAT1/capacity) it'\''s"; exit 7'
	assert_eq "$stdout" "80 it's"
}

test_a_kernel_warning_is_a_failure() {
	assert_status 125 in_guest 'modprobe ssam_test_warn'
	assert_match "$stderr" 'never reported.*panic_on_warn'
}

test_a_guest_that_never_reports_is_a_failure() {
	assert_status 125 in_guest 'sleep 1000' --timeout 2
	assert_match "$stderr" 'never reported'
}

test_a_reboot_takes_under_ten_seconds_with_a_silent_ec() {
	assert_status 125 in_guest 'modprobe -a hid_generic surface_hid; emu silence on
		echo-load -T 50 -n 5000 &
		until grep -q "^queued [1-9][0-9]" "$ssam_debug/link"; do sleep 0.1; done
		echo "<0>rebooting" >/dev/kmsg; reboot -f'
	assert_match "$(<console)" 'display-off notification failed'
	assert_between "$(awk -F '[][]' '/rebooting/ { start = $2 }
		/Restarting system/ { printf "%d\n", ($2 - start) * 1000 }' console)" 0 10000 milliseconds
}
