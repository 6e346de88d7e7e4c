// SPDX-License-Identifier: GPL-2.0
#include <criterion/criterion.h>
#include <errno.h>
#include <time.h>

#include "lib/escape.h"
#include "lib/hex.h"
#include "lib/timestamp.h"

Test(hex, reads_pairs_however_they_are_parted)
{
	uint8_t bytes[4];

	cr_assert_eq(hex_parse(" 0aFf:10, 7f ", bytes, sizeof(bytes)), 4);
	cr_assert_arr_eq(bytes, "\x0a\xff\x10\x7f", 4);
	cr_assert_eq(hex_parse("", bytes, sizeof(bytes)), 0);
}

Test(hex, says_what_is_wrong)
{
	uint8_t bytes[2];

	cr_assert_eq(hex_parse("0a0", bytes, sizeof(bytes)), -EDOM);
	cr_assert_eq(hex_parse("a 0b", bytes, sizeof(bytes)), -EDOM);
	cr_assert_eq(hex_parse("0x0a", bytes, sizeof(bytes)), -EINVAL);
	cr_assert_eq(hex_parse("0a0b0c", bytes, sizeof(bytes)), -E2BIG);
}

Test(escape, never_cuts_an_escape_in_two)
{
	char out[7];

	cr_assert_str_eq(escape_text(out, sizeof(out), "ab\x9b", 3), "ab\\x9b");
	cr_assert_str_eq(escape_text(out, sizeof(out), "abc\x9b", 4), "abc");
	cr_assert_str_eq(escape_text(out, sizeof(out), "a\0b", 3), "a");
	cr_assert_str_eq(escape_text(out, sizeof(out), "abc", 2), "ab");
}

Test(timestamp, counts_from_the_first_record_or_the_last)
{
	struct timestamp_column relative = { TIMESTAMP_RELATIVE }, delta = { TIMESTAMP_DELTA };

	cr_assert_str_eq(timestamp_next(&relative, 5 * NS_PER_S).text, "0.000000");
	timestamp_next(&relative, 6 * NS_PER_S);
	cr_assert_str_eq(timestamp_next(&relative, 6250 * NS_PER_MS).text, "1.250000");

	timestamp_next(&delta, 5 * NS_PER_S);
	timestamp_next(&delta, 6 * NS_PER_S);
	cr_assert_str_eq(timestamp_next(&delta, 6250 * NS_PER_MS).text, "0.250000");
	cr_assert_str_eq(timestamp_next(&delta, 6200 * NS_PER_MS).text, "-0.050000");
}

Test(timestamp, shows_the_local_time)
{
	struct timestamp_column wall = { TIMESTAMP_WALL, 3600 * NS_PER_S };

	setenv("TZ", "EET-2", 1);
	tzset();
	cr_assert_str_eq(timestamp_next(&wall, 61 * NS_PER_S + 7000).text, "03:01:01.000007");
}
