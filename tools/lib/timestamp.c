// SPDX-License-Identifier: GPL-2.0
#include "timestamp.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#include "cli.h"
#include "util.h"

enum timestamp_style timestamp_parse_style(const char *text)
{
	static const char *const names[] = {
		[TIMESTAMP_RELATIVE] = "relative",
		[TIMESTAMP_DELTA] = "delta",
		[TIMESTAMP_WALL] = "wall",
	};

	for (size_t style = 0; *text && style < ARRAY_SIZE(names); style++)
		if (strncmp(names[style], text, strlen(text)) == 0)
			return style;
	cli_misuse("--time: '%s' is not relative, delta or wall", text);
}

int64_t timestamp_wall_offset_ns(void)
{
	struct timespec wall;

	clock_gettime(CLOCK_REALTIME, &wall);
	return wall.tv_sec * NS_PER_S + wall.tv_nsec - units_now_ns();
}

static struct units_text format_wall(uint64_t ns)
{
	const time_t seconds = ns / NS_PER_S;
	struct units_text out;
	struct tm local = {};

	localtime_r(&seconds, &local);
	snprintf(out.text, sizeof(out.text), "%02d:%02d:%02d.%06u", local.tm_hour, local.tm_min,
		 local.tm_sec, (unsigned int)(ns % NS_PER_S / NS_PER_US));
	return out;
}

struct units_text timestamp_next(struct timestamp_column *column, uint64_t ns)
{
	struct units_text out;
	int64_t since_ns;

	if (column->style == TIMESTAMP_WALL)
		return format_wall(ns + column->wall_offset_ns);

	if (!column->started)
		column->first_ns = column->previous_ns = ns;
	column->started = true;
	since_ns = ns - (column->style == TIMESTAMP_DELTA ? column->previous_ns : column->first_ns);
	column->previous_ns = ns;
	snprintf(out.text, sizeof(out.text), "%.6f", (double)since_ns / NS_PER_S);
	return out;
}
