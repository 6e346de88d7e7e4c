# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# What the host's scripts share.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$top/build
captures=${SSAM_CAPTURES:-$top/../shared/captures}
cache=${SSAM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ssam}
PATH=$PATH:/usr/sbin:/sbin

note() {
	echo "${0##*/}: $*" >&2
}

die() {
	note "$@"
	exit 1
}

# The words of list files, without their comments.
read_list() {
	sed 's/#.*//' "$@" | xargs -r -n 1
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "not root, and there is no sudo; as root, run: $*"
	fi
}
