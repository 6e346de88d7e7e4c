# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Steering the drivers and the emulator from inside the guest. Needs assert.sh.

hub_driver=/sys/bus/serial/drivers/surface_serial_hub
hub=/sys/bus/serial/devices/serial0-0
ssam_bus=/sys/bus/surface_aggregator
ssam_debug=/sys/kernel/debug/surface_aggregator
tracing=/sys/kernel/tracing

# Sends the emulator one command and prints its reply; "emu help" lists them.
emu() {
	local line

	echo "$*" >&9
	while read -r -t 60 line <&9; do
		case $line in
		ok) return 0 ;;
		error*) echo "emu $*: $line" >&2 && return 1 ;;
		*) echo "$line" ;;
		esac
	done
	echo "emu $*: no reply" >&2
	return 1
}

await_path() {
	local end=$((SECONDS + 60))

	until [[ -e $1 ]]; do
		((SECONDS < end)) || { echo "$1 never appeared" >&2 && return 1; }
		nap 0.02
	done
}

# load_core [PARAMETER=VALUE]...
load_core() {
	modprobe ssam_test_gpio
	modprobe surface_aggregator "$@"
	await_path "$hub/sam/firmware_version"
}

load_mainline_core() {
	modprobe ssam_test_gpio
	modprobe crc_itu_t
	insmod "/lib/modules/$(uname -r)/kernel/surface_aggregator.ko"
	await_path "$hub/sam/firmware_version"
}

load_cdev() {
	modprobe surface_aggregator_cdev
	await_path /dev/surface/aggregator
}

load_battery() {
	modprobe -a surface_aggregator_registry surface_battery surface_charger
	await_path /sys/class/power_supply/BAT1/capacity
	await_path /sys/class/power_supply/ADP1/online
}

# One of the core's counters.
counter() {
	local name value

	while read -r name value; do
		[[ $name != "$1" ]] || { echo "$value" && return; }
	done <"$ssam_debug/counters"
	echo "no counter named $1" >&2
	return 1
}

# Records the named tracepoints of the core, or all, into $tracing/trace.
trace_on() {
	local event

	for event in "${@:-*}"; do
		echo "surface_aggregator:$event"
	done >"$tracing/set_event"
}

# The kernel lists modules newest first, which is an order that they can go in.
unload_all() {
	local name names=() end=$((SECONDS + 30))

	while read -r name _; do
		[[ $name != surface_* && $name != ssam_* ]] || names+=("$name")
	done </proc/modules
	((${#names[@]})) || return 0
	# This client passes battery events on up to 5 s later, and crashes the kernel if it
	# is unloaded before. Nothing shows whether one is still to come.
	[[ ! -e /sys/module/surface_acpi_notify ]] || sleep 7
	# A process that was just killed may hold a module for a moment.
	rmmod "${names[@]}" 2>/dev/null && return
	for name in "${names[@]}"; do
		until [[ ! -e /sys/module/$name ]] || rmmod "$name" 2>/dev/null; do
			((SECONDS < end)) || { rmmod "$name" || return; }
			nap 0.1
		done
	done
}

# On a kernel with kmemleak, which reports only what is 5 s old and was lost in two scans.
check_for_leaks() {
	local kmemleak=/sys/kernel/debug/kmemleak

	[[ -e $kmemleak ]] || return 0
	sleep 5
	echo scan >"$kmemleak"
	echo scan >"$kmemleak"
	# gpiolib loses a pin's label whenever the test's GPIO controller is unloaded.
	! awk '/^unreferenced/ { n++ } { reports[n] = reports[n] $0 "\n" }
		END { for (i = 1; i <= n; i++) if (reports[i] !~ /desc_set_label/) print reports[i] }' \
		"$kmemleak" | grep .
}

# Puts the guest back as it booted, after a test that ended with status $1.
restore_guest() {
	if (($1 == 1 || $1 > 128)); then
		dmesg | tail -n 25
		grep -sv ' 0$' "$ssam_debug/counters" | xargs
	fi
	: >"$tracing/set_event"
	: >"$tracing/trace"
	# A test that was killed may have left a reply unread.
	while read -r -t 0 <&9; do read -r -t 1 _ <&9; done
	emu heal && unload_all && emu reset && dmesg -c >/dev/null
}
