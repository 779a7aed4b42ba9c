#include "ticket.h"
#include "fuzz.h"
#include "process.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct ticket ticket;

	require(process_init());
	if (ticket_parse(&ticket, (dance_bytes){data, size}) &&
	    ticket.reason == DANCE_AUTHENTICATED)
		require(ticket.framed_record.data + ticket.framed_record.size == data + size);
	return 0;
}
