/* SPDX-License-Identifier: GPL-2.0 */
/* Series of numbered events, at a set pace or as fast as the host takes them. */
#ifndef SSAM_EMU_STREAMS_H
#define SSAM_EMU_STREAMS_H

#include "events.h"

#define EC_MAX_STREAMS 16

struct ec_stream {
	struct ssam_wire_command event; /* without data */
	struct ec_delivery delivery;
	uint16_t size;
	uint32_t counter;
	uint64_t left; /* or EC_FOREVER */
	uint64_t interval;
	uint64_t due;
};

struct ec_streams {
	struct ec_stream list[EC_MAX_STREAMS]; /* whoever sent last stands last */
	size_t count;
};

extern const struct ec_verb ec_stream_verbs[];

void ec_streams_run(struct ec *ec);
uint64_t ec_streams_deadline(const struct ec *ec);

#endif /* SSAM_EMU_STREAMS_H */
