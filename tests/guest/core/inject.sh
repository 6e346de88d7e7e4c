# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Faults on the host's side: mainline's injection points, and memory that runs out.
# kernels: debug
# timeout: 300

# shellcheck source=../lib/core.sh
. "$top/tests/guest/lib/core.sh"

set_up() {
	load_stack mainline_timing=1
}

# inject FUNCTION [ERRNO]: for its next call.
inject() {
	local control=/sys/kernel/debug/fail_function

	echo >"$control/inject"
	echo 0 >"$control/verbose"
	echo 100 >"$control/probability"
	echo "$1" >"$control/inject"
	[[ -z ${2:-} ]] || printf %#x "-$2" >"$control/$1/retval"
	echo 1 >"$control/times"
}

test_requests_survive_what_the_protocol_can_mend() {
	local point

	trace_on ssam_ei_tx_drop_{ack,nak,dsq}_packet ssam_ei_rx_corrupt_{syn,data}
	for point in drop_ack_packet drop_dsq_packet corrupt_rx_syn corrupt_rx_data; do
		inject "ssh_ptl_should_$point"
		load -n 2
	done
	inject ssh_ptl_should_drop_nak_packet
	emu fault corrupt ec answer part=payload
	load -n 2
	echo >/sys/kernel/debug/fail_function/inject

	assert_eq "$(grep -o 'ssam_ei_[a-z_]*' "$tracing/trace" | cut -c 9- | xargs)" \
		"tx_drop_ack_packet tx_drop_dsq_packet rx_corrupt_syn rx_corrupt_data tx_drop_nak_packet"
	assert_ec ran_1f:01=10 run_twice=0
}

test_the_other_points_fail_one_request_each() {
	local case

	for case in 'ssh_ptl_should_fail_write 5=EIO' ssh_ptl_should_corrupt_tx_data=ETIMEDOUT \
		ssh_rtl_should_drop_response=ETIMEDOUT; do
		# shellcheck disable=SC2086 # a function and its errno
		inject ${case%=*}
		assert_status 1 echo-load -n 3
		assert_match "$stdout" "ok 2.failed 1.*${case#*=}"
	done
	echo >/sys/kernel/debug/fail_function/inject
}

# with_allocation_failing N FILE TEXT: writes, and returns false if there was no Nth allocation.
with_allocation_failing() {
	local left

	exec {target}>"$2" {nth}<>"/proc/$BASHPID/fail-nth"
	echo "$1" >&"$nth"
	echo "$3" 2>&- 1>&"$target" || true
	read -r left <"/proc/$BASHPID/fail-nth" || left=1
	echo 0 >&"$nth" || echo 0 >&"$nth"
	exec {target}>&- {nth}>&-
	((left == 0))
}

# fail_each_allocation FILE TEXT UNDO
fail_each_allocation() {
	local n

	echo 0 >/sys/kernel/debug/failslab/verbose
	echo N >/sys/kernel/debug/failslab/ignore-gfp-wait
	for ((n = 1; n < 2000; n++)); do
		with_allocation_failing "$n" "$1" "$2" || break
		"$3"
	done
	assert_between "$n" 10 1999 "allocations"
}

unbind_if_bound() {
	[[ ! -e $hub/driver ]] || unbind_hub
	# Forgets the host's SEQ, which the next probe's first frame could repeat.
	emu restart
	dmesg -c >>log
}

test_probe_unwinds_from_every_allocation_that_fails() {
	rmmod surface_aggregator_cdev
	unbind_hub
	# The tty layer warns on its own error path under serdev.
	echo 0 >/proc/sys/kernel/panic_on_warn
	fail_each_allocation "$hub_driver/bind" serial0-0 unbind_if_bound
	echo 1 >/proc/sys/kernel/panic_on_warn
	unbind_if_bound
	grep -q 'cannot allocate the controller' log
	not grep -v release_tty < <(grep -E 'WARNING|BUG' log)

	bind_hub
	load_battery
}

delete_sensor() {
	echo 01:03:01:02:80 2>/dev/null >"$hub/sam/delete_device" || true
}

test_adding_a_device_unwinds_from_every_allocation_that_fails() {
	fail_each_allocation "$hub/sam/new_device" 01:03:01:02:80 delete_sensor
	delete_sensor
	assert_eq "$(ls "$ssam_bus/devices")" ""
}

unbind_sensor() {
	echo 01:03:01:02:80 2>/dev/null >"$ssam_bus/drivers/ssam_example/unbind" || true
	assert_eq "$(<"$ssam_debug/sources")" ""
}

test_notifiers_and_async_requests_unwind_from_every_allocation_that_fails() {
	modprobe ssam_example
	echo 01:03:01:02:80 >"$hub/sam/new_device"
	await_path "$ssam_bus/devices/01:03:01:02:80/millidegrees"
	unbind_sensor
	fail_each_allocation "$ssam_bus/drivers/ssam_example/bind" 01:03:01:02:80 unbind_sensor
}
