/* SPDX-License-Identifier: GPL-2.0 */
/* The time column of a stream of records, and the -t option that chooses it. */
#ifndef SSAM_TIMESTAMP_H
#define SSAM_TIMESTAMP_H

#include <stdbool.h>
#include <stdint.h>

#include "units.h"

enum timestamp_style {
	TIMESTAMP_RELATIVE, /* since the first record */
	TIMESTAMP_DELTA, /* since the one before */
	TIMESTAMP_WALL,
};

/* Set the first two members, and leave the rest zero. */
struct timestamp_column {
	enum timestamp_style style;
	int64_t wall_offset_ns; /* added to a record's time, it gives the time since 1970 */
	bool started;
	uint64_t first_ns;
	uint64_t previous_ns;
};

/* Misuse unless @text is "relative", "delta" or "wall", or the start of one. */
enum timestamp_style timestamp_parse_style(const char *text);

/* The offset for times from units_now_ns(). A suspend changes it. */
int64_t timestamp_wall_offset_ns(void);

/* "1.250000", or "12:00:01.250000" for the wall clock. */
struct units_text timestamp_next(struct timestamp_column *column, uint64_t ns);

#endif /* SSAM_TIMESTAMP_H */
