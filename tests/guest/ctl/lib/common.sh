# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154

# on_both_cores FUNCTION: runs it on a fresh EC with $core set to ours, then to mainline.
on_both_cores() {
	for core in ours mainline; do
		echo "on $core:"
		if [[ $core == ours ]]; then load_core; else load_mainline_core; fi
		load_cdev
		emu zero
		"$1"
		[[ $core == mainline ]] || { emu heal && unload_all && emu reset; }
	done
}

# assert_received 'TC:CID TID.IID DATA'...: all that the EC ran since the last call, in order.
assert_received() {
	local command tid iid data ran=()

	emu journal >.journal
	emu journal clear
	while read -r command tid iid _ data; do
		data=${data#data=}
		ran+=("$command ${tid#tid=}.${iid#iid=}${data:+ $data}")
	done <.journal
	assert_eq "$(printf '%s, ' "${ran[@]}")" "$(printf '%s, ' "$@")" 'what the EC ran'
}

# assert_json FILTER EXPECTED: of all objects in $stdout, as an array.
assert_json() {
	assert_eq "$(jq -cs "$1" <<<"$stdout")" "$2" "$1"
}

# answer_prompt REPLY COMMAND: runs it on a terminal, and leaves the screen in $screen.
answer_prompt() {
	: >screen
	status=0
	# shellcheck disable=SC2094 # the reply waits for the question to show
	{ wait_for grep -qF '[y/N]' screen && echo "$1"; } | script -qec "$2" /dev/null >screen ||
		status=$?
	screen=$(<screen)
}

as_nobody() {
	su nobody -c "$top/build/bin/$*"
}
