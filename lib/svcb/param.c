#include "svcb/param.h"

#include "base/cursor.h"
#include "input/text.h"
#include "svcb/escape.h"
#include "svcb/groups.h"
#include "svcb/oots.h"

#include <arpa/inet.h>
#include <gnutls/gnutls.h>

struct format {
	const char *name;
	bool is_flag; /* it has no value; any other needs one */
	bool (*check)(dance_bytes value, struct error_report *report);
	void (*print)(struct buffer *text, dance_bytes value);
	bool (*parse)(struct buffer *value, dance_bytes text, struct error_report *report);
};

static void print_key(struct buffer *text, uint16_t key);

/* RFC 9460 section 8 */
static bool check_mandatory(dance_bytes value, struct error_report *report)
{
	uint64_t previous = KEY_MANDATORY;

	for (uint64_t key; cursor_number(&value, 2, &key); previous = key)
		if (key <= previous)
			return report_error(report, DANCE_E_INVALID,
					    "it lists itself, a duplicate, or keys out of order");
	return value.size == 0 || report_error(report, DANCE_E_INVALID, "the length is odd");
}

static void print_mandatory(struct buffer *text, dance_bytes value)
{
	for (uint64_t key; cursor_number(&value, 2, &key);) {
		print_key(text, (uint16_t)key);
		buffer_printf(text, "%s", value.size > 0 ? "," : "");
	}
}

/* RFC 9460 section 7.1.1 */
static bool check_alpn(dance_bytes value, struct error_report *report)
{
	for (dance_bytes id; value.size > 0;)
		if (!cursor_vector(&value, 1, &id) || id.size == 0)
			return report_error(report, DANCE_E_INVALID,
					    "a protocol is empty or cut short");
	return true;
}

static void print_string(struct buffer *text, dance_bytes value)
{
	buffer_printf(text, "\"");
	escape_print(text, value, "\"\\");
	buffer_printf(text, "\"");
}

/* RFC 9460 appendix A.1: escaped once as a list, and again as a string. */
static void print_alpn(struct buffer *text, dance_bytes value)
{
	buffer_printf(text, "\"");
	for (dance_bytes id; cursor_vector(&value, 1, &id);) {
		for (uint8_t c; cursor_byte(&id, &c);) {
			buffer_printf(text, "%s", c == ',' || c == '\\' ? "\\\\" : "");
			escape_print(text, (dance_bytes){&c, 1}, "\"\\");
		}
		buffer_printf(text, "%s", value.size > 0 ? "," : "\"");
	}
}

/* Leaves `text` at the comma that ends the protocol. */
static bool parse_alpn_id(struct buffer *value, dance_bytes *text)
{
	uint8_t id[UINT8_MAX], c;
	size_t size = 0;

	while (!text_starts_with(*text, ",") && cursor_byte(text, &c)) {
		if (size == sizeof(id) ||
		    (c == '\\' && (!cursor_byte(text, &c) || (c != ',' && c != '\\'))))
			return false;
		id[size++] = c;
	}
	buffer_add_vector(value, 1, (dance_bytes){id, size});
	return true;
}

static bool parse_alpn(struct buffer *value, dance_bytes text, struct error_report *report)
{
	uint8_t comma;

	while (parse_alpn_id(value, &text))
		if (!cursor_byte(&text, &comma))
			return true;
	return report_error(report, DANCE_E_INVALID, "a protocol is too long, or wrongly escaped");
}

static bool check_port(dance_bytes value, struct error_report *report)
{
	return value.size == 2 || report_error(report, DANCE_E_INVALID, "the length is not 2");
}

static void print_port(struct buffer *text, dance_bytes value)
{
	uint64_t port;

	if (cursor_number(&value, 2, &port))
		buffer_printf(text, "%u", (unsigned)port);
}

static bool parse_port(struct buffer *value, dance_bytes text, struct error_report *report)
{
	uint32_t port;

	if (!text_to_number(text, UINT16_MAX, &port))
		return report_error(report, DANCE_E_INVALID, "it must be a number from 0 to 65535");
	buffer_add_number(value, 2, port);
	return true;
}

static bool check_ipv4(dance_bytes value, struct error_report *report)
{
	return value.size % 4 == 0 ||
	       report_error(report, DANCE_E_INVALID, "an address is cut short");
}

static bool check_ipv6(dance_bytes value, struct error_report *report)
{
	return value.size % 16 == 0 ||
	       report_error(report, DANCE_E_INVALID, "an address is cut short");
}

static void print_addresses(struct buffer *text, dance_bytes value, int family)
{
	char printed[INET6_ADDRSTRLEN];

	for (dance_bytes address; cursor_take(&value, family == AF_INET ? 4 : 16, &address);)
		buffer_printf(text, "%s%s",
			      inet_ntop(family, address.data, printed, sizeof(printed)),
			      value.size > 0 ? "," : "");
}

static void print_ipv4(struct buffer *text, dance_bytes value)
{
	print_addresses(text, value, AF_INET);
}

static void print_ipv6(struct buffer *text, dance_bytes value)
{
	print_addresses(text, value, AF_INET6);
}

static void print_base64(struct buffer *text, dance_bytes value)
{
	const gnutls_datum_t bytes = {(uint8_t *)value.data, (unsigned)value.size};
	gnutls_datum_t encoded;

	if (gnutls_base64_encode2(&bytes, &encoded) < 0) {
		text->failed = true;
		return;
	}
	buffer_add(text, encoded.data, encoded.size);
	gnutls_free(encoded.data);
}

static const struct format formats[] = {
	[KEY_MANDATORY] = {"mandatory", false, check_mandatory, print_mandatory, NULL},
	[KEY_ALPN] = {"alpn", false, check_alpn, print_alpn, parse_alpn},
	[KEY_NO_DEFAULT_ALPN] = {"no-default-alpn", true, NULL, NULL, NULL},
	[KEY_PORT] = {"port", false, check_port, print_port, parse_port},
	[KEY_IPV4HINT] = {"ipv4hint", false, check_ipv4, print_ipv4, NULL},
	[KEY_ECH] = {"ech", false, NULL, print_base64, NULL},
	[KEY_IPV6HINT] = {"ipv6hint", false, check_ipv6, print_ipv6, NULL},
	[KEY_DOHPATH] = {"dohpath", false, NULL, print_string, NULL},
	[KEY_OHTTP] = {"ohttp", true, NULL, NULL, NULL},
	[KEY_GROUPS] = {"tls-supported-groups", false, groups_check, groups_print, groups_parse},
	[KEY_OOTS] = {"oots", false, oots_check, oots_print, oots_parse},
};

static const struct format *format_of(uint16_t key)
{
	return key <= KEY_OOTS && formats[key].name != NULL ? &formats[key] : NULL;
}

bool param_is_understood(uint16_t key)
{
	return format_of(key) != NULL && key != KEY_ECH && key != KEY_OHTTP;
}

static void print_key(struct buffer *text, uint16_t key)
{
	if (format_of(key) != NULL)
		buffer_printf(text, "%s", formats[key].name);
	else
		buffer_printf(text, "key%u", key);
}

/* Passes a cause on, with the key that it is about. */
static bool blame(struct error_report *report, uint16_t key, const struct error_report *cause)
{
	return format_of(key) != NULL
		       ? report_error(report, cause->error, "%s: %s", formats[key].name,
				      cause->message)
		       : report_error(report, cause->error, "key%u: %s", key, cause->message);
}

bool param_check(dance_svcb_param param, struct error_report *report)
{
	const struct format *const format = format_of(param.key);
	struct error_report cause = {0};

	if (format == NULL)
		return true;
	if (format->is_flag != (param.value.size == 0))
		report_error(&cause, DANCE_E_INVALID, "%s",
			     format->is_flag ? "it takes no value" : "the value is empty");
	else if (format->check != NULL)
		format->check(param.value, &cause);
	return cause.error == DANCE_OK || blame(report, param.key, &cause);
}

void param_print(struct buffer *text, dance_svcb_param param)
{
	struct error_report report = {0};
	const bool named = format_of(param.key) != NULL && param_check(param, &report);

	if (report.error == DANCE_E_MEMORY)
		text->failed = true;
	if (named)
		print_key(text, param.key);
	else
		buffer_printf(text, "key%u", param.key);
	if (param.value.size == 0)
		return;
	buffer_printf(text, "=");
	(named ? formats[param.key].print : print_string)(text, param.value);
}

/* RFC 9460 section 2.1: no leading zeros. */
static bool parse_numbered_key(dance_bytes name, uint16_t *key)
{
	dance_bytes prefix;
	uint32_t number;

	if (!cursor_take(&name, 3, &prefix) || !bytes_equal(prefix, BYTES("key")) ||
	    !text_to_number(name, UINT16_MAX, &number))
		return false;
	*key = (uint16_t)number;
	return name.size == 1 || !text_starts_with(name, "0");
}

static bool parse_named_key(dance_bytes name, uint16_t *key)
{
	for (*key = 0; *key <= KEY_OOTS; ++*key)
		if (formats[*key].parse != NULL && bytes_equal(name, bytes_of(formats[*key].name)))
			return true;
	return false;
}

/* An empty value is left to param_check. */
static bool parse_named_value(struct buffer *value, uint16_t key, dance_bytes text,
			      struct error_report *report)
{
	struct buffer plain = {0};
	dance_bytes rest = text, before;

	if ((key == KEY_GROUPS || key == KEY_PORT) && escape_split(&rest, '\\', &before))
		return report_error(report, DANCE_E_INVALID, "escapes are not allowed");

	const bool parsed =
		escape_parse(&plain, text, report) &&
		(plain.size == 0 || formats[key].parse(value, buffer_bytes(&plain), report));

	buffer_free(&plain);
	return parsed;
}

bool param_parse(uint16_t *key, struct buffer *value, dance_bytes text, struct error_report *report)
{
	struct error_report cause = {0};
	dance_bytes name;

	escape_split(&text, '=', &name);
	if (parse_numbered_key(name, key))
		escape_parse(value, text, &cause);
	else if (parse_named_key(name, key))
		parse_named_value(value, *key, text, &cause);
	else
		return report_error(
			report, DANCE_E_INVALID,
			"the key must be tls-supported-groups, oots, alpn, port or keyNNN");
	if (value->failed)
		return report_no_memory(report);
	return cause.error == DANCE_OK
		       ? param_check((dance_svcb_param){*key, buffer_bytes(value)}, report)
		       : blame(report, *key, &cause);
}
