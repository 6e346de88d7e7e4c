// SPDX-License-Identifier: GPL-2.0
/*
 * Kbuild gives our exports the CRCs of the distribution's, so the module loader
 * no longer notices a change in these types. The build has to.
 *
 * We and the clients are compiled against the same headers, so they cannot
 * disagree about a layout. What is checked is that the layout is still the one
 * that this driver was written for, with no member that it would leave unset.
 */
#include <linux/build_bug.h>
#include <linux/surface_aggregator/device.h>

#include <ssam/wire.h>

#if IS_BUILTIN(CONFIG_SURFACE_AGGREGATOR)
#error "This kernel has mainline's core built in, so a module cannot replace it."
#endif

#define CHANGED(type) #type " differs from what this driver was written for"
#define ASSERT_SIZE(type, size) static_assert(sizeof(struct type) == (size), CHANGED(type))
#define ASSERT_AT(type, member, offset) \
	static_assert(offsetof(struct type, member) == (offset), CHANGED(type))

static_assert(sizeof(long) == 8, "The layouts below are known for 64-bit kernels only");

ASSERT_SIZE(ssh_frame, SSAM_WIRE_HEADER_SIZE - SSAM_WIRE_SYN_SIZE - SSAM_WIRE_CRC_SIZE);
ASSERT_SIZE(ssh_command, SSAM_WIRE_COMMAND_SIZE);
static_assert(SSH_COMMAND_MESSAGE_LENGTH(0) == SSAM_WIRE_COMMAND_OVERHEAD);
static_assert(SSH_NUM_EVENTS == SSAM_WIRE_LAST_EVENT_RQID,
	      "This kernel knows other event categories than <ssam/wire.h>");

ASSERT_SIZE(ssh_packet, 88);
ASSERT_AT(ssh_packet, data.len, 16);
ASSERT_AT(ssh_packet, data.ptr, 24);
ASSERT_AT(ssh_packet, state, 32);
ASSERT_SIZE(ssh_request, 128);
ASSERT_AT(ssh_request, packet, 0);
ASSERT_AT(ssh_request, state, 104);

/* A completion's size depends on the kernel's configuration, as do a device's and a driver's. */
ASSERT_AT(ssam_request_sync, comp, sizeof(struct ssh_request));
ASSERT_SIZE(ssam_request_sync, offsetofend(struct ssam_request_sync, comp) + 16);

ASSERT_SIZE(ssam_request, 16);
ASSERT_AT(ssam_request, flags, 4);
ASSERT_AT(ssam_request, payload, 8);
ASSERT_SIZE(ssam_response, 24);
ASSERT_SIZE(ssam_span, 16);

ASSERT_SIZE(ssam_event, 6);
ASSERT_SIZE(ssam_event_registry, 4);
ASSERT_SIZE(ssam_event_id, 2);
ASSERT_SIZE(ssam_notifier_block, 32);
ASSERT_SIZE(ssam_event_notifier, 56);
ASSERT_AT(ssam_event_notifier, event.mask, 40);
ASSERT_AT(ssam_event_notifier, flags, 48);

ASSERT_SIZE(ssam_device_uid, 5);
ASSERT_SIZE(ssam_device_id, 16);
ASSERT_SIZE(ssam_device, sizeof(struct device) + 24);
ASSERT_SIZE(ssam_device_driver, sizeof(struct device_driver) + 24);
