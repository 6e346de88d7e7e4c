# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# A throw-away Debian: the test's folder "changes", laid over the cached base.

# In a mount namespace that ends with the command, so that no mount outlives it.
with_root_mounted() {
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount sh -ec '
		mkdir -p changes scratch root
		mount -t overlay system -o "lowerdir=$0,upperdir=changes,workdir=scratch" root
		exec "$@"' "$SSAM_BASE" "$@"
}

# inside SCRIPT: runs it in that system, which cannot load anything into this machine's kernel.
inside() {
	with_root_mounted setpriv --bounding-set -sys_module,-sys_boot \
		chroot root /usr/bin/env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin \
		bash -eo pipefail -c "busybox mount -t proc proc /proc; $1"
}

# release 6.12|6.1
release() {
	basename "$SSAM_BASE/usr/lib/modules/$1".*
}

# What the guest needs where a Surface has hardware: a root file system and a wake pin.
prepare_for_boot() {
	local series release

	mkdir -p changes/{etc/initramfs-tools/scripts/init-bottom,usr/lib/modules}
	printf '%s\n' virtio_pci 9pnet_virtio 9p ssam_test_gpio >changes/etc/initramfs-tools/modules
	install "$top/tests/install/lib/at-prompt.sh" changes/etc/initramfs-tools/scripts/init-bottom
	install "$top/tests/install/lib/report.sh" changes/report
	for series in 6.12 6.1; do
		release=$(release $series)
		mkdir -p "changes/usr/src/gpio-$release"
		cp "$top/tests/modules/ssam_test_gpio.c" "changes/usr/src/gpio-$release"
		inside "cd /usr/src/gpio-$release
			echo 'obj-m := ssam_test_gpio.o' >Kbuild
			make -sC /lib/modules/$release/build M=\$PWD modules
			cp ssam_test_gpio.ko /lib/modules/$release/kernel
			depmod $release
			update-initramfs -u -k $release"
	done
}

# boot 6.12|6.1 [KERNEL_ARGUMENT]...: through the system's own initramfs, into report.sh.
boot() {
	local release emulator

	release=$(release "$1")
	shift
	"$top/tests/vm/acpi.sh" laptop3 "$PWD"
	rm -f uart report
	ssam-emu --model laptop3 --socket uart &
	emulator=$!
	wait_for test -S uart

	with_root_mounted timeout --foreground 600 qemu-system-x86_64 -nodefaults -display none \
		-no-reboot -M pc -accel tcg -smp 2 -m 1G -acpitable file=surface.aml \
		-kernel "root/boot/vmlinuz-$release" -initrd "root/boot/initrd.img-$release" \
		-append "console=ttyS0 8250.nr_uarts=8 no_timer_check oops=panic panic=-1 \
			root=system rootfstype=9p rootflags=trans=virtio init=/report $*" \
		-virtfs local,path=root,mount_tag=system,security_model=none,readonly=on,multidevs=remap \
		-serial file:console -serial file:report \
		-chardev socket,id=uart,path=uart -device pci-serial,addr=4,chardev=uart
	kill "$emulator"
	wait "$emulator" || true

	cat report
	grep -q '^end' report || fail "the system did not report: $(tail -n 40 console)"
}

# What the last boot reported under that name.
reported() {
	sed -n "s/\r//; s/^$1 //p" report
}
