// SPDX-License-Identifier: GPL-2.0
#include "describe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 2, 3))) static void append(struct ctl_description *out,
							 const char *format, ...)
{
	size_t len = strlen(out->text);
	va_list args;

	va_start(args, format);
	vsnprintf(out->text + len, sizeof(out->text) - len, format, args);
	va_end(args);
}

const char *ctl_describe_class(const struct catalogue_command *command)
{
	return command->is_event ? "event" : catalogue_class_name(command->safety);
}

struct ctl_description ctl_describe_addresses(const struct catalogue_command *command)
{
	struct ctl_description out = {};

	for (const struct catalogue_address *at = command->addresses; at && at->tid; at++) {
		append(&out, "%s%u.%u", out.text[0] ? " " : "", at->tid, at->first_iid);
		if (at->last_iid != at->first_iid)
			append(&out, "-%u", at->last_iid);
		if (at->danger)
			append(&out, "(dangerous)");
	}
	return out;
}

static void append_storage(struct ctl_description *out, const struct catalogue_field *field)
{
	if (field->type == CATALOGUE_STRING)
		append(out, "char[%u]", field->size);
	else if (field->type != CATALOGUE_BYTES)
		append(out, "%c%u", field->type == CATALOGUE_SIGNED ? 's' : 'u', 8 * field->size);
	else if (field->size)
		append(out, "%u bytes", field->size);
	else
		append(out, "the remaining bytes");
}

struct ctl_description ctl_describe_field(const struct catalogue_field *field)
{
	static const char *const meanings[CATALOGUE_BYTES + 1] = {
		[CATALOGUE_BOOL] = ", yes unless 0",
		[CATALOGUE_FLAGS] = " flags",
		[CATALOGUE_CATEGORY] = ", a TC",
		[CATALOGUE_DECIKELVIN] = " tenths of a kelvin, written in",
		[CATALOGUE_VERSION] = ", bits 31-24.23-8.7-0",
	};
	struct ctl_description out = {};

	append_storage(&out, field);
	append(&out, "%s", meanings[field->type] ?: "");
	if (field->unit)
		append(&out, " %s", field->unit->symbol);
	if (field->unit && field->unit->as_current)
		append(&out, " or %s", field->unit->as_current->symbol);
	for (const struct catalogue_name *name = field->names; name && name->name; name++)
		append(&out, field->type == CATALOGUE_FLAGS ? "%c 0x%02x %s" : "%c %u %s",
		       name == field->names ? ':' : ',', name->value, name->name);
	if (field->all_ones)
		append(&out, ", all ones for %s", field->all_ones);
	if (field->optional)
		append(&out, ", optional");
	if (field->is_private)
		append(&out, ", private");
	return out;
}

struct ctl_description ctl_describe_source(const struct catalogue_source *source)
{
	const struct catalogue_registry *registry = source->registry;
	struct ctl_description out = {};

	append(&out, "%02x %02x %02x %02x %02x %02x %02x", registry->tc, registry->tid,
	       registry->cid_enable, registry->cid_disable, source->tc, source->iid,
	       source->sequenced);
	return out;
}
