#include "dns/reply.h"
#include "base/bounds.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct reply reply;

	if (reply_parse(&reply, (dance_bytes){data, size}, 52, 100))
		require(reply.ttl <= MAX_TTL && reply.records.size <= size);
	reply_free(&reply);
	if (reply_parse(&reply, (dance_bytes){data, size}, 2, 100)) /* NS, whose names it expands */
		require(reply.ttl <= MAX_TTL);
	reply_free(&reply);
	return 0;
}
