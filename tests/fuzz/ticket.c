#include "tls/ticket.h"
#include "base/process.h"
#include "fuzz.h"
#include "tls/collected.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	dance_bytes chain[MAX_CHAIN];
	struct collected collected = {.count = 1};
	struct ticket ticket;
	size_t count = 0;

	require(process_init());
	if (ticket_parse(&ticket, (dance_bytes){data, size}) &&
	    ticket.reason == DANCE_AUTHENTICATED)
		require(ticket.record.framed.data + ticket.record.framed.size +
				ticket.record.claim.size <=
			data + size);
	require(ticket_unwrap((dance_bytes){data, size}, chain, &count).size <= size &&
		count <= MAX_CHAIN);
	if (collected_parse(&collected, (dance_bytes){data, size}))
		require(collected.count <= MAX_CHAIN + 1);
	return 0;
}
