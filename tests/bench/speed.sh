#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# "make bench": mainline's core and ours in turn, ROUNDS times.
# shellcheck source=common.sh
. /ssam/tests/bench/common.sh

requests=1500
events=400 # as many as ssam_bench_events waits for

# sample COLUMN MEASURE VALUE [DIVISOR]
sample() {
	printf '%s\t%s\t%s\t%s\n' "$1" "$2" "$3" "${4:-1}" >>samples
}

switches() {
	local name value

	while read -r name value _; do
		[[ $name != ctxt ]] || echo "$value"
	done </proc/stat
}

measure_clean_link() {
	local callers

	for callers in 1 3 16; do
		load -T "$callers" -n "$requests"
		sample "$1" "Requests/s, $callers calling" "$(reported requests_per_s)"
		sample "$1" "p99 in ms, $callers calling" "$(reported p99_us)" 1000
		((callers > 1)) || sample "$1" "Switches per request" "$(reported context_switches)" "$requests"
	done
}

# Unsequenced and at a touchpad's rate.
measure_events() {
	local before median

	modprobe ssam_bench_events
	emu stream "$events" size=12 interval=7ms
	before=$(switches)
	read -r median </sys/module/ssam_bench_events/parameters/median_ns
	sample "$1" "Switches per event" $(($(switches) - before)) "$events"
	sample "$1" "Last byte to handler, us" "$median" 1000
	rmmod ssam_bench_events
}

measure_losses() {
	load -n 50
	emu fault drop host request
	load -n 1
	sample "$1" "One request lost, ms" "$(reported max_us)" 1000

	emu seed "$round"
	emu fault drop host any 1%
	echo-load -n 1000 >report || true
	sample "$1" "Requests/s, 1% of ours lost" "$(reported requests_per_s)"
	emu heal
}

measure_long_queues() {
	local callers

	for callers in 100 1000; do
		load -T "$callers" -n 4000
		sample "$1" "us per request, $callers queued" 1000000 "$(reported requests_per_s)"
	done
}

# From the end of a request, for longer than any of its timers.
measure_idleness() {
	load -n 1
	printf '%s\n' timer_expire_entry workqueue_execute_start sched_wakeup >"$tracing/set_event"
	sleep 11
	: >"$tracing/set_event"
	sample "$1" "Wake-ups in 11 s idle" "$(grep -cE 'ssh_|ssam' "$tracing/trace" || true)"
}

# measure_observer TOOL ARGUMENT...: between two runs without it, since the machine's speed drifts.
measure_observer() {
	local without

	load -n "$requests"
	without=$(reported requests_per_s)
	"$@" >observed 2>said &
	wait_for test -s said
	load -n "$requests"
	sample ours "Requests/s with $1" "$(reported requests_per_s)"
	kill -INT $!
	wait $!
	sample ours "Records lost by $1" "$(jq -s 'map(.lost // .records // 0) | add' observed)"
	load -n "$requests"
	sample alone "Requests/s with $1" $((without + $(reported requests_per_s))) 2
}

measure_floor() {
	local before start

	restore_guest 0
	modprobe ssam_bench_floor
	await_path "$hub/run"
	before=$(switches) start=$(now_ms)
	echo "$requests" >"$hub/run"
	sample floor "Requests/s, 1 calling" $((requests * 1000)) $(($(now_ms) - start))
	sample floor "Switches per request" $(($(switches) - before)) "$requests"
}

for ((round = 1; round <= ${ROUNDS:-5}; round++)); do
	echo "round $round"
	# Each goes first in every other round.
	for core in $( ((round % 2)) && echo mainline ours || echo ours mainline); do
		use_core "$core"
		measure_clean_link "$core"
		measure_events "$core"
		measure_losses "$core"
		measure_long_queues "$core"
		measure_idleness "$core"
		[[ $core == ours ]] || continue
		measure_observer ssam-top -j
		measure_observer ssam-trace -j
	done
	measure_floor
done

echo
echo "Linux $(uname -r) under emulation; median (lowest-highest) of $((round - 1)) rounds"
echo
awk -F '\t' -f /ssam/tests/bench/table.awk samples
