/* Why a configuration or a file was rejected. The first error stands. */
#ifndef BASE_ERROR_REPORT_H
#define BASE_ERROR_REPORT_H

#include <dance/dance.h>

struct error_report {
	dance_error error;
	char message[640];
};

/* Both return false, so that a caller can return their value. */
bool report_error(struct error_report *report, dance_error error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
bool report_no_memory(struct error_report *report);

#endif
