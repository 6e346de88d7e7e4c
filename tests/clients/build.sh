#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Prints the cache folder of the client drivers that Debian's 6.12 leaves out,
# after compiling them, unmodified, from its source package if need be.
set -euo pipefail
# shellcheck source=../vm/common.sh
. "$(dirname "$0")/../vm/common.sh"

sources=(
	drivers/hwmon/surface_fan.c
	drivers/hwmon/surface_temp.c
	drivers/platform/surface/surface_aggregator_hub.c
	drivers/platform/surface/surface_aggregator_tabletsw.c
)

kernel=$("$top/tests/vm/kernel.sh" 6.12)
folder=$cache/clients-$(<"$kernel/release")
exec 9>"$folder.lock"
flock 9
if [[ ! -e $folder/complete ]]; then
	archive=$("$top/tests/vm/kernel.sh" source)/linux.tar.xz
	note "filling $folder"
	rm -rf "$folder"
	mkdir "$folder"
	cd "$folder"
	tar -xf "$archive" --transform 's|.*/||' --wildcards "${sources[@]/#/*/}"
	printf 'obj-m += %s\n' *.c | sed 's/c$/o/' >Kbuild
	make -s -C "$kernel/headers" M="$folder" modules >&2
	touch complete
fi
echo "$folder"
