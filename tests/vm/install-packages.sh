#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Installs what is missing from the named lists in tests/packages.
set -euo pipefail
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

mapfile -t wanted < <(for list; do read_list "$top/tests/packages/$list.txt"; done | sort -u)

if ! grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release; then
	note "this is not Debian 12, so nothing is installed. Needed, by Debian's names: ${wanted[*]}"
	exit 0
fi

mapfile -t missing < <(comm -23 <(printf '%s\n' "${wanted[@]}") \
	<(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p' | sort -u))
((${#missing[@]})) || exit 0

note "installing ${missing[*]}"
as_root apt-get update -qq || note "some package lists could not be refreshed"
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
	-o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
