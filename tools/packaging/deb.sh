#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# For make deb: builds the packages from a copy of the tree, with debian/ at its top.
set -euo pipefail
umask 022
cd "$(dirname "$0")/../.."

out=$SSAM_BUILD/deb
source=$out/ssam-$SSAM_VERSION

# Whoever builds the packages maintains them.
name=${DEBFULLNAME:-$(git config user.name || true)}
email=${DEBEMAIL:-$(git config user.email || true)}
if [[ -z $name || -z $email ]]; then
	echo "make deb: the packages need a maintainer; set user.name and user.email" \
		"with git config, or DEBFULLNAME and DEBEMAIL" >&2
	exit 1
fi
maintainer="$name <$email>"
date=$(git log -1 --format=%cD 2>/dev/null || date -R)

rm -rf "$out"
mkdir -p "$source"
cp -r Makefile Documentation bpf driver include tests tools tools/packaging/debian "$source"
cd "$source"

control=$(<debian/control)
echo "${control/@MAINTAINER@/"$maintainer"}" >debian/control
cat >debian/changelog <<-EOF
	ssam ($SSAM_VERSION) unstable; urgency=medium

	  * Built from the source tree by make deb.

	 -- $maintainer  $date
EOF

# The outer make's variables, such as PREFIX, are not for the packages.
unset MAKEFLAGS MAKELEVEL
dpkg-buildpackage --build=binary --no-sign >"$out/build.log" 2>&1 || {
	tail -n 40 "$out/build.log" >&2
	exit 1
}
rm -r "$source"
ls "$out"/*.deb
