/* SPDX-License-Identifier: GPL-2.0 */
/* Killable requests on mainline's core, which can neither interrupt nor cancel one. */
#ifndef SSAM_CDEV_FALLBACK_H
#define SSAM_CDEV_FALLBACK_H

#include "cdev.h"

/* As ssam_request_do_sync(), or -EINTR after a fatal signal. The request then runs on. */
int ssam_cdev_fallback_request(struct ssam_cdev *cdev, const struct ssam_request *spec,
			       struct ssam_response *response);
void ssam_cdev_fallback_exit(void);

#endif /* SSAM_CDEV_FALLBACK_H */
