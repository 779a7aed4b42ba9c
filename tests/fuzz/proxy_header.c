/*
 * A balancer's PROXY header. The reading must not depend on how the bytes are cut into packets.
 *
 * Needs: src/serve/proxy_receive.c src/net/address.c src/cli/log.c
 */
#include "fuzz.h"
#include "serve/proxy_receive.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct proxy_received header, shorter;

	if (proxy_receive(&header, (dance_bytes){data, size}) != PROXY_WHOLE)
		return 0;
	require(header.size <= size);
	require(proxy_receive(&shorter, (dance_bytes){data, header.size}) == PROXY_WHOLE &&
		shorter.size == header.size);
	for (size_t part = 1; part < header.size; part++)
		require(proxy_receive(&shorter, (dance_bytes){data, part}) == PROXY_INCOMPLETE);
	return 0;
}
