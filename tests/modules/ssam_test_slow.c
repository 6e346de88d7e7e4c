// SPDX-License-Identifier: GPL-2.0
/* A client whose event handler takes its time, for ssam-top to find. */
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/surface_aggregator/controller.h>

#include <ssam/mainline_layout.h>

#define TEST_CATEGORY 0x1f
#define POLL_MS 10

static_assert(MAINLINE_PACKET_PRIORITY_AT == offsetof(struct ssh_packet, priority));
static_assert(MAINLINE_PACKET_LEN_AT == offsetof(struct ssh_packet, data.len));
static_assert(MAINLINE_PACKET_MESSAGE_AT == offsetof(struct ssh_packet, data.ptr));
static_assert(MAINLINE_PACKET_STATE_AT == offsetof(struct ssh_packet, state));
static_assert(offsetof(struct ssh_request, packet) == 0);
static_assert(MAINLINE_PACKET_ACKED == BIT(SSH_PACKET_SF_ACKED_BIT));
static_assert(MAINLINE_PRIORITY_TRIES_MASK == SSH_PACKET_PRIORITY(DATA, 0xff));

static unsigned int delay_ms;
module_param(delay_ms, uint, 0644);
MODULE_PARM_DESC(delay_ms, "how long each event takes");

static bool stuck;
module_param(stuck, bool, 0644);
MODULE_PARM_DESC(stuck, "the handler does not return while this is set");

static unsigned int handled;
module_param(handled, uint, 0444);
MODULE_PARM_DESC(handled, "the events so far");

static struct ssam_controller *ctrl;

static u32 ssam_test_slow_handler(struct ssam_event_notifier *notifier,
				  const struct ssam_event *event)
{
	fsleep(READ_ONCE(delay_ms) * USEC_PER_MSEC);
	while (READ_ONCE(stuck))
		msleep(POLL_MS);
	WRITE_ONCE(handled, handled + 1);
	return SSAM_NOTIF_HANDLED;
}

static struct ssam_event_notifier slow_notifier = {
	.base.fn = ssam_test_slow_handler,
	.event.id.target_category = TEST_CATEGORY,
	.event.mask = SSAM_EVENT_MASK_NONE,
	.event.flags = SSAM_EVENT_SEQUENCED,
};

static int __init ssam_test_slow_init(void)
{
	int err;

	ctrl = ssam_get_controller();
	if (!ctrl)
		return -ENODEV;
	slow_notifier.event.reg = SSAM_EVENT_REGISTRY_SAM;
	err = ssam_notifier_register(ctrl, &slow_notifier);
	if (err)
		ssam_controller_put(ctrl);
	return err;
}
module_init(ssam_test_slow_init);

static void __exit ssam_test_slow_exit(void)
{
	WRITE_ONCE(stuck, false);
	ssam_notifier_unregister(ctrl, &slow_notifier);
	ssam_controller_put(ctrl);
}
module_exit(ssam_test_slow_exit);

MODULE_DESCRIPTION("A slow SSAM event handler for tests");
MODULE_LICENSE("GPL");
