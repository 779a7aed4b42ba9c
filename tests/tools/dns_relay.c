/* dns_relay UPSTREAM-PORT: the tests' relay, for scripts. It stops after half an hour. */
#include "support/dns_relay.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(int count, char **words)
{
	if (count != 2)
		return EXIT_FAILURE;
	printf("listening on 127.0.0.1:%u\n",
	       dns_relay_start((uint16_t)strtoul(words[1], NULL, 10)));
	fflush(stdout);
	sleep(1800);
	return EXIT_SUCCESS;
}
