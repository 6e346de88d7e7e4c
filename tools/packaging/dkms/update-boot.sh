#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# update-boot.sh RELEASE: DKMS runs this after it has added our core to that
# kernel or taken it away. DKMS itself leaves the old module in the initramfs.
set -eu
release=$1
here=$(dirname "$0")
rule=/etc/modprobe.d/ssam-core.conf
hook=/etc/initramfs-tools/hooks/ssam-core

installed_for_any_kernel() {
	find /lib/modules/*/updates /lib/modules/*/extra -name 'surface_aggregator.ko*' 2>/dev/null |
		grep -q .
}

rebuild_initramfs() {
	if command -v update-initramfs >/dev/null; then
		update-initramfs -u -k "$release"
	elif command -v dracut >/dev/null; then
		dracut --force "$1" "$release"
	else
		return 1
	fi
}

if installed_for_any_kernel; then
	install -D -m 644 "$here/modprobe.conf" "$rule"
	[ ! -d "${hook%/*}" ] || install -m 755 "$here/initramfs-hook.sh" "$hook"
else
	rm -f "$rule" "$hook"
fi

# DKMS gets to this only after we return, and the initramfs is made from the index.
depmod "$release"

# A kernel that is just being installed has no image yet, and gets one after DKMS has run.
for image in "/boot/initrd.img-$release" "/boot/initramfs-$release.img" "/boot/initrd-$release"; do
	[ ! -e "$image" ] || rebuild_initramfs "$image" ||
		echo "ssam-core: $image still holds the previous core; rebuild it before you reboot" >&2
done
