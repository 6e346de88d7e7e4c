# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# The clients that Debian does not build, on a Surface Pro 9: "make test-clients".
# kernels: 6.12
# model: pro9
# needs: SSAM_EXTRA_MODULES

# shellcheck source=lib/clients.sh
. "$top/tests/guest/clients/lib/clients.sh"

cover_devices="$ssam_bus/devices/01:15:02:*"

set_up() {
	load_core
	modprobe -a evdev hid_generic surface_aggregator_registry
}

test_temperatures_show_in_hwmon() {
	modprobe surface_temp
	wait_for find_named '/sys/class/hwmon/*/name' surface_thermal
	assert_eq "$(<"$found/temp11_label")" I_RTS11
	emu set temperature.2 71
	assert_eq "$(<"$found/temp2_input")" 71000
	assert_clean_link
}

test_the_fan_follows_the_platform_profile() {
	local calm

	modprobe -a surface_fan surface_platform_profile
	wait_for find_named '/sys/class/hwmon/*/name' surface_fan
	await_path /sys/firmware/acpi/platform_profile
	calm=$(<"$found/fan1_input")
	assert_eq "$calm" "$(emu get fan.speed)"

	echo performance >/sys/firmware/acpi/platform_profile
	assert_between "$(<"$found/fan1_input")" $((calm + 1)) 10000 rpm
	assert_eq "$(emu get fan.profile)" 4
	assert_clean_link
}

test_the_tablet_switch_follows_the_posture() {
	local state=$ssam_bus/devices/01:26:01:00:01/state

	modprobe surface_aggregator_tabletsw
	listen_to '*Tablet Mode Switch' switch
	wait_for holds laptop "$state"
	emu set posture folded-back
	wait_for holds_lines switch ready 'sw 1 1'
	assert_eq "$(<"$state")" folded-back
	emu set posture laptop
	wait_for holds_lines switch ready 'sw 1 1' 'sw 1 0'
	emu set cover 0
	wait_for holds disconnected "$state"
	assert_clean_link
}

cover_is_ready() {
	[[ $(emu sources | grep -c registry_tid=2) == 4 ]]
}

test_the_cover_is_pulled_off_and_put_back() {
	modprobe -a surface_aggregator_hub surface_hid
	wait_for cover_is_ready
	assert_typing_arrives

	emu zero
	emu set cover 0
	wait_for grep -qx gone keys
	wait_for not compgen -G "$cover_devices" >/dev/null
	assert_eq "$(emu journal | grep -c tid=2 || true)" 0 'requests to a cover that has gone'

	emu set cover 1
	wait_for cover_is_ready
	assert_typing_arrives
	assert_clean_link
}
