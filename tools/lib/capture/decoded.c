// SPDX-License-Identifier: GPL-2.0
/* The JSON that the community's scripts make of a log: an object per frame, without its CRCs. */
#include <json-c/json.h>
#include <math.h>
#include <string.h>

#include <ssam/wire.h>

#include "forms.h"
#include "lib/units.h"
#include "lib/util.h"

static unsigned int member_number(struct json_object *object, const char *key)
{
	return json_object_get_int(json_object_object_get(object, key));
}

static struct capture_time get_time(struct reader *reader, struct json_object *object)
{
	const char *text = member_text(object, "time");
	double seconds = json_object_get_double(json_object_object_get(object, "time"));

	if (json_object_is_type(json_object_object_get(object, "time"), json_type_string))
		return scan_time(&reader->dates, text, strlen(text));
	if (seconds > 0 && seconds < UINT32_MAX)
		return (struct capture_time){ CAPTURE_UPTIME, llround(seconds * NS_PER_S) };
	return (struct capture_time){};
}

static struct ssam_wire_command get_command(struct json_object *cmd)
{
	/* The script for kernel logs has one RQID member, and swaps the two addresses. */
	bool swapped = json_object_object_get_ex(cmd, "rqid", NULL);

	return (struct ssam_wire_command){
		.tc = member_number(cmd, "tc"),
		.tid = member_number(cmd, swapped ? "sid" : "tid"),
		.sid = member_number(cmd, swapped ? "tid" : "sid"),
		.iid = member_number(cmd, "iid"),
		.cid = member_number(cmd, "cid"),
		.rqid = member_number(cmd, "rqid") | member_number(cmd, "rqid_lo") |
			member_number(cmd, "rqid_hi") << 8,
	};
}

void read_decoded_object(struct reader *reader, struct json_object *object)
{
	struct json_object *ctrl = json_object_object_get(object, "ctrl");
	struct json_object *cmd = json_object_object_get(object, "cmd");
	struct json_object *payload = json_object_object_get(object, "payload");
	uint8_t type = member_number(ctrl, "type"), seq = member_number(ctrl, "seq");
	uint8_t *data = reader->bytes + SSAM_WIRE_HEADER_SIZE + SSAM_WIRE_COMMAND_SIZE;
	struct ssam_wire_command command = get_command(cmd);
	size_t size;

	if (json_object_is_type(payload, json_type_array))
		command.len = MIN(json_object_array_length(payload), SSAM_WIRE_MAX_DATA);
	for (size_t i = 0; i < command.len; i++)
		data[i] = json_object_get_int(json_object_array_get_idx(payload, i));
	command.data = data;

	size = cmd ? ssam_wire_encode_command(reader->bytes, type, seq, &command) :
		     ssam_wire_seal(reader->bytes, type, seq, 0);
	reader_emit_bytes(reader, CAPTURE_EITHER_WAY, get_time(reader, object), size);
	if (!reader->report->warning[0])
		reader_warn(reader, "this form keeps no CRCs, so none was checked");
}
