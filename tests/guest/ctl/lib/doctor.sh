# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154

# shellcheck source=common.sh
. "$top/tests/guest/ctl/lib/common.sh"

# finds LINK PATTERN [COMMAND...]: the first missing link, with its detail and remedy.
finds() {
	local link=$1 pattern=$2

	shift 2
	(($#)) || set -- ssam-ctl doctor
	assert_status 1 "$@"
	assert_match "$stdout" $'\nmissing +'"$link +"$'[^\n]*\n +remedy .*'"first missing link: $link\$"
	assert_match "$stdout" "$pattern"
}

is_healthy() {
	ssam-ctl doctor >/dev/null
}

# Runs the doctor where nothing is under $1.
doctor_without() {
	unshare -m sh -c "mount -t tmpfs none $1 && ssam-ctl doctor"
}

# A stand-in for Debian's, which would need half a system: it lists a plain cpio archive.
install_lsinitramfs() {
	# shellcheck disable=SC2016 # for the new script to expand
	printf '#!/bin/sh\ncpio -t <"$1"\n' >lsinitramfs
	chmod +x lsinitramfs
	PATH=$PWD:$PATH
}

# make_image FILE MODULE...
make_image() {
	local file=$1 module

	shift
	mkdir -p modules
	for module; do
		: >"modules/$module.ko.xz"
		echo "modules/$module.ko.xz"
	done | cpio -o -H newc >"$file"
}
