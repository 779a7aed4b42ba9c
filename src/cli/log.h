/* Standard error: complaints for people, and one line for each event of a server. */
#ifndef CLI_LOG_H
#define CLI_LOG_H

#include <stdbool.h>
#include <stdio.h>

enum log_format {
	LOG_PLAIN,
	LOG_TEXT,
	LOG_JSON
};

/* In any format but the plain one, complaints are events too. */
void log_set_format(enum log_format format);
/* From here the plain format gives way to text. */
void log_start_events(void);
/* Returns false, so that a caller can return its value. */
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Keys and values in turn. A key whose value is NULL is left out. */
#define LOG_EVENT(...) log_fields((const char *const[]){"event", __VA_ARGS__, NULL})
void log_fields(const char *const *fields);

/* As a JSON string in ASCII, or null. */
void print_quoted(FILE *out, const char *text);
/* RDATA, as a zone file has it. */
void print_tlsa(FILE *out, const unsigned char *rdata, size_t size);
void print_hex(FILE *out, const unsigned char *bytes, size_t size);

#endif
