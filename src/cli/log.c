#include "cli/log.h"

#include <stdarg.h>
#include <string.h>
#include <time.h>

static enum log_format log_format;

void log_set_format(enum log_format format)
{
	static char line[8192];

	/* One write for each line, so that lines from several processes don't mix. */
	setvbuf(stderr, line, _IOLBF, sizeof(line));
	log_format = format;
}

void log_start_events(void)
{
	if (log_format == LOG_PLAIN)
		log_format = LOG_TEXT;
}

/* Any message may quote an argument, and a PKCS #11 URI may hold a PIN. */
static void hide_pins(char *message)
{
	while ((message = strcasestr(message, "pin-value=")) != NULL) {
		message += strlen("pin-value=");

		const char *end = message + strcspn(message, ";&");
		const char *const cause = strstr(message, ": ");

		if (cause != NULL && cause < end)
			end = cause;
		memmove(message, end, strlen(end) + 1);
	}
}

__attribute__((format(printf, 2, 0))) static void tell(const char *event, const char *format,
						       va_list arguments)
{
	char message[1024];

	vsnprintf(message, sizeof(message), format, arguments);
	hide_pins(message);
	if (log_format == LOG_PLAIN)
		fprintf(stderr, "dance: %s\n", message);
	else
		LOG_EVENT(event, "message", message);
}

bool complain(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	tell("error", format, arguments);
	va_end(arguments);
	return false;
}

void notice(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	tell("notice", format, arguments);
	va_end(arguments);
}

void print_quoted(FILE *out, const char *text)
{
	if (text == NULL) {
		fputs("null", out);
		return;
	}
	putc_unlocked('"', out);
	for (const unsigned char *c = (const unsigned char *)text; *c != '\0'; c++) {
		if (*c == '"' || *c == '\\')
			putc_unlocked('\\', out);
		if (*c < ' ' || *c > '~')
			fprintf(out, "\\u%04x", *c);
		else
			putc_unlocked(*c, out);
	}
	putc_unlocked('"', out);
}

void print_hex(FILE *out, const unsigned char *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%02x", bytes[i]);
}

void print_tlsa(FILE *out, const unsigned char *rdata, size_t size)
{
	for (size_t i = 0; i < 3 && i < size; i++)
		fprintf(out, "%u ", rdata[i]);
	if (size > 3)
		print_hex(out, rdata + 3, size - 3);
}

static bool is_one_word(const char *text)
{
	for (const char *c = text; *c != '\0'; c++)
		if (*c <= ' ' || *c > '~' || *c == '"' || *c == '\\' || *c == '=')
			return false;
	return text[0] != '\0';
}

static void print_field(const char *key, const char *value)
{
	const bool json = log_format == LOG_JSON;

	fputs(json ? ",\"" : " ", stderr);
	fputs(key, stderr);
	fputs(json ? "\":" : "=", stderr);
	if (!json && is_one_word(value))
		fputs(value, stderr);
	else
		print_quoted(stderr, value);
}

void log_fields(const char *const *fields)
{
	const bool json = log_format == LOG_JSON;
	const time_t now = time(NULL);
	char stamp[32];
	struct tm parts;

	strftime(stamp, sizeof(stamp), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
	flockfile(stderr);
	fprintf(stderr, json ? "{\"time\":\"%s\"" : "%s", stamp);
	for (; fields[0] != NULL; fields += 2)
		if (fields[1] != NULL)
			print_field(fields[0], fields[1]);
	fputs(json ? "}\n" : "\n", stderr);
	funlockfile(stderr);
}
