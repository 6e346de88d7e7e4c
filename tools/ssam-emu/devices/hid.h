/* SPDX-License-Identifier: GPL-2.0 */
/* What the report descriptors and the input reports have to agree on. */
#ifndef SSAM_EMU_DEVICES_HID_H
#define SSAM_EMU_DEVICES_HID_H

#include "device.h"

#define EC_KEY_SLOTS 6

enum ec_hid_instance {
	EC_HID_KEYBOARD = 1,
	EC_HID_TOUCHPAD = 3,
};

enum ec_report_id {
	EC_REPORT_KEYBOARD = 1,
	EC_REPORT_POINTER = 2,
	EC_REPORT_FEATURE = 3,
};

extern const struct ec_verb ec_input_verbs[];

#endif /* SSAM_EMU_DEVICES_HID_H */
