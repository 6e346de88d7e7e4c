#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints the cache folder of a guest kernel, after filling it if need be.
#
#   kernel.sh 6.12 | 6.1    Debian's kernel, unpacked and never installed
#   kernel.sh newer         the newest in Debian 13's backports, unpacked with its compiler
#   kernel.sh debug         Debian's 6.12 source, built with debug.config
#   kernel.sh source-6.12   the archive of that source, as linux.tar.xz; or source-6.1
#
# A kernel's folder holds vmlinuz, release, headers and lib/modules/<release>.
set -euo pipefail
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# The first dependency of package $1 that matches $2.
dependency() {
	apt-cache depends "$1" 2>/dev/null | awk -v pattern="$2" \
		'$1 ~ /Depends:/ && $2 ~ pattern && !found++ { print $2 } END { exit !found }'
}

unpack() {
	local deb

	apt-get download -qq -o APT::Sandbox::User=root "$@" || return
	for deb in *.deb; do
		dpkg-deb -x "$deb" . || return
		rm "$deb"
	done
}

unpack_distribution() {
	local image headers common kbuild

	image=$(dependency "$1" ^linux-image-) &&
		headers=${image/image/headers} &&
		common=$(dependency "$headers" -common$) &&
		kbuild=$(dependency "$headers" ^linux-kbuild-) &&
		unpack "$image" "$headers" "$common" "$kbuild" &&
		echo "${image#linux-image-}" >release
}

# The archive drops old kernels, so a failure usually means stale package lists.
with_fresh_lists() {
	command -v apt-get >/dev/null ||
		die "Debian 12's apt is needed to fetch a guest kernel; or copy a filled $cache here"
	"$@" && return
	as_root apt-get update -qq >&2 || true
	"$@" || die "apt cannot fetch ${*: -1}; it comes from Debian 12 and its security updates"
}

link_unpacked() {
	local release

	release=$(<release)
	# Newer packages leave it to their installation to copy the image to /boot.
	ln -s "$(find boot "lib/modules/$release" -maxdepth 1 -name 'vmlinuz*' -print -quit)" vmlinuz
	ln -s "usr/src/linux-headers-$release" headers
	sed -i "s|/usr/src|$PWD&|" headers/Makefile
	depmod -b . "$release"
}

fill_distribution() {
	with_fresh_lists unpack_distribution "$1"
	link_unpacked
}

# Its build needs Debian 13's compiler and C library, so those are unpacked beside it.
fill_newer() {
	local archive

	# shellcheck disable=SC2016 # a format of apt's
	archive=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sort -u | head -n 1)
	[[ -n $archive ]] || die "apt knows no Debian archive; run apt-get update on Debian 12"

	# Naming the small initramfs tool keeps apt from choosing a large one.
	with_low_descriptors_free mmdebstrap --quiet --mode=chrootless --variant=extract \
		--include='?essential' --include='binutils make mawk tiny-initramfs' \
		--include=linux-{image,headers}-amd64/trixie-backports \
		trixie "$PWD" "deb $archive trixie"{,-backports}" main" ||
		die "mmdebstrap cannot fetch the kernel of trixie-backports"
	ln -s mawk usr/bin/awk
	basename lib/modules/* >release
	link_unpacked
}

fill_source() {
	with_fresh_lists unpack "$1"
	mv "usr/src/$1.tar.xz" linux.tar.xz
	rm -r usr
}

fill_debug() {
	local config=$top/tests/vm/debug.config unmet

	note "building the debug kernel: a quarter of an hour on two cores, once; see $PWD/build.log"
	mkdir headers
	tar -xf "$source/linux.tar.xz" -C headers --strip-components=1
	unset MAKEFLAGS
	make -sC headers KCONFIG_ALLCONFIG="$config" allnoconfig
	unmet=$(grep ^CONFIG "$config" | grep -vxFf headers/.config) &&
		die "the debug kernel's configuration did not take: $unmet"
	make -C headers -j"$(nproc)" bzImage modules >build.log 2>&1 || die "$(tail -n 30 build.log)"
	make -sC headers INSTALL_MOD_PATH="$PWD" modules_install
	cp headers/include/config/kernel.release release
	ln -s headers/arch/x86/boot/bzImage vmlinuz
}

name=${1:-}
case $name in
6.12) fill=(fill_distribution linux-image-6.12-amd64) ;;
6.1) fill=(fill_distribution linux-image-amd64) ;;
newer) fill=(fill_newer) ;;
source-6.12 | source-6.1) fill=(fill_source "linux-$name") ;;
debug)
	fill=(fill_debug)
	source=$("$top/tests/vm/kernel.sh" source-6.12)
	name+=-$(grep ^CONFIG "$top/tests/vm/debug.config" | sha256sum | cut -c -8)
	;;
*) die "unknown kernel '$name'; there are 6.12, 6.1, debug and newer" ;;
esac

folder=$cache/kernel-$name
if [[ ! -e $folder/complete ]]; then
	mkdir -p "$cache"
	exec 9>"$folder.lock"
	flock 9
fi
if [[ ! -e $folder/complete ]]; then
	note "filling $folder"
	rm -rf "$folder"
	mkdir "$folder"
	cd "$folder"
	"${fill[@]}" >&2
	touch complete
fi
echo "$folder"
