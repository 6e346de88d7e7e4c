#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Lays out the guest's files: initramfs.sh ROOT KERNEL_FOLDER [PROGRAM | /PATH]...
#
# The guest lives in its initramfs, which needs no driver and survives suspend.
# The checkout's parts are under /ssam, and the captures, if any, at /ssam/captures.
set -euo pipefail
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

root=$1 kernel=$2
shift 2
release=$(<"$kernel/release")
modules=$root/lib/modules/$release

add_programs() {
	local name path paths=()

	for name; do
		if [[ $name == /* ]]; then
			cp -rL --parents "$name" "$root"
		else
			path=$(type -P "$name") || die "the guest needs $name, which is not installed"
			cp --remove-destination "$path" "$root/bin/$name"
			paths+=("$path")
		fi
	done
	# ldd fails on scripts and static programs, which need nothing.
	{ ldd "${paths[@]}" "$root"/ssam/build/bin/* "$root"/ssam/build/tests/* 2>/dev/null || true; } |
		awk '/^\t/ { for (i = 1; i <= NF; i++) if ($i ~ /^\//) print $i }' | sort -u |
		xargs cp -L --parents -t "$root"
}


add_modules() {
	local path

	mkdir -p "$modules"/{kernel,updates}
	cp "$kernel/lib/modules/$release"/modules.{builtin,builtin.modinfo,order} "$modules"
	# --show-depends only reads the index; nothing is loaded here.
	for path in $(read_list "$top/tests/vm/modules.txt" |
		xargs modprobe -C /dev/null -d "$kernel" -S "$release" -qa --show-depends |
		awk '$1 == "insmod" { print $2 }' | sort -u); do
		xz -dcf "$path" >"$modules/kernel/$(basename "$path" .xz)"
	done
	find "$build/$release" -name src -prune -o -name '*.ko' -exec cp -t "$modules/updates" {} +
	[[ -z ${SSAM_EXTRA_MODULES:-} ]] || cp "$SSAM_EXTRA_MODULES/$release"/*.ko "$modules/updates"
	strip --strip-debug "$modules"/updates/*.ko
	depmod -b "$root" "$release"
}

add_checkout() {
	mkdir -p "$root"/ssam/build
	cp -r "$build"/{bin,tests} "$root/ssam/build"
	cp -r "$top"/{Documentation,bpf,tests} "$root/ssam"
	[[ ! -d $captures ]] || cp -rL --no-preserve=mode "$captures" "$root/ssam/captures"
	cp "$top/tests/vm/guest/init" "$root"
}

mkdir -p "$root"/{dev,etc,proc,root,run,sys,tmp,usr/{bin,lib,lib64}}
ln -s usr/{bin,lib,lib64} "$root"
ln -s bin "$root/sbin"
ln -s bin "$root/usr/sbin"
printf '%s\n' root:x:0:0::/root:/bin/bash nobody:x:65534:65534::/:/bin/sh >"$root/etc/passwd"

add_checkout
add_programs bash busybox jq modprobe insmod rmmod modinfo /lib/terminfo /usr/lib/locale/C.utf8 "$@"

add_modules
