#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints the cache folder of the client drivers that Debian leaves out, with a folder
# for each release, after compiling them, unmodified, from its source packages if need be.
set -euo pipefail
# shellcheck source=../vm/common.sh
. "$(dirname "$0")/../vm/common.sh"

# compile SERIES SOURCE...
compile() {
	local kernel folder archive sources=("${@:2}")

	kernel=$("$top/tests/vm/kernel.sh" "$1")
	folder=$cache/clients/$(<"$kernel/release")
	[[ ! -e $folder/complete ]] || return 0

	archive=$("$top/tests/vm/kernel.sh" "source-$1")/linux.tar.xz
	note "filling $folder"
	rm -rf "$folder"
	mkdir -p "$folder"
	cd "$folder"
	tar -xf "$archive" --transform 's|.*/||' --wildcards "${sources[@]/#/*/}"
	printf 'obj-m += %s\n' *.c | sed 's/c$/o/' >Kbuild
	make -s -C "$kernel/headers" M="$folder" modules >&2
	touch complete
}

in_both=(drivers/platform/surface/surface_aggregator_{hub,tabletsw}.c)

mkdir -p "$cache"
exec 9>"$cache/clients.lock"
flock 9
compile 6.12 "${in_both[@]}" drivers/hwmon/surface_{fan,temp}.c
compile 6.1 "${in_both[@]}"
echo "$cache/clients"
