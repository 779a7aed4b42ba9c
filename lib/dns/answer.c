#include "dns/answer.h"

#include "base/buffer.h"
#include "base/clock.h"
#include "base/cursor.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static struct answer *make(dance_reason reason, dance_bytes data, dance_bytes route,
			   int64_t expires)
{
	struct answer *const answer = malloc(sizeof(*answer) + data.size + route.size);

	if (answer == NULL)
		return NULL;
	*answer = (struct answer){.reason = reason,
				  .size = (uint32_t)data.size,
				  .route_size = (uint16_t)route.size,
				  .asked = clock_steady(),
				  .expires = expires};
	atomic_init(&answer->references, 1);
	list_init(&answer->link);
	memcpy(answer->data, data.data, data.size);
	if (route.size > 0)
		memcpy(answer->data + data.size, route.data, route.size);
	return answer;
}

struct answer *answer_new(dance_bytes framed_records, int64_t expires)
{
	return answer_new_with_route(framed_records, BYTES(""), expires);
}

struct answer *answer_new_with_route(dance_bytes framed_records, dance_bytes route, int64_t expires)
{
	return make(DANCE_AUTHENTICATED, framed_records, route, expires);
}

struct answer *answer_new_refusal(dance_reason reason, int64_t expires, const char *format, ...)
{
	char sentence[400];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(sentence, sizeof(sentence), format, arguments);
	va_end(arguments);
	/* The resolver's part quotes names from the network. */
	for (char *c = sentence; *c != '\0'; c++)
		if (*c < ' ' || *c > '~')
			*c = '?';
	return make(reason, (dance_bytes){(const uint8_t *)sentence, strlen(sentence) + 1},
		    BYTES(""), expires);
}

struct answer *answer_new_unsigned(const char *sentence, dance_bytes framed_records,
				   int64_t expires)
{
	struct buffer data = {0};

	buffer_add_string(&data, sentence);
	buffer_add(&data, framed_records.data, framed_records.size);

	struct answer *const answer =
		data.failed ? NULL
			    : make(DANCE_DNS_UNSIGNED, buffer_bytes(&data), BYTES(""), expires);

	buffer_free(&data);
	return answer;
}

struct answer *answer_hold(struct answer *answer)
{
	answer->references++;
	return answer;
}

void answer_release(struct answer *answer)
{
	if (answer == NULL || --answer->references > 0)
		return;
	free(answer->attachment);
	free(answer);
}

dance_bytes answer_records(const struct answer *answer)
{
	return (dance_bytes){answer->data, answer->size};
}

dance_bytes answer_route(const struct answer *answer)
{
	return (dance_bytes){answer->data + answer->size, answer->route_size};
}

dance_bytes answer_unsigned_records(const struct answer *answer)
{
	const size_t skipped = strlen(answer_sentence(answer)) + 1;

	return (dance_bytes){answer->data + skipped, answer->size - skipped};
}

const char *answer_sentence(const struct answer *answer)
{
	return (const char *)answer->data;
}
