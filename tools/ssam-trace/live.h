/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SSAM_TRACE_LIVE_H
#define SSAM_TRACE_LIVE_H

#include "run.h"

/* Traces the link until the run ends. Ends the program with a message if it cannot. */
void trace_live(struct run *run);

#endif /* SSAM_TRACE_LIVE_H */
