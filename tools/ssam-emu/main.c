// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <signal.h>
#include <stdlib.h>

#include "endpoint.h"
#include "lib/cli.h"
#include "lib/units.h"
#include "server.h"

static const char usage[] =
	"Usage: ssam-emu [OPTION]... --socket PATH | --pty PATH\n"
	"       ssam-emu --control PATH COMMAND...\n"
	"Emulates the embedded controller of a Microsoft Surface, or steers one that runs.\n"
	"\n"
	"The host's line:\n"
	"      --socket PATH   listen on this Unix socket, for QEMU's -chardev socket\n"
	"      --pty PATH      open a pty, and make PATH a link to it\n"
	"The machine:\n"
	"      --model NAME    default " EC_DEFAULT_MODEL "; 'list' shows them all\n"
	"      --describe      print what the model's ACPI tables have to say, and exit\n"
	"      --replay FILE   answer and send events as the EC in a capture or log did\n"
	"Steering:\n"
	"      --control PATH  take commands on this Unix socket; 'help' lists them\n"
	"      --script FILE   run commands from a file, with wait, until, loop and quit\n"
	"      --seed N        for the random choices of faults (default 1)\n"
	"Output:\n"
	"      --log FILE      append a line for each frame and fault\n"
	"  -v, --verbose       the same on stderr\n"
	"  -h, --help, -V, --version\n"
	"\n"
	"Examples:\n"
	"  ssam-emu --model pro9 --socket ec.sock --control ctl.sock &\n"
	"  ssam-emu --control ctl.sock set battery.percent 15\n"
	"  ssam-emu --control ctl.sock fault drop host data 1%\n";

struct settings {
	const char *socket;
	const char *pty;
	const char *control;
	const char *replay;
	const char *script;
	const char *log;
	bool verbose;
	bool describe;
	bool for_new_emulator; /* any option but --control */
	struct ec_config config;
};

static const struct ec_model *choose_model(const char *name)
{
	const struct ec_model *model = ec_model_find(name);

	if (strcmp(name, "list") == 0) {
		ec_models_print(stdout);
		exit(cli_finish(CLI_DONE));
	}
	if (!model)
		cli_misuse("unknown model '%s'; 'ssam-emu --model list' shows them", name);
	return model;
}

static void parse_options(int argc, char **argv, struct settings *settings)
{
	enum {
		SOCKET = 256,
		PTY,
		MODEL,
		DESCRIBE,
		REPLAY,
		CONTROL,
		SCRIPT,
		SEED,
		LOG
	};
	static const struct option options[] = {
		{ "socket", required_argument, NULL, SOCKET },
		{ "pty", required_argument, NULL, PTY },
		{ "model", required_argument, NULL, MODEL },
		{ "describe", no_argument, NULL, DESCRIBE },
		{ "replay", required_argument, NULL, REPLAY },
		{ "control", required_argument, NULL, CONTROL },
		{ "script", required_argument, NULL, SCRIPT },
		{ "seed", required_argument, NULL, SEED },
		{ "log", required_argument, NULL, LOG },
		{ "verbose", no_argument, NULL, 'v' },
		{},
	};
	int option;

	while ((option = cli_next_option(argc, argv, options, usage, true)) != -1) {
		settings->for_new_emulator |= option != CONTROL;
		switch (option) {
		case SOCKET:
			settings->socket = optarg;
			break;
		case PTY:
			settings->pty = optarg;
			break;
		case MODEL:
			settings->config.model = choose_model(optarg);
			break;
		case DESCRIBE:
			settings->describe = true;
			break;
		case REPLAY:
			settings->replay = optarg;
			break;
		case CONTROL:
			settings->control = optarg;
			break;
		case SCRIPT:
			settings->script = optarg;
			break;
		case SEED:
			settings->config.seed = cli_number("--seed", optarg, 0, UINT32_MAX);
			break;
		case LOG:
			settings->log = optarg;
			break;
		default:
			settings->verbose = true;
		}
	}
}

static void steer(const struct settings *settings, char **words)
{
	char line[EC_MAX_LINE + 1];
	size_t len = 0;

	if (!settings->control || settings->for_new_emulator)
		cli_misuse("a command such as '%s' goes with --control alone; see --help", *words);
	for (; *words; words++) {
		len += snprintf(line + len, sizeof(line) - len, "%s%s", len ? " " : "", *words);
		if (len >= sizeof(line))
			cli_misuse("the command is longer than %d characters", EC_MAX_LINE);
	}
	if (strchr(line, '\n'))
		cli_misuse("a command is one line");
	emu_session_ask(settings->control, line);
}

static _Noreturn void refuse_script(const char *path, const struct ec_script *script)
{
	if (script->line)
		cli_fail("%s:%u: %s", path, script->line, script->error.text);
	cli_fail("%s: %s", path, script->error.text);
}

static void load_recording(const char *path, struct ec_recording *recording)
{
	struct capture_report report;

	if (!ec_recording_load(recording, path, &report))
		cli_fail("%s: %s", path, report.error);
	if (*report.warning)
		cli_note("%s: %s", path, report.warning);
	cli_note("%s: %zu answers and %zu events to replay", path, recording->answers.count,
		 recording->events.count);
}

static FILE *open_log(const struct settings *settings)
{
	FILE *log;

	if (!settings->log)
		return settings->verbose ? stderr : NULL;
	log = fopen(settings->log, "a");
	if (!log)
		cli_fail("cannot open %s: %s", settings->log, strerror(errno));
	setlinebuf(log);
	return log;
}

static void emulate(const struct settings *settings)
{
	struct emu_server server = { .host_listener = -1, .host = -1, .control_listener = -1 };
	struct ec_config config = settings->config;
	struct ec_recording recording = {};
	struct ec_script script = {};

	if (!settings->socket == !settings->pty)
		cli_misuse("give the host's line with either --socket or --pty; see --help");
	if (settings->replay) {
		load_recording(settings->replay, &recording);
		config.recording = &recording;
	}
	if (settings->script) {
		if (!ec_script_load(&script, settings->script, &config))
			refuse_script(settings->script, &script);
		server.script = &script;
	}
	config.log = open_log(settings);
	config.write = emu_server_write;
	config.context = &server;

	setlinebuf(stdout);
	cli_catch_stop_signals();
	if (settings->socket)
		server.host_listener = emu_listen(settings->socket);
	else
		server.host = emu_open_pty(settings->pty);
	if (settings->control)
		server.control_listener = emu_listen(settings->control);
	server.ec = ec_create(&config, units_now_ns());
	cli_note("%s, ready on %s", config.model->title, settings->socket ?: settings->pty);

	if (!emu_server_run(&server))
		refuse_script(settings->script, &script);
	if (config.log && ferror(config.log))
		cli_fail("the log is incomplete: it could not be written");
	ec_destroy(server.ec);
	ec_script_free(&script);
	ec_recording_free(&recording);
}

int main(int argc, char **argv)
{
	struct settings settings = {
		.config = { .model = ec_model_find(EC_DEFAULT_MODEL), .seed = 1 },
	};

	parse_options(argc, argv, &settings);
	signal(SIGPIPE, SIG_IGN);
	if (optind < argc)
		steer(&settings, argv + optind);
	else if (settings.describe)
		ec_model_describe(settings.config.model, stdout);
	else
		emulate(&settings);
	return cli_finish(CLI_DONE);
}
