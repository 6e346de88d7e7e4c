# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash

# bootstrap FOLDER [MMDEBSTRAP_OPTION]...: the smallest Debian 12 that has apt, from the archives
# that this machine uses. What runs in it cannot load anything into this machine's kernel.
bootstrap() {
	local sources

	# shellcheck disable=SC2016 # a format of apt's
	sources=$(apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' | sort -u)
	[[ -n $sources ]] || die "apt knows no Debian archive; run apt-get update on Debian 12"

	with_low_descriptors_free unshare --mount setpriv --bounding-set -sys_module \
		mmdebstrap --quiet --variant=apt "${@:2}" bookworm "$1" - <<<"$sources"
}
