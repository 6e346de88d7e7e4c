// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>

#include <ssam/parser.h>

#include "frames.h"
#include "lib/util.h"

#define CAPACITY 64
#define REQUEST "80 01 01 00 00 00 00 13"

/* A word per item, as "frame5" or "junk:3": a frame's SEQ, or the size of damage with its debris. */
struct story {
	char text[256];
	size_t len;
	size_t damage;
};

static void end_damage(struct story *story)
{
	if (story->damage)
		story->len += sprintf(story->text + story->len, "%zu ", story->damage);
	story->damage = 0;
}

static void tell(struct story *story, const struct ssam_parser_item *item)
{
	static const char *const words[] = {
		[SSAM_PARSER_JUNK] = "junk",	       [SSAM_PARSER_BAD_HEADER] = "header",
		[SSAM_PARSER_BAD_PAYLOAD] = "payload", [SSAM_PARSER_TOO_LONG] = "long",
		[SSAM_PARSER_CUT_SHORT] = "cut",
	};

	if (item->verdict != SSAM_PARSER_DEBRIS)
		end_damage(story);
	if (item->verdict == SSAM_PARSER_FRAME) {
		story->len += sprintf(story->text + story->len, "frame%u ", item->frame.seq);
		return;
	}
	if (item->verdict != SSAM_PARSER_DEBRIS)
		story->len += sprintf(story->text + story->len, "%s:", words[item->verdict]);
	story->damage += item->size;
}

/* Cuts the wire after @first bytes, and the rest into @piece bytes each. */
static struct story parse(const struct wire *wire, size_t first, size_t piece)
{
	struct ssam_parser_item item;
	struct ssam_parser parser;
	uint8_t buffer[CAPACITY];
	struct story story = {};

	ssam_parser_init(&parser, buffer, sizeof(buffer));
	for (size_t fed = 0; fed < wire->len;) {
		size_t len = MIN(fed < first ? first - fed : piece, wire->len - fed);
		size_t taken = ssam_parser_feed(&parser, wire->bytes + fed, len);

		if (!taken)
			cr_assert_fail("the parser is stuck at byte %zu", fed);
		fed += taken;
		while (ssam_parser_next(&parser, &item))
			tell(&story, &item);
	}
	while (ssam_parser_finish(&parser, &item))
		tell(&story, &item);
	end_damage(&story);
	story.text[story.len - 1] = '\0';
	return story;
}

static void assert_story(const struct wire *wire, const char *expected)
{
	for (size_t first = 0; first < wire->len; first++) {
		for (size_t piece = 1; piece <= wire->len - first; piece++) {
			struct story story = parse(wire, first, piece);

			if (strcmp(story.text, expected) != 0)
				cr_assert_fail("'%s', not '%s', cut at %zu and every %zu",
					       story.text, expected, first, piece);
		}
	}
}

Test(parser, finds_frames_of_every_type_at_every_cut)
{
	struct wire wire = wire_of_frame(SSAM_WIRE_DATA_SEQ, 1, REQUEST);

	wire_add_frame(&wire, SSAM_WIRE_ACK, 2, "");
	wire_add_frame(&wire, SSAM_WIRE_NAK, 0, "");
	wire_add_frame(&wire, SSAM_WIRE_DATA_NSQ, 3, REQUEST "01 02 03");
	wire_add_frame(&wire, 0x33, 4, "ff");
	assert_story(&wire, "frame1 frame2 frame0 frame3 frame4");
}

Test(parser, leaves_a_frame_inside_a_good_payload_alone)
{
	struct wire wire = wire_of_frame(SSAM_WIRE_DATA_SEQ, 1, "aa 55 40 00 00 00 5c ea ff ff aa");

	assert_story(&wire, "frame1");
}

Test(parser, reports_each_run_of_junk_once)
{
	struct wire wire = {};

	wire_add_hex(&wire, "55 aa 00 aa aa");
	wire_add_frame(&wire, SSAM_WIRE_ACK, 1, "");
	wire_add_hex(&wire, "00 aa");
	assert_story(&wire, "junk:5 frame1 junk:2");
}

Test(parser, finds_the_next_frame_after_any_flipped_bit)
{
	for (size_t bit = 0; bit < 8 * SSAM_WIRE_COMMAND_OVERHEAD; bit++) {
		struct wire wire = wire_of_frame(SSAM_WIRE_DATA_SEQ, 1, REQUEST);
		size_t byte = bit / 8;

		wire.bytes[byte] ^= 1 << bit % 8;
		wire_add_frame(&wire, SSAM_WIRE_ACK, 2, "");
		assert_story(&wire, byte < SSAM_WIRE_SYN_SIZE	 ? "junk:18 frame2" :
				    byte < SSAM_WIRE_HEADER_SIZE ? "header:18 frame2" :
								   "payload:18 frame2");
	}
}

Test(parser, finds_the_frames_that_a_truncated_one_swallowed)
{
	for (size_t kept = SSAM_WIRE_SYN_SIZE; kept < SSAM_WIRE_COMMAND_OVERHEAD; kept++) {
		struct wire wire = wire_of_frame(SSAM_WIRE_DATA_SEQ, 1, REQUEST);
		char expected[64];

		wire.len = kept;
		snprintf(expected, sizeof(expected), "cut:%zu", kept);
		assert_story(&wire, expected);

		wire_add_frame(&wire, SSAM_WIRE_ACK, 2, "");
		wire_add_frame(&wire, SSAM_WIRE_ACK, 3, "");
		snprintf(expected, sizeof(expected), "%s:%zu frame2 frame3",
			 kept < SSAM_WIRE_HEADER_SIZE ? "header" : "payload", kept);
		assert_story(&wire, expected);
	}
}

Test(parser, finds_a_frame_behind_a_payload_that_never_came)
{
	struct wire wire = { .len = SSAM_WIRE_HEADER_SIZE };

	ssam_wire_put_header(wire.bytes, SSAM_WIRE_DATA_SEQ, 1, 40);
	wire_add_frame(&wire, SSAM_WIRE_ACK, 2, "");
	assert_story(&wire, "cut:8 frame2");
}

Test(parser, takes_frames_up_to_its_capacity_and_no_longer)
{
	struct wire wire = {};

	wire.len = ssam_wire_seal(wire.bytes, SSAM_WIRE_DATA_SEQ, 1, CAPACITY - 10);
	wire.len += ssam_wire_seal(wire.bytes + wire.len, SSAM_WIRE_DATA_SEQ, 2, CAPACITY - 9);
	wire_add_frame(&wire, SSAM_WIRE_ACK, 3, "");
	assert_story(&wire, "frame1 long:65 frame3");
}

Test(parser, waits_for_a_frame_and_starts_afresh_after_giving_up)
{
	struct wire wire = wire_of_frame(SSAM_WIRE_DATA_SEQ, 7, REQUEST);
	struct ssam_parser_item item;
	struct ssam_parser parser;
	uint8_t buffer[CAPACITY];

	ssam_parser_init(&parser, buffer, sizeof(buffer));
	ssam_parser_feed(&parser, wire.bytes, 12);
	cr_assert_not(ssam_parser_next(&parser, &item));
	cr_assert_eq(ssam_parser_held(&parser), 12);

	cr_assert(ssam_parser_finish(&parser, &item));
	cr_assert(item.verdict == SSAM_PARSER_CUT_SHORT && item.has_header);
	cr_assert(item.frame.seq == 7 && item.frame.len == 8);
	cr_assert(ssam_parser_finish(&parser, &item) && item.verdict == SSAM_PARSER_DEBRIS);
	cr_assert_not(ssam_parser_finish(&parser, &item));

	ssam_parser_feed(&parser, wire.bytes + 12, wire.len - 12);
	cr_assert(ssam_parser_next(&parser, &item) && item.verdict == SSAM_PARSER_JUNK);
}
