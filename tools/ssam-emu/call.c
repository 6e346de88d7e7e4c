// SPDX-License-Identifier: GPL-2.0
#include "call.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

#include "lib/catalogue.h"
#include "lib/hex.h"
#include "lib/suggest.h"
#include "lib/units.h"

#define BLANKS " \t\r"
#define HEX_DIGITS "0123456789abcdefABCDEF"

void ec_call_fail(struct ec_call *call, const char *format, ...)
{
	va_list args;

	if (*call->error.text)
		return;
	va_start(args, format);
	vsnprintf(call->error.text, sizeof(call->error.text), format, args);
	va_end(args);
	/* It quotes the input, and has to stay one line of plain text. */
	for (char *c = call->error.text; *c; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
}

void ec_call_init(struct ec_call *call, const char *line, FILE *out)
{
	size_t len = strlen(line);
	char *word, *rest = call->text;

	call->out = out;
	call->line = line;
	call->next_word = 0;
	call->word_count = 0;
	*call->error.text = '\0';
	if (len > EC_MAX_LINE) {
		ec_call_fail(call, "the line is longer than %d characters", EC_MAX_LINE);
		return;
	}
	memcpy(call->text, line, len + 1);
	while ((word = strtok_r(rest, BLANKS, &rest)) && *word != '#')
		call->words[call->word_count++] = word;
}

bool ec_call_ready(struct ec_call *call)
{
	for (size_t i = 0; i < call->word_count; i++)
		if (call->words[i])
			ec_call_fail(call, "'%s' has no place here", call->words[i]);
	return !*call->error.text;
}

static const char *take(struct ec_call *call, size_t index)
{
	const char *word = call->words[index];

	call->words[index] = NULL;
	return word;
}

const char *ec_call_word(struct ec_call *call)
{
	for (size_t *next = &call->next_word; *next < call->word_count; ++*next)
		if (call->words[*next] && !strchr(call->words[*next], '='))
			return take(call, *next);
	return NULL;
}

const char *ec_call_need(struct ec_call *call, const char *what)
{
	const char *word = ec_call_word(call);

	if (!word)
		ec_call_fail(call, "%s is missing", what);
	return word ?: "";
}

const char *ec_call_rest(struct ec_call *call)
{
	const char *rest = call->line + strspn(call->line, BLANKS);

	call->word_count = 0;
	rest += strcspn(rest, BLANKS);
	return rest + strspn(rest, BLANKS);
}

const char *ec_call_option(struct ec_call *call, const char *key)
{
	size_t len = strlen(key);

	for (size_t i = 0; i < call->word_count; i++)
		if (call->words[i] && strncmp(call->words[i], key, len) == 0 &&
		    call->words[i][len] == '=')
			return take(call, i) + len + 1;
	return NULL;
}

uint64_t ec_call_number(struct ec_call *call, const char *what, const char *text, uint64_t min,
			uint64_t max)
{
	uint64_t value = min;
	int err = units_parse_number(text, max, &value);

	if (err == -EINVAL)
		ec_call_fail(call, "%s: '%s' is not a number; write decimal, or hex after 0x", what,
			     text);
	else if (err || value < min)
		ec_call_fail(call, "%s: %s is outside %" PRIu64 "..%" PRIu64, what, text, min, max);
	return *call->error.text ? min : value;
}

uint64_t ec_call_duration(struct ec_call *call, const char *what, const char *text)
{
	uint64_t ns = 0;

	if (units_parse_duration(text, &ns) == 0 && ns <= 24 * 3600 * NS_PER_S)
		return ns;
	ec_call_fail(call, "%s: '%s' is not a time such as 500us, 5ms or 1.5s, up to 24h", what,
		     text);
	return 0;
}

size_t ec_call_choice(struct ec_call *call, const char *what, const char *text,
		      const char *const *names, size_t count)
{
	char list[sizeof(call->error.text)] = "";
	size_t len = 0;

	for (size_t i = 0; i < count; i++) {
		if (!names[i])
			continue;
		if (strcmp(text, names[i]) == 0)
			return i;
		if (len < sizeof(list))
			len += snprintf(list + len, sizeof(list) - len, " %s", names[i]);
	}
	ec_call_fail(call, "%s: '%.40s' is not one of:%s", what, text, list);
	return 0;
}

uint64_t ec_call_count(struct ec_call *call, const char *text)
{
	if (strcmp(text, "all") == 0)
		return EC_FOREVER;
	return ec_call_number(call, "count", text, 1, UINT32_MAX);
}

int64_t ec_call_number_option(struct ec_call *call, const char *key, uint64_t max, int64_t absent)
{
	const char *text = ec_call_option(call, key);

	return text ? (int64_t)ec_call_number(call, key, text, 0, max) : absent;
}

uint64_t ec_call_duration_option(struct ec_call *call, const char *key, uint64_t absent)
{
	const char *text = ec_call_option(call, key);

	return text ? ec_call_duration(call, key, text) : absent;
}

static const char *skip_hex_prefix(const char *text)
{
	return strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
}

/* Returns what follows the field, or NULL. */
static const char *read_field(const char *text, int *field)
{
	size_t len;

	*field = EC_ANY;
	if (*text == '*')
		return text + 1;
	text = skip_hex_prefix(text);
	len = strspn(text, HEX_DIGITS);
	if (len < 1 || len > 2)
		return NULL;
	*field = strtoul(text, NULL, 16) & UINT8_MAX;
	return text + len;
}

struct ec_pattern ec_call_pattern(struct ec_call *call, const char *text)
{
	struct ec_pattern pattern = { EC_ANY, EC_ANY, EC_ANY, EC_ANY };
	const struct catalogue_command *named = catalogue_named(text);
	const char *rest = read_field(text, &pattern.tc);

	if (named)
		return (struct ec_pattern){
			.tc = named->tc, .cid = named->cid, .tid = EC_ANY, .iid = EC_ANY
		};
	rest = rest && *rest == ':' ? read_field(rest + 1, &pattern.cid) : NULL;
	if (!rest || *rest)
		ec_call_fail(
			call, "'%.40s' is not TC:CID in hex or a command's name; %s", text,
			suggest_advice(catalogue_nearest(text), "write 02:03 or BAT.state").text);
	return pattern;
}

struct ssam_wire_command ec_call_command(struct ec_call *call, const char *text)
{
	struct ec_pattern pattern = ec_call_pattern(call, text);

	if (pattern.tc == EC_ANY || pattern.cid == EC_ANY)
		ec_call_fail(call, "'%s' has to name one command", text);
	return (struct ssam_wire_command){ .tc = pattern.tc, .cid = pattern.cid };
}

void ec_call_bytes(struct ec_call *call, struct ec_bytes *bytes)
{
	const char *word;

	bytes->len = 0;
	while ((word = ec_call_word(call))) {
		ssize_t len = hex_parse(skip_hex_prefix(word), bytes->data + bytes->len,
					sizeof(bytes->data) - bytes->len);

		if (len <= 0) {
			ec_call_fail(call, "'%.40s' is not bytes in hex, two digits each", word);
			return;
		}
		bytes->len += len;
	}
}
