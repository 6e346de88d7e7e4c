// SPDX-License-Identifier: GPL-2.0
/* Listening, enabling and holding. */
#include "check.h"

#define BATTERY_TC 0x02
#define LAST_TC 38

static int stop_listening(int fd, uint8_t category)
{
	const struct ssam_cdev_notifier_desc listener = { 12345, category };

	return ioctl(fd, SSAM_CDEV_NOTIF_UNREGISTER, &listener);
}

static bool has_events(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0);
}

CASE(abi, listening_is_once_per_file_and_category_from_1_to_38)
{
	int fd = open_device(0);

	CHECK_FAILS(listen_to(fd, 0, 0), EINVAL);
	CHECK_FAILS(listen_to(fd, LAST_TC + 1, 0), EINVAL);
	CHECK_FAILS(stop_listening(fd, 0), EINVAL);
	CHECK_FAILS(stop_listening(fd, LAST_TC + 1), EINVAL);

	CHECK_EQ(listen_to(fd, 1, 0), 0);
	CHECK_EQ(listen_to(fd, LAST_TC, 0), 0);
	CHECK_FAILS(listen_to(fd, 1, 7), EEXIST);
	CHECK_FAILS(stop_listening(open_device(0), 1), ENOENT);
	CHECK_EQ(stop_listening(fd, 1), 0);
	CHECK_FAILS(stop_listening(fd, 1), ENOENT);
	CHECK_EQ(emu_get("commands"), 0);
}

CASE(abi, only_present_listeners_of_the_category_get_an_event)
{
	int present = open_listening(0), former = open_listening(0), other = open_device(0);

	close(open_listening(0));
	CHECK_EQ(stop_listening(former, TEST_TC), 0);
	CHECK_EQ(listen_to(other, TEST_TC - 1, 0), 0);
	deliver_event("");

	CHECK(has_events(present));
	CHECK(!has_events(former));
	CHECK(!has_events(other));
}

CASE(abi, enabling_sends_the_source_to_its_registry)
{
	const struct ssam_cdev_event_desc source = { { 0x21, 2, 0x01, 0x02 }, { TEST_TC, 4 }, 1 };
	int fd = open_device(0);

	CHECK_EQ(ioctl(fd, SSAM_CDEV_EVENT_ENABLE, &source), 0);
	CHECK(strstr(emu("sources"), "registry_tc=0x21 registry_tid=2 tc=0x1f iid=4 flags=0x01"));
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), ENOENT);
	CHECK_EQ(ioctl(fd, SSAM_CDEV_EVENT_DISABLE, &source), 0);
	CHECK_EQ(emu_get("ran_21:02"), 1);
}

CASE(abi, enabling_is_counted_survives_close_and_can_be_undone_by_anyone)
{
	int fd = open_device(0);

	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, TEST_TC), 0);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, TEST_TC), 0);
	close(fd);
	CHECK_EQ(emu_get("ran_01:0b"), 1);

	fd = open_device(0);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), 0);
	CHECK_EQ(emu_get("sources"), 1);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), 0);
	CHECK_EQ(emu_get("sources"), 0);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), ENOENT);
}

CASE(abi, source_outside_1_to_38_is_refused)
{
	int fd = open_device(0);

	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, 0), EINVAL);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, LAST_TC + 1), EINVAL);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, 0), EINVAL);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, LAST_TC + 1), EINVAL);
	CHECK_EQ(emu_get("commands"), 0);
}

CASE(abi, refusal_by_the_ec_leaves_no_count_either_way)
{
	int fd = open_device(0);

	emu("on 01:0b answer count=1 01");
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, TEST_TC), EPROTO);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), ENOENT);

	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, TEST_TC), 0);
	emu("on 01:0c answer count=1 01");
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), EPROTO);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), ENOENT);
	emu("reset");
}

CASE(abi, failure_of_the_request_is_that_of_enabling)
{
	emu("on 01:0b answer 00 00");
	CHECK_FAILS(switch_source(open_device(0), SSAM_CDEV_EVENT_ENABLE, TEST_TC), ENOSPC);
}

CASE(added, hold_belongs_to_its_file_and_ends_with_it)
{
	int fd = open_device(0), other = open_device(0);

	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_HOLD, TEST_TC), 0);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_HOLD, TEST_TC), 0);
	CHECK_FAILS(switch_source(other, SSAM_CDEV_EVENT_RELEASE, TEST_TC), ENOENT);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, TEST_TC), ENOENT);
	close(other);
	CHECK_EQ(emu_get("sources"), 1);

	close(fd);
	AWAIT(emu_get("sources") == 0);
}

CASE(added, source_stays_on_until_its_last_user_of_any_kind_goes)
{
	int first = open_device(0), second = open_device(0);

	CHECK_EQ(switch_source(first, SSAM_CDEV_EVENT_HOLD, TEST_TC), 0);
	CHECK_EQ(switch_source(first, SSAM_CDEV_EVENT_ENABLE, TEST_TC), 0);
	CHECK_EQ(switch_source(second, SSAM_CDEV_EVENT_HOLD, TEST_TC), 0);
	close(first);
	CHECK_EQ(switch_source(second, SSAM_CDEV_EVENT_DISABLE, TEST_TC), 0);
	CHECK_EQ(emu_get("sources"), 1);

	CHECK_EQ(switch_source(second, SSAM_CDEV_EVENT_RELEASE, TEST_TC), 0);
	CHECK_EQ(emu_get("sources"), 0);
	CHECK_FAILS(switch_source(second, SSAM_CDEV_EVENT_RELEASE, TEST_TC), ENOENT);
}

/* With the battery driver loaded. */
CASE(driver, keeps_its_count_whatever_user_space_does)
{
	int fd = open_device(0);

	AWAIT(strstr(emu("sources"), "registry_tc=0x01 registry_tid=1 tc=0x02 iid=0"));
	emu("zero");
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, BATTERY_TC), ENOENT);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_RELEASE, BATTERY_TC), ENOENT);

	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_ENABLE, BATTERY_TC), 0);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, BATTERY_TC), 0);
	CHECK_FAILS(switch_source(fd, SSAM_CDEV_EVENT_DISABLE, BATTERY_TC), ENOENT);
	CHECK_EQ(switch_source(fd, SSAM_CDEV_EVENT_HOLD, BATTERY_TC), 0);
	close(fd);

	CHECK_EQ(emu_get("ran_01:0b"), 0);
	CHECK_EQ(emu_get("ran_01:0c"), 0);
}
