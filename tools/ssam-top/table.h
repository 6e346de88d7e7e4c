/* SPDX-License-Identifier: GPL-2.0 */
/* The tables of requests and events, fitted to the width of a page. */
#ifndef SSAM_TOP_TABLE_H
#define SSAM_TOP_TABLE_H

#include "page.h"
#include "report.h"

/* Room for a column for each kind of fault, and for every name whole. */
#define TABLE_FULL_WIDTH 200

/* @title stands above the names. */
void table_add_heading(struct page *page, const struct report *report, enum top_kind kind,
		       const char *title);
void table_add_row(struct page *page, const struct report *report, const struct report_row *row);

/* "REQUESTS" or "EVENTS". */
const char *table_title(enum top_kind kind);

#endif /* SSAM_TOP_TABLE_H */
