#include "base/error_report.h"

#include <stdarg.h>
#include <stdio.h>

bool fault_set(struct fault *fault, dance_error error, const char *format, ...)
{
	va_list arguments;

	if (fault->error != DANCE_OK)
		return false;
	fault->error = error;
	va_start(arguments, format);
	vsnprintf(fault->message, sizeof(fault->message), format, arguments);
	va_end(arguments);
	/* Messages quote files, and end up in terminals and logs. */
	for (char *c = fault->message; *c != '\0'; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';
	return false;
}

bool fault_no_memory(struct fault *fault)
{
	return fault_set(fault, DANCE_E_MEMORY, "%s", dance_strerror(DANCE_E_MEMORY));
}
