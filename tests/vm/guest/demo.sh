#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make demo": the distribution's client drivers on our core, some life on the link, and ssam-top.
set -eEuo pipefail
# shellcheck source=../../assert.sh
. /ssam/tests/assert.sh
# shellcheck source=steer.sh
. /ssam/tests/vm/guest/steer.sh

trap 'fail "the demo failed at: $BASH_COMMAND"' ERR
cd "$(mktemp -d)"

battery=/sys/class/power_supply/BAT1
profile=/sys/firmware/acpi/platform_profile
profiles=(low-power balanced performance)
rounds_without_terminal=5

has_device() {
	[[ -e $ssam_bus/devices/$1 ]]
}

has_keyboard() {
	has_device 01:15:02:01:00 || [[ -e /sys/bus/platform/devices/MSHW0096:00/driver ]]
}

load_stack() {
	# shellcheck disable=SC2119 # no module parameters
	load_core
	load_cdev
	# With its cache this old, only an event makes the driver ask the EC again.
	modprobe surface_battery cache_time=3600000
	modprobe -a evdev hid_generic surface_aggregator_registry surface_charger surface_hid \
		surface_kbd surface_dtx surface_platform_profile surface_acpi_notify
	await_path "$profile"
	! has_device 01:02:01:01:00 || await_path "$battery/capacity"
	! has_device 01:15:02:03:00 || await_path "$ssam_bus/devices/01:15:02:03:00/driver"
}

bound_drivers() {
	local link

	for link in /sys/bus/{surface_aggregator,platform}/devices/*/driver/module; do
		readlink "$link"
	done | sed -n 's|.*/\(surface_\)|\1|p' | sort -u | xargs
}

drain_battery() {
	local percent=$((79 - $1 % 70))

	emu set battery.percent "$percent"
	wait_for prints "$percent" cat "$battery/capacity"
	echo "The emulator's battery fell to $percent%; BAT1 reads $(<"$battery/capacity")%."
}

move_finger() {
	local step

	for ((step = -20; step < 20; step++)); do
		emu touch "$step" 3
		nap 0.007
	done
}

# About a second in the life of a laptop, as far as the model's drivers take part in it.
play_round() {
	[[ ! -e $battery ]] || drain_battery "$1"
	emu set temperature.1 $((40 + $1 % 20))
	ssam-ctl request TMP.temperature iid=1 >/dev/null
	ssam-ctl request TMP.temperature iid=2 >/dev/null
	echo "${profiles[$1 % ${#profiles[@]}]}" >"$profile"
	if has_keyboard; then emu type hello; fi
	if has_device 01:15:02:03:00; then move_finger; else sleep 0.5; fi
}

play() {
	local round

	# Recorded ECs refuse about one request in fifty, and take longer to read a battery.
	emu fault nak host request 2%
	emu on 02:03 delay 5ms
	for ((round = 0; round < $1; round++)); do
		[[ ! -e stop ]] || break
		play_round "$round"
	done
}

show_screen() {
	local player

	play 1000000 >/dev/null 2>trouble &
	player=$!
	ssam-top
	: >stop
	wait "$player" || fail "$(<trouble)"
}

is_counting() {
	kill -0 "$1" 2>/dev/null || fail "$(<notes)"
	grep -qs counting notes
}

print_report() {
	local top

	ssam-top -q >report 2>notes &
	top=$!
	patience=60 wait_for is_counting "$top"
	play "$rounds_without_terminal"
	kill "$top"
	wait "$top"

	echo
	cat report
	grep -q '^TMP.set_profile .* surface_platform_profile' report
	[[ ! -e $battery ]] || grep -q '^BAT.state .* surface_battery' report
}

load_stack
echo "Linux $(uname -r), with the distribution's own drivers on our core:"
bound_drivers | fold -s -w 80
[[ -e $battery ]] || echo "This model's battery belongs to its ACPI firmware, so there is no BAT1."
echo
if [[ -t 0 && -t 1 ]]; then show_screen; else print_report; fi
