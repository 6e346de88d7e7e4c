// SPDX-License-Identifier: GPL-2.0
/*
 * Times test events from their last byte to their handler, on either core.
 * Reading the parameter "median_ns" waits for SAMPLES events.
 */
#include <linux/kprobes.h>
#include <linux/module.h>
#include <linux/sort.h>
#include <linux/surface_aggregator/controller.h>

#define SAMPLES 400

static struct ssam_controller *ctrl;
static ktime_t last_bytes;
static ktime_t samples[SAMPLES];
static unsigned int sample_count;
static DECLARE_COMPLETION(sampled);

static int bytes_arrive(struct kprobe *probe, struct pt_regs *regs)
{
	WRITE_ONCE(last_bytes, ktime_get());
	return 0;
}

/* Where the tty layer hands bytes to any serdev driver. */
static struct kprobe receive_probe = {
	.symbol_name = "ttyport_receive_buf",
	.pre_handler = bytes_arrive,
};

static u32 event_arrives(struct ssam_event_notifier *notifier, const struct ssam_event *event)
{
	if (sample_count < SAMPLES)
		samples[sample_count++] = ktime_get() - READ_ONCE(last_bytes);
	if (sample_count == SAMPLES)
		complete_all(&sampled);
	return SSAM_NOTIF_HANDLED;
}

static struct ssam_event_notifier notifier = {
	.base.fn = event_arrives,
	.event.id.target_category = 0x1f,
};

static int compare_samples(const void *a, const void *b)
{
	return ktime_compare(*(const ktime_t *)a, *(const ktime_t *)b);
}

static int median_get(char *buf, const struct kernel_param *param)
{
	if (wait_for_completion_killable_timeout(&sampled, 60 * HZ) <= 0)
		return -ETIMEDOUT;
	sort(samples, SAMPLES, sizeof(*samples), compare_samples, NULL);
	return sysfs_emit(buf, "%lld\n", samples[SAMPLES / 2]);
}

static const struct kernel_param_ops median_ops = { .get = median_get };
module_param_cb(median_ns, &median_ops, NULL, 0444);

static int __init ssam_bench_events_init(void)
{
	int err = register_kprobe(&receive_probe);

	if (err)
		return err;

	ctrl = ssam_get_controller();
	notifier.event.reg = SSAM_EVENT_REGISTRY_SAM;
	err = ctrl ? ssam_notifier_register(ctrl, &notifier) : -ENODEV;
	if (err) {
		ssam_controller_put(ctrl);
		unregister_kprobe(&receive_probe);
	}
	return err;
}
module_init(ssam_bench_events_init);

static void __exit ssam_bench_events_exit(void)
{
	ssam_notifier_unregister(ctrl, &notifier);
	ssam_controller_put(ctrl);
	unregister_kprobe(&receive_probe);
}
module_exit(ssam_bench_events_exit);

MODULE_DESCRIPTION("Event latency for the SSAM benchmark");
MODULE_LICENSE("GPL");
