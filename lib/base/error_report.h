/* Why a configuration or a file was rejected. The first fault stands. */
#ifndef FAULT_H
#define FAULT_H

#include <dance/dance.h>

struct fault {
	dance_error error;
	char message[640];
};

/* Both return false, so that a caller can return their value. */
bool fault_set(struct fault *fault, dance_error error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
bool fault_no_memory(struct fault *fault);

#endif
