# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# What all four tools have in common.

tools=(ssam-ctl ssam-emu ssam-top ssam-trace)

# The long options in a text, but for the two that the library adds.
options_in() {
	grep -o -- '--[a-z][a-z-]*' | grep -vx -e --help -e --version | sort -u | xargs
}

# Each help text of a tool, as the words that go before --help.
helps() {
	echo "$1"
	"$1" --help | sed -n "/^Commands:/,/^\$/s/^  \([a-z]*\) .*/$1 \1/p"
}

test_parser_help_man_page_and_completion_have_the_same_options() {
	local tool parsed words

	# shellcheck source=../../tools/completion/ssam.bash
	. "$top/tools/completion/ssam.bash"
	for tool in "${tools[@]}"; do
		parsed=$(sed -En 's/.*\{ "([a-z-]+)", (no|required)_argument.*/--\1/p' \
			"$top/tools/$tool"/*.[ch] | options_in)
		assert_match "$parsed" --verbose
		assert_eq "$(sed 's/\\-/-/g' "$top/Documentation/man/$tool.1" | options_in)" "$parsed" "$tool.1"

		: >explained
		: >offered
		while read -ra words; do
			"${words[@]}" --help | grep -E '^ {2,6}-' >>explained
			COMP_WORDS=("${words[@]}" --) COMP_CWORD=${#words[@]}
			_ssam "$tool" -- "${words[-1]}"
			echo "${COMPREPLY[*]}" >>offered
		done < <(helps "$tool")
		assert_eq "$(options_in <explained)" "$parsed" "$tool --help"
		assert_eq "$(options_in <offered)" "$parsed" "completion of $tool"
	done
}

refuses() {
	assert_status 2 "${@:2}"
	assert_eq "$stdout$stderr" "$2: $1"
}

test_a_bad_option_is_named_alike() {
	local tool

	for tool in "${tools[@]}"; do
		refuses 'unknown option -x; see --help' "$tool" --verbose -xv
		refuses 'unknown option --nonsense; see --help' "$tool" --nonsense
		refuses 'unknown option --verbos3; did you mean --verbose?' "$tool" --verbos3
		refuses '--ver is ambiguous: --version or --verbose?' "$tool" --ver
		refuses '--verbose takes no value' "$tool" --verbose=1
	done
}

names_standard_input() {
	"$@" <<<nonsense 2>errors && fail "'$*' took nonsense"
	assert_match "$(<errors)" "^$1: standard input:"
}

test_a_dash_is_called_standard_input() {
	names_standard_input ssam-ctl batch --dry-run -
	names_standard_input ssam-emu --socket line --script -
	names_standard_input ssam-emu --socket line --replay -
	names_standard_input ssam-top -r -
	names_standard_input ssam-trace -r -
}
