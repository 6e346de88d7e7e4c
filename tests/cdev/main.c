// SPDX-License-Identifier: GPL-2.0
/* cdev-check NAME...: runs the cases whose names begin with one of the arguments. */
#include <inttypes.h>
#include <stdio.h>
#include <sys/wait.h>

#include "check.h"

static struct check_case *cases, **cases_end = &cases;

void check_register(struct check_case *entry)
{
	*cases_end = entry;
	cases_end = &entry->next;
}

void check_equal(int64_t actual, int64_t expected, const char *text, const char *file, int line)
{
	if (actual == expected)
		return;
	fprintf(stderr, "%s:%d: %s: expected %" PRId64 ", got %" PRId64 " (last error: %m)\n", file,
		line, text, expected, actual);
	_exit(1);
}

static bool passes(const struct check_case *entry)
{
	const int64_t started = now_ms();
	int status = -1;
	pid_t child;

	emu("heal");
	emu("zero");
	child = fork();
	if (child == 0) {
		entry->run();
		_exit(0);
	}
	waitpid(child, &status, 0);
	fprintf(stderr, "%s %s (%" PRId64 " ms)\n", status ? "FAILED" : "ok", entry->name,
		now_ms() - started);
	return status == 0;
}

int main(int argc, char **argv)
{
	bool all_passed = argc > 1;

	for (int i = 1; i < argc; i++) {
		bool found = false;

		for (const struct check_case *entry = cases; entry; entry = entry->next) {
			if (strncmp(entry->name, argv[i], strlen(argv[i])) != 0)
				continue;
			found = true;
			all_passed &= passes(entry);
		}
		if (!found) {
			fprintf(stderr, "no case's name begins with '%s'\n", argv[i]);
			return 2;
		}
	}
	return !all_passed;
}
