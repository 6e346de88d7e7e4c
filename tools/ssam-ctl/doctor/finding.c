// SPDX-License-Identifier: GPL-2.0
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "checks.h"
#include "lib/util.h"

__attribute__((format(printf, 3, 0))) static void add_clause(char *text, size_t size,
							     const char *format, va_list args)
{
	size_t len = strlen(text);
	char clause[512];

	vsnprintf(clause, sizeof(clause), format, args);
	if (!strstr(text, clause))
		snprintf(text + len, size - len, "%s%s", len ? "; " : "", clause);
}

void ctl_found(struct ctl_finding *finding, enum ctl_verdict verdict, const char *format, ...)
{
	va_list args;

	finding->verdict = MAX(finding->verdict, verdict);
	va_start(args, format);
	add_clause(finding->detail, sizeof(finding->detail), format, args);
	va_end(args);
}

void ctl_remedy(struct ctl_finding *finding, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add_clause(finding->remedy, sizeof(finding->remedy), format, args);
	va_end(args);
}
