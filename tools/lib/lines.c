// SPDX-License-Identifier: GPL-2.0
#include "lines.h"

#include <errno.h>
#include <string.h>

#define NO_BREAK_SPACE "\xc2\xa0"

_Static_assert(LINES_MAX_LEN < INPUT_WINDOW, "a line and its ending must fit the window");

int lines_open(struct lines *lines, const char *path)
{
	*lines = (struct lines){ .input = input_open(path) };
	lines->error = lines->input ? input_expect_text(lines->input) : -errno;
	return lines->error;
}

void lines_close(struct lines *lines)
{
	input_close(lines->input);
	lines->input = NULL;
}

/* Sets the line's length, and returns whether a line ending follows it. */
static bool find_ending(struct lines *lines)
{
	size_t held;

	lines->len = 0;
	while ((held = input_peek(lines->input, lines->len + 1, &lines->text)) > lines->len) {
		lines->len += strcspn(lines->text + lines->len, "\r\n");
		if (lines->len > LINES_MAX_LEN)
			return false;
		if (lines->len == held)
			continue;
		if (lines->text[lines->len])
			return true;
		/* Or the rest of the line would silently vanish. */
		lines->text[lines->len] = '?';
	}
	return false;
}

/* Text copied from a web page has no-break spaces where it was aligned. */
static void tidy_blanks(struct lines *lines)
{
	char *end = lines->text + lines->len;
	char *out = memchr(lines->text, NO_BREAK_SPACE[0], lines->len);

	if (out) {
		for (const char *in = out; in < end; in++, out++) {
			bool is_space = in + 1 < end && memcmp(in, NO_BREAK_SPACE, 2) == 0;

			*out = is_space ? ' ' : *in;
			in += is_space;
		}
		end = out;
	}
	while (end > lines->text && (end[-1] == ' ' || end[-1] == '\t'))
		end--;
	*end = '\0';
	lines->len = end - lines->text;
}

bool lines_next(struct lines *lines)
{
	bool has_ending;

	if (lines->error)
		return false;
	/* Looking for the LF straight after the CR could block on a pipe. */
	if (lines->after_cr && input_peek(lines->input, 1, &lines->text) && lines->text[0] == '\n')
		input_skip(lines->input, 1);

	has_ending = find_ending(lines);
	if (!has_ending) {
		lines->error = lines->len > LINES_MAX_LEN ? -E2BIG : input_error(lines->input);
		if (!lines->error && !lines->len)
			return false;
	}
	lines->number++;
	if (lines->error)
		return false;

	lines->after_cr = lines->text[lines->len] == '\r';
	input_skip(lines->input, lines->len + has_ending);
	tidy_blanks(lines);
	return true;
}

const char *lines_strerror(int err)
{
	return err == -E2BIG ? "the line is longer than 1 MiB" : input_strerror(err);
}
