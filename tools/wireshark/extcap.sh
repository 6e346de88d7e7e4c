#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Lets Wireshark list the live link as an interface, through its extcap protocol.
set -euo pipefail

action='' fifo='' arguments=()
while (($#)); do
	[[ $1 != --*=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
	case $1 in
	--extcap-interfaces | --extcap-dlts | --extcap-config | --capture) action=$1 ;;
	--fifo) fifo=${2:-} && shift ;;
	--extcap-capture-filter) arguments+=(${2:+--filter "$2"}) && shift ;;
	--reveal) arguments+=(--reveal) ;;
	esac
	shift || break
done

capture() {
	local tracer

	# First, or Wireshark would wait for ever to hear of a failure.
	exec >"${fifo:?--capture needs --fifo}"
	tracer=$(type -P ssam-trace) || { echo "ssam-trace is not on the PATH" >&2 && exit 1; }
	# Wireshark shows anything on stderr as an error, so it is passed on only after one.
	# The tracer ends when the FIFO is closed, which works even if it runs as root.
	if ((EUID != 0)) && type -P pkexec >/dev/null; then set -- pkexec; fi
	exec 3>&1
	messages=$("$@" "$tracer" --write - "${arguments[@]}" 2>&1 >&3) || {
		echo "$messages" >&2
		exit 1
	}
}

case $action in
--extcap-interfaces)
	echo 'extcap {version=1.0}'
	echo 'interface {value=ssam}{display=Surface System Aggregator Module}'
	;;
--extcap-dlts)
	echo 'dlt {number=147}{name=USER0}{display=SSAM}'
	;;
--extcap-config)
	echo 'arg {number=0}{call=--reveal}{display=Keep keystrokes and serial numbers}{type=boolflag}{save=false}'
	;;
--capture)
	capture
	;;
'')
	# Wireshark also calls with only a capture filter, to have it checked; the tracer does that.
	((${#arguments[@]})) && exit 0
	echo "This is for Wireshark's extcap folder; see ssam-trace(1)." >&2
	exit 2
	;;
esac
