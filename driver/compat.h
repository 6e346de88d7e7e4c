/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every difference between the kernels that we build for. Kbuild includes this
 * ahead of each source file, which can then be written for 6.12 alone.
 */
#ifndef SSAM_COMPAT_H
#define SSAM_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "This driver needs Linux 6.1 or later."
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
/* The old name of the first is also a struct's, so only a call may be renamed. */
#define ssam_request_do_sync(...) ssam_request_sync(__VA_ARGS__)
#define ssam_request_do_sync_with_buffer(...) ssam_request_sync_with_buffer(__VA_ARGS__)
#define SSAM_EXPORT_RENAMED(name, before_6_3) EXPORT_SYMBOL_GPL(before_6_3)
#define SSAM_SSH_TID_HOST 0x00
#define SSAM_SSH_TID_SAM 0x01
#define SSAM_SSH_TID_KIP 0x02
#define ssam_uevent_const
#else
#define SSAM_EXPORT_RENAMED(name, before_6_3) EXPORT_SYMBOL_GPL(name)
#define ssam_uevent_const const
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
#define ssam_receive_result_t int
#define SSAM_DEFINE_BUS_TYPE(name, ...)         \
	struct bus_type name = { __VA_ARGS__ }; \
	EXPORT_SYMBOL_GPL(name)
#else
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
#define ssam_receive_result_t ssize_t
#else
#define ssam_receive_result_t size_t
#endif
#define SSAM_DEFINE_BUS_TYPE(name, ...) static const struct bus_type name = { __VA_ARGS__ }
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#define ssam_match_const
#else
#define ssam_match_const const
#endif

/* Later kernels no longer include this from <linux/kernel.h>, and 6.1 does not have it. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/hex.h>
#endif

/* A workqueue used to be per CPU unless it said otherwise; now one that says nothing warns. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 17, 0)
#define SSAM_WQ_PERCPU 0
#else
#define SSAM_WQ_PERCPU WQ_PERCPU
#endif

/* serdev's own callback came to stable kernels too, so Kbuild looks for it in the header. */
#ifdef SSAM_SERDEV_HAS_SHUTDOWN
#define ssam_shutdown_member shutdown
#define ssam_shutdown_device serdev_device
#define ssam_shutdown_drvdata serdev_device_get_drvdata
#else
#define ssam_shutdown_member driver.shutdown
#define ssam_shutdown_device device
#define ssam_shutdown_drvdata dev_get_drvdata
#endif

#endif /* SSAM_COMPAT_H */
