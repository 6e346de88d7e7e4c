// SPDX-License-Identifier: GPL-2.0
#include "status.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/util.h"

#define FIRMWARE_PATIENCE_MS 2000

struct origin {
	const char *name;
	enum report_figure figure;
};

static const struct origin gauges[] = {
	{ "baud", FIGURE_BAUD },
	{ "queued", FIGURE_QUEUED },
	{ "open", FIGURE_OPEN },
	{ "event_backlog", FIGURE_BACKLOG },
	{},
};

static const struct origin counters[] = {
	{ "tx_bytes", FIGURE_TX_BYTES },	   { "rx_bytes", FIGURE_RX_BYTES },
	{ "resends_nak", FIGURE_RESENDS },	   { "resends_timeout", FIGURE_RESENDS },
	{ "resends_early", FIGURE_RESENDS },	   { "ack_timeouts", FIGURE_TIMEOUTS },
	{ "answer_timeouts", FIGURE_TIMEOUTS },	   { "deadline_timeouts", FIGURE_TIMEOUTS },
	{ "naks_received", FIGURE_NAKS_RECEIVED }, { "naks_sent", FIGURE_NAKS_SENT },
	{ "junk_bytes", FIGURE_JUNK_BYTES },	   {},
};

#define DISCARD_NAME(symbol, name) [symbol] = (name),
static const char *const discard_names[] = { SSAM_DISCARD_REASONS(DISCARD_NAME) };

struct firmware_answer {
	int err;
	struct core_word version;
};

/*
 * Reading sysfs asks the EC, on mainline's core in a sleep that no signal ends. A
 * silent EC is just when we are needed, so a child does the waiting.
 */
static int ask_for_firmware(struct core_word *version)
{
	struct firmware_answer answer = { -ETIMEDOUT };
	struct pollfd reader = { .events = POLLIN };
	int ends[2];
	pid_t child;

	if (pipe(ends))
		return -errno;
	child = fork();
	if (child == 0) {
		/* Whoever reads our output must not wait for the child. */
		close(STDOUT_FILENO);
		close(STDERR_FILENO);
		answer.err = core_read_firmware(&answer.version);
		_exit(write(ends[1], &answer, sizeof(answer)) < 0);
	}
	close(ends[1]);
	reader.fd = ends[0];
	if (poll(&reader, 1, FIRMWARE_PATIENCE_MS) > 0 &&
	    read(ends[0], &answer, sizeof(answer)) > 0)
		waitpid(child, NULL, 0);
	close(ends[0]);
	*version = answer.version;
	return answer.err;
}

int status_read_firmware(struct core_word *version)
{
	struct core_values link;

	if (core_read_values(CORE_DEBUGFS "/link", &link) || !core_text(&link, "firmware"))
		return ask_for_firmware(version);
	snprintf(version->text, sizeof(version->text), "%s", core_text(&link, "firmware"));
	return 0;
}

static void add_up(const struct core_values *values, const struct origin *origins,
		   uint64_t *figures)
{
	uint64_t value;

	for (; origins->name; origins++)
		if (core_number(values, origins->name, &value))
			figures[origins->figure] += value;
}

static bool read_figures(uint64_t *figures)
{
	struct core_values values;
	uint64_t value;

	memset(figures, 0, FIGURES * sizeof(*figures));
	if (core_read_values(CORE_DEBUGFS "/link", &values))
		return false;
	add_up(&values, gauges, figures);

	if (core_read_values(CORE_DEBUGFS "/counters", &values))
		return false;
	add_up(&values, counters, figures);
	/* Junk is shown in bytes, not in runs. */
	for (int reason = SSAM_DISCARD_JUNK + 1; reason < SSAM_DISCARD_COUNT; reason++)
		if (core_number(&values, discard_names[reason], &value))
			figures[report_discard_figure(reason)] += value;
	return true;
}

void status_start(struct status *status)
{
	status->readable = read_figures(status->seen);
}

static struct top_name name_caller(const struct core_request *request)
{
	struct top_name name = { .is_process = strstr(request->caller, TOP_CDEV_MODULE) != NULL };
	const char *module = strstr(request->caller, " [");
	char path[32];
	FILE *file;

	if (!name.is_process) {
		snprintf(name.text, sizeof(name.text), "%.*s%s", (int)strcspn(request->caller, "+"),
			 request->caller, module ?: "");
		return name;
	}
	snprintf(path, sizeof(path), "/proc/%u/comm", request->tgid);
	file = fopen(path, "re");
	if (file) {
		const size_t len = fread(name.text, 1, SSAM_TRACE_COMM_SIZE, file);

		if (len)
			name.text[len - 1] = '\0'; /* the newline */
		fclose(file);
	}
	return name;
}

static void add_request(const struct core_request *request, void *report)
{
	static const enum top_stage waits[] = {
		[SSAM_STAGE_QUEUED] = TOP_QUEUE,
		[SSAM_STAGE_SENT] = TOP_ACK,
		[SSAM_STAGE_ACKED] = TOP_ANSWER,
		[SSAM_STAGE_ANSWERED] = TOP_ANSWER,
	};
	struct report_stuck stuck = {
		.key = { TOP_REQUEST, request->tc, request->cid, request->tid, request->iid },
		.stage = waits[request->stage],
		.age_ns = request->age_ns,
	};
	struct top_name name;

	if (stuck.age_ns < REPORT_STUCK_NS)
		return;
	name = name_caller(request);
	stuck.name = report_name(TOP_REQUEST, &name);
	report_add_stuck(report, &stuck);
}

void status_read(struct status *status, struct report *report)
{
	uint64_t now[FIGURES];

	status->readable = read_figures(now);
	/* Binding the device anew starts the driver's counters from zero. */
	if (!status->readable || now[FIGURE_TX_BYTES] < status->seen[FIGURE_TX_BYTES])
		memset(status->seen, 0, sizeof(status->seen));
	report->known_figures = status->readable ? REPORT_BIT(FIGURE_UNPAIRED) - 1 : 0;
	if (!status->readable)
		return;

	for (int figure = 0; figure < FIGURES; figure++) {
		if (figure < FIGURE_FIRST_COUNTER)
			report->figures[figure] = now[figure];
		else
			report->figures[figure] +=
				now[figure] - MIN(status->seen[figure], now[figure]);
		status->seen[figure] = now[figure];
	}
	core_read_requests(CORE_DEBUGFS "/requests", add_request, report);
}
