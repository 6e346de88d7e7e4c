/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
#ifndef SSAM_STAGE_H
#define SSAM_STAGE_H

/* How far a request has come. The values are part of the uAPI. */
enum ssam_stage {
	SSAM_STAGE_QUEUED, /* the EC cannot have seen it */
	SSAM_STAGE_SENT, /* written, never confirmed: the EC may have run it */
	SSAM_STAGE_ACKED,
	SSAM_STAGE_ANSWERED,
};

#endif /* SSAM_STAGE_H */
