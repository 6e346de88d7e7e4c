/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the name that someone meant to type. */
#ifndef SSAM_SUGGEST_H
#define SSAM_SUGGEST_H

#include <stddef.h>

/* Set @typed, leave the rest zero, and offer each name in turn. */
struct suggestion {
	const char *typed;
	const char *best; /* NULL while no name is near enough to be worth saying */
	size_t cost;
};

void suggest_consider(struct suggestion *suggestion, const char *name);

#endif /* SSAM_SUGGEST_H */
