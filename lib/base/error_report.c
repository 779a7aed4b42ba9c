#include "base/error_report.h"

#include <stdarg.h>
#include <stdio.h>

bool report_error(struct error_report *report, dance_error error, const char *format, ...)
{
	va_list arguments;

	if (report->error != DANCE_OK)
		return false;
	report->error = error;
	va_start(arguments, format);
	vsnprintf(report->message, sizeof(report->message), format, arguments);
	va_end(arguments);
	/* Messages quote files, and end up in terminals and logs. */
	for (char *c = report->message; *c != '\0'; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';
	return false;
}

bool report_no_memory(struct error_report *report)
{
	return report_error(report, DANCE_E_MEMORY, "%s", dance_strerror(DANCE_E_MEMORY));
}
