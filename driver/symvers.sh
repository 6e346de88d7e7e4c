#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Gives our exports the CRCs that the kernel's own core has: symvers.sh adopt|check SYMVERS CMD_FILE...
#
# modpost takes an export's CRC from a line "#SYMVER name crc" in the object's
# .cmd file. Exports that mainline lacks keep the CRC that was computed for them.
set -eu

action=$1 symvers=$2
shift 2

# shellcheck disable=SC2016 # awk's fields
kernel_crcs='FILENAME == ARGV[1] { if ($3 ~ /\/surface_aggregator$/) crc[$2] = $1; next }'

case $action in
adopt)
	grep -q '^#SYMVER' "$1" || exit 0
	awk "$kernel_crcs"'
		$1 == "#SYMVER" && $2 in crc { $3 = crc[$2] }
		{ print }' "$symvers" "$1" >"$1.adopted"
	mv "$1.adopted" "$1"
	;;
check)
	awk "$kernel_crcs"'
		$1 == "#SYMVER" && $2 in crc && $3 == crc[$2] { delete crc[$2] }
		END {
			for (name in crc)
				missing = missing " " name
			if (!missing)
				exit 0
			print "error: the client drivers of this kernel would refuse our core, which"
			print "does not export these with the CRCs in " ARGV[1] ":" missing
			exit 1
		}' "$symvers" "$@" >&2
	;;
esac
