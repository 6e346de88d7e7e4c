#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Runs in the initramfs, before any module of the root file system can be loaded:
# would a passphrase prompt have a keyboard?
[ "${1:-}" != prereqs ] || exit 0

# Only a boot that asks for it waits.
grep -qw await_keyboard /proc/cmdline || exit 0
for _ in $(seq 120); do
	# The Surface bus is number 0x19, BUS_HOST.
	grep -qs '^0019$' /sys/bus/hid/devices/*/input/*/id/bustype && exec touch /run/keyboard
	sleep 1
done
