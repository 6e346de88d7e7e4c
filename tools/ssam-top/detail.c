// SPDX-License-Identifier: GPL-2.0
#include "detail.h"

#include <inttypes.h>

#include "histogram.h"
#include "lib/util.h"

#define INDENT 2
#define MOST_PARTIES 3
#define MOST_BARS 24
#define LONGEST_BAR 50

static const char *const titles[TOP_KINDS] = { "Request", "Event" };

static void add_counts(struct page *page, const struct report *report, const struct report_row *row)
{
	page_new_line(page);
	page_flow(page, INDENT, PAGE_PLAIN, "count %llu", row->tally.count);
	if (row->samples) {
		page_flow(page, INDENT, PAGE_PLAIN, "p50 %s",
			  units_format_duration(row->p50_ns).text);
		page_flow(page, INDENT, PAGE_PLAIN, "p99 %s",
			  units_format_duration(row->p99_ns).text);
		page_flow(page, INDENT, PAGE_PLAIN, "max %s",
			  units_format_duration(row->tally.life.max_ns).text);
	}
	if (report->known_faults[row->key.kind])
		page_new_line(page);
	for (int fault = 0; fault < TOP_FAULTS; fault++)
		if (report->known_faults[row->key.kind] & REPORT_BIT(fault))
			page_flow(page, INDENT, row->tally.faults[fault] ? PAGE_ALARM : PAGE_PLAIN,
				  "%s %llu", report_faults[fault].label, row->tally.faults[fault]);
}

static void add_time(struct page *page, const struct top_time *time, uint64_t samples)
{
	page_new_line(page);
	page_flow(page, INDENT, PAGE_PLAIN, "mean %6s  max %6s  ",
		  units_format_duration(report_mean_ns(time, samples)).text,
		  units_format_duration(time->max_ns).text);
}

static void add_stages(struct page *page, const struct report *report, const struct report_row *row)
{
	for (int stage = 0; stage < TOP_STAGES && row->samples; stage++) {
		if (!(report->known_stages[row->key.kind] & REPORT_BIT(stage)))
			continue;
		add_time(page, &row->tally.stages[stage], row->samples);
		page_add(page, PAGE_PLAIN, "%s", report_stages[stage].label);
	}
}

static void add_parties(struct page *page, const struct report_row *row)
{
	for (size_t i = 0; i < MIN(row->party_count, MOST_PARTIES); i++) {
		const struct report_party *party = &row->parties[i];

		add_time(page, &party->sums.time, party->sums.count);
		page_add(page, PAGE_PLAIN, "%llu by %s %s", party->sums.count, party->name.kind,
			 party->name.text);
	}
	if (row->party_count > MOST_PARTIES)
		page_add(page, PAGE_PLAIN, ", and %zu more", row->party_count - MOST_PARTIES);
}

static void add_histogram(struct page *page, const struct top_tally *tally, int room)
{
	struct histogram_bar bars[MOST_BARS];
	const size_t count = histogram_bars(tally, bars, MIN(MAX(room, 1), MOST_BARS));
	uint64_t most = 1;

	for (size_t i = 0; i < count; i++)
		most = MAX(most, bars[i].samples);
	for (size_t i = 0; i < count; i++) {
		uint64_t longest;

		page_new_line(page);
		page_flow(page, INDENT, PAGE_PLAIN, "%6s .. %-6s %8" PRIu64 " ",
			  units_format_duration(bars[i].from_ns).text,
			  units_format_duration(bars[i].below_ns).text, bars[i].samples);
		longest = MIN(page_room(page), LONGEST_BAR);
		/* Rounded up: the one outlier is what the user came for. */
		for (uint64_t left = howmany(bars[i].samples * longest, most); left; left--)
			page_add(page, PAGE_BAR, "#");
	}
}

void detail_add(struct page *page, const struct report *report, const struct report_row *row,
		int room)
{
	const int end = page->count + room;

	page_new_line(page);
	page_add(page, PAGE_HEADING, "%s %s (%02x:%02x) tid %u iid %u", titles[row->key.kind],
		 row->label.text, row->key.tc, row->key.cid, row->key.tid, row->key.iid);
	page_paint_line(page, PAGE_HEADING);
	add_counts(page, report, row);
	add_stages(page, report, row);
	add_parties(page, row);
	add_histogram(page, &row->tally, end - page->count);
}
