// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <inttypes.h>

#include "commands.h"
#include "exchange.h"
#include "lib/jsonl.h"
#include "lib/util.h"
#include "machine.h"
#include "options.h"

/* A part that a model lacks never answers. This still leaves room for one resend by the EC. */
#define PART_TIMEOUT_MS 1500

#define BATTERY_FITTED 0x10
#define MAX_SENSORS 16

static const char usage[] =
	"Usage: ssam-ctl status [OPTION]...\n"
	"Prints firmware, battery, mains, temperatures, fan and profile. It only reads.\n"
	"A part that this model lacks shows 'no answer'.\n"
	"\n" CTL_READING_HELP "\n"
	"Example:\n"
	"  ssam-ctl status -j | jq 'select(.type == \"battery\").percent'\n";

static struct ctl_exchange exchange;
static int status = CLI_DONE;

/* A line of the screen, or an object. */
static struct {
	struct json_object *object;
	const char *separator;
} row;

static void start_row(const char *type)
{
	if (ctl_options.json)
		row.object = jsonl_new(type);
	else
		printf("%-12s", type);
	row.separator = " ";
}

static void end_row(void)
{
	if (ctl_options.json)
		jsonl_print(stdout, row.object);
	else
		putchar('\n');
	fflush(stdout);
}

static void start_cell(const char *label)
{
	printf("%s%s%s", row.separator, label, *label ? " " : "");
	row.separator = ", ";
}

static void add_number(const char *key, const char *label, int64_t number, const char *unit)
{
	if (ctl_options.json) {
		jsonl_add_int(row.object, key, number);
	} else {
		start_cell(label);
		printf("%" PRId64 "%s", number, unit);
	}
}

static void add_text(const char *key, const char *text)
{
	if (ctl_options.json) {
		jsonl_add_string(row.object, key, text);
	} else {
		start_cell("");
		fputs(text, stdout);
	}
}

static void add_field(const struct payload *answer, const char *name, const char *label)
{
	struct payload_value value;

	if (!payload_get(answer, name, &value))
		return;
	if (ctl_options.json) {
		payload_add_value(row.object, name, &value);
	} else {
		start_cell(label);
		payload_print_value(stdout, &value);
	}
}

/* -1 if unknown. */
static int64_t number_in(const struct payload *answer, const char *name)
{
	struct payload_value value;

	return payload_get(answer, name, &value) && payload_is_known(&value) ? value.number : -1;
}

/* Fills in @answer, which holds until the next request, or says in the row why not. */
static bool ask(struct ctl_spec spec, struct payload *answer)
{
	int err = ctl_exchange(&exchange, &spec);
	bool never_acked = exchange.result.detailed && exchange.result.stage < SSAM_STAGE_ACKED;

	*answer = ctl_answer(&exchange);
	if (err == -ETIMEDOUT && !never_acked) {
		add_text("error", "no answer");
		return false;
	}
	if (!err &&
	    answer->len >= catalogue_size(catalogue_fields(answer->kind, spec.tc, spec.cid)).min)
		return true;
	add_text("error", err ? ctl_failure(&exchange).text : "the answer is too short");
	status = CLI_FAILED;
	return false;
}

static struct ctl_spec at(const char *name, uint8_t tid, uint8_t iid)
{
	struct ctl_spec spec = ctl_spec_named(name);

	spec.tid = tid;
	spec.iid = iid;
	return spec;
}

static void show_simply(const char *type, const char *request, const char *field)
{
	struct payload answer;

	start_row(type);
	if (ask(ctl_spec_named(request), &answer))
		add_field(&answer, field, "");
	end_row();
}

/* Every EC answers this one, so silence here means that the rest is not worth the wait. */
static void show_firmware(void)
{
	const struct ctl_spec spec = ctl_spec_named("SAM.firmware_version");
	struct payload answer;

	if (ctl_exchange(&exchange, &spec))
		cli_fail("%s: %s", ctl_spec_label(&spec).text, ctl_failure(&exchange).text);
	answer = ctl_answer(&exchange);
	start_row("firmware");
	add_field(&answer, "version", "");
	end_row();
}

static void add_charge(const struct payload *info, const struct payload *state)
{
	int64_t remaining = number_in(state, "remaining");
	int64_t full = number_in(info, "full_capacity");

	if (full <= 0)
		full = number_in(info, "design_capacity");
	if (remaining >= 0 && full > 0)
		add_number("percent", "", remaining * 100 / full, "%");
	if (ctl_options.json || number_in(state, "state"))
		add_field(state, "state", "");
	add_field(state, "rate", "");
	add_field(state, "voltage", "");
	add_field(state, "remaining", "");
	row.separator = " ";
	add_field(info, "full_capacity", "of");
	row.separator = "\n             ";
	add_field(info, "design_capacity", "design");
	add_field(info, "cycles", "cycles");
	add_field(info, "maker", "maker");
	add_field(info, "model", "model");
}

static void add_battery(uint8_t tid, uint8_t iid)
{
	struct payload presence, info, state;
	uint8_t info_bytes[128];

	if (!ask(at("BAT.status", tid, iid), &presence))
		return;
	if (!(number_in(&presence, "status") & BATTERY_FITTED)) {
		add_text("error", "not fitted");
		return;
	}

	if (!ask(at("BAT.info", tid, iid), &info))
		return;
	info.len = MIN(info.len, sizeof(info_bytes));
	info.data = memcpy(info_bytes, info.data, info.len);

	if (!ask(at("BAT.state", tid, iid), &state))
		return;
	state.as_current = number_in(&info, "unit") == 1;
	add_charge(&info, &state);
}

static void show_battery(uint8_t tid, uint8_t iid)
{
	start_row("battery");
	if (ctl_options.json) {
		jsonl_add_int(row.object, "tid", tid);
		jsonl_add_int(row.object, "iid", iid);
	}
	add_battery(tid, iid);
	end_row();
}

/* Only the Books have a second battery, and other models must not be probed for one. */
static void show_batteries(void)
{
	show_battery(1, 1);
	if (ctl_exists(CTL_ACPI_DEVICES "/MSHW0107:*"))
		show_battery(1, 2);
	if (ctl_exists(CTL_ACPI_DEVICES "/MSHW0117:*"))
		show_battery(2, 1);
}

/* Older models have no names, and asking costs a timeout, so they are asked only once. */
static void show_sensor(uint8_t iid, bool *has_names)
{
	const struct ctl_spec name = at("TMP.sensor_name", 1, iid);
	struct payload answer;

	start_row("temperature");
	add_number("iid", "sensor", iid, "");
	if (ask(at("TMP.temperature", 1, iid), &answer))
		add_field(&answer, "temperature", "");
	*has_names = *has_names && ctl_exchange(&exchange, &name) == 0;
	if (*has_names) {
		answer = ctl_answer(&exchange);
		add_field(&answer, "name", "");
	}
	end_row();
}

static void show_temperatures(void)
{
	const struct ctl_spec spec = ctl_spec_named("TMP.sensors");
	int err = ctl_exchange(&exchange, &spec);
	struct payload answer = ctl_answer(&exchange);
	int64_t present = number_in(&answer, "present");
	bool has_names = true;

	if (present <= 0) {
		start_row("temperature");
		add_text("error", err ? "no answer" : "no sensors");
		end_row();
		return;
	}
	for (uint8_t iid = 1; iid <= MAX_SENSORS; iid++)
		if (present & 1 << (iid - 1))
			show_sensor(iid, &has_names);
}

int ctl_status_main(int argc, char **argv)
{
	static const struct option options[] = { CTL_READING_OPTIONS, {} };

	ctl_next_option(argc, argv, options, usage);
	ctl_limit_operands(argc, argv, 0);

	show_firmware();
	ctl_options.timeout_ms = ctl_options.timeout_ms ?: PART_TIMEOUT_MS;
	show_batteries();
	show_simply("mains", "BAT.power_source", "mains");
	show_temperatures();
	show_simply("fan", "FAN.speed", "speed");
	show_simply("profile", "TMP.profile", "profile");
	return status;
}
