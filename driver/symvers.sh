#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Makes our exports stand in for those of the kernel's own core:
#
#   symvers.sh adopt SYMVERS CMD_FILE       gives them its CRCs
#   symvers.sh check SYMVERS CMD_FILE...    fails unless they have its CRCs
#   symvers.sh cover SYMVERS                fails unless nm's list, on stdin, has all its names
#
# modpost takes an export's CRC from a line "#SYMVER name crc" in the object's
# .cmd file. Exports that mainline lacks keep the CRC that was computed for them.
set -eu

action=$1 symvers=$2
shift 2

# shellcheck disable=SC2016 # awk's fields
kernel_crcs='FILENAME == ARGV[1] { if ($3 ~ /\/surface_aggregator$/) crc[$2] = $1; next }'
refuse_the_rest='END {
	for (name in crc)
		missing = missing " " name
	if (!missing)
		exit 0
	print "error: the client drivers of this kernel would refuse our core, which"
	print "does not " what " in " ARGV[1] ":" missing
	exit 1
}'

case $action in
adopt)
	grep -q '^#SYMVER' "$1" || exit 0
	awk "$kernel_crcs"'
		$1 == "#SYMVER" && $2 in crc { $3 = crc[$2] }
		{ print }' "$symvers" "$1" >"$1.adopted"
	mv "$1.adopted" "$1"
	;;
check)
	awk -v what="export these with the CRCs" "$kernel_crcs"'
		$1 == "#SYMVER" && $2 in crc && $3 == crc[$2] { delete crc[$2] }
		'"$refuse_the_rest" "$symvers" "$@" >&2
	;;
cover)
	# An export's label has the first prefix in 6.1 and the second in 6.12.
	awk -v what="export these, which are" "$kernel_crcs"'
		sub(/^__(ksymtab|export_symbol)_/, "", $NF) { delete crc[$NF] }
		'"$refuse_the_rest" "$symvers" - >&2
	;;
esac
