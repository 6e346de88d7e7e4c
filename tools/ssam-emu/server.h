/* SPDX-License-Identifier: GPL-2.0 */
/* Runs an EC in real time, between its host, its control connections and its script. */
#ifndef SSAM_EMU_SERVER_H
#define SSAM_EMU_SERVER_H

#include "script.h"
#include "session.h"

#define EMU_MAX_SESSIONS 16

/* A descriptor that is not in use is -1. */
struct emu_server {
	struct ec *ec;
	struct ec_script *script; /* or NULL */
	int host_listener;
	int host; /* the pty, or the one connection that the listener takes at a time */
	int control_listener;
	struct emu_session *sessions[EMU_MAX_SESSIONS];
	size_t session_count;
};

/* For struct ec_config, with the server as its context. */
size_t emu_server_write(void *context, const uint8_t *bytes, size_t len);

/* Returns at a stop signal or the script's "quit"; with false, at an error in the script. */
bool emu_server_run(struct emu_server *server);

#endif /* SSAM_EMU_SERVER_H */
