#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Builds modules out of the tree: kbuild.sh KERNEL 'FOLDER...' [MAKE_ARGUMENT]...
#
# KERNEL is the release of an installed or cached kernel, or a guest kernel's
# name in kernel.sh. KDIR, if set, names the headers instead. The driver's modules
# go to build/<release>, or to OUT, and those of other folders to tests/ below it.
set -euo pipefail
# shellcheck source=../tests/vm/common.sh
. "$(dirname "$0")/../tests/vm/common.sh"

# Runs a command with the compiler and C library that came with the kernel, if any did.
with_kernels_tools() {
	local usr=${headers%/*}/usr

	if [[ $usr == "$cache"/* && -x $usr/bin/make ]]; then
		# shellcheck disable=SC2016 # the inner shell's arguments
		unshare --map-root-user --mount sh -c 'mount --bind "$0" /usr && exec "$@"' "$usr" "$@"
	else
		"$@"
	fi
}

release=$1
read -ra folders <<<"$2"
shift 2

if [[ $release =~ ^(6\.12|6\.1|debug|newer)$ ]]; then
	kernel=$("$top/tests/vm/kernel.sh" "$release")
	release=$(<"$kernel/release") headers=$kernel/headers
elif [[ -n ${KDIR:-} || -d /lib/modules/$release/build ]]; then
	headers=${KDIR:-/lib/modules/$release/build}
elif kernel=$(grep -lsxF "$release" "$cache"/kernel-*/release); then
	headers=${kernel%%/release*}/headers
else
	die "no headers for kernel $release: install linux-headers-$release, or set KDIR"
fi
out=${OUT:-$build/$release}

# Kbuild writes beside an external module's sources, so it gets links to them.
mkdir -p "$out"/{src,tests}
find "$out/src" -xtype l -delete
for folder in include "${folders[@]}"; do
	mkdir -p "$out/src/$folder"
	cp -rsn "$top/$folder/." "$out/src/$folder"
done
echo "obj-m := ${folders[*]/%//}" >"$out/src/Kbuild"

printf '  %-7s %s\n' MODULES "${out#"$top"/}"
with_kernels_tools make -s -C "$headers" M="$out/src" "$@" modules

rm -f "$out"/*.ko "$out"/tests/*.ko
sed "s|^[^/]|$out/src/&|" "$out/src/modules.order" | while read -r module; do
	[[ $module == "$out"/src/driver/* ]] && to=$out || to=$out/tests
	cp "${module%.*}.ko" "$to"
done
