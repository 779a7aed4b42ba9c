#include "serve/proxy_receive.h"

#include "cli/bytes.h"
#include "serve/proxy_send.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum {
	MOST_LINE = 107,
	VERSION_2_LOCAL = 0x20,
	VERSION_2_PROXY = 0x21
};
enum {
	FAMILY_IPV4 = 1,
	FAMILY_IPV6 = 2,
	LAST_FAMILY = 3,
	STREAM = 1,
	LAST_TRANSPORT = 2
};

static void set_endpoint(struct endpoint *endpoint, bool ipv6, const void *address, uint32_t port)
{
	struct sockaddr_in four = {.sin_family = AF_INET, .sin_port = htons((uint16_t)port)};
	struct sockaddr_in6 six = {.sin6_family = AF_INET6, .sin6_port = four.sin_port};

	memcpy(ipv6 ? (void *)&six.sin6_addr : &four.sin_addr, address, ipv6 ? 16 : 4);
	endpoint->size = ipv6 ? sizeof(six) : sizeof(four);
	memcpy(&endpoint->storage, ipv6 ? (void *)&six : &four, endpoint->size);
}

static bool parse_endpoint(struct endpoint *endpoint, bool ipv6, const char *host, const char *port)
{
	const size_t digits = strspn(port, "0123456789");
	struct in6_addr address;

	if (inet_pton(ipv6 ? AF_INET6 : AF_INET, host, &address) != 1 || digits == 0 ||
	    digits > 5 || port[digits] != '\0' || strtoul(port, NULL, 10) > UINT16_MAX)
		return false;
	set_endpoint(endpoint, ipv6, &address, (uint32_t)strtoul(port, NULL, 10));
	return true;
}

/* "PROXY TCP4 CLIENT SERVER CLIENT-PORT SERVER-PORT", or "PROXY UNKNOWN" and anything. */
static enum proxy_reading parse_line(struct proxy_received *header, dance_bytes bytes)
{
	const uint8_t *const end =
		memchr(bytes.data, '\n', bytes.size < MOST_LINE ? bytes.size : MOST_LINE);
	char line[MOST_LINE], *rest = line;
	const char *words[6];

	if (end == NULL)
		return bytes.size < MOST_LINE ? PROXY_INCOMPLETE : PROXY_MALFORMED;
	header->size = (size_t)(end - bytes.data) + 1;
	if (end[-1] != '\r' || memchr(bytes.data, '\0', header->size) != NULL)
		return PROXY_MALFORMED;
	*(char *)mempcpy(line, bytes.data, header->size - 2) = '\0';
	for (size_t i = 0; i < 6; i++)
		words[i] = rest != NULL ? strsep(&rest, " ") : "";
	if ((header->is_local = strcmp(words[1], "UNKNOWN") == 0))
		return PROXY_WHOLE;

	const bool ipv6 = strcmp(words[1], "TCP6") == 0;

	return rest == NULL && (ipv6 || strcmp(words[1], "TCP4") == 0) &&
			       parse_endpoint(&header->client, ipv6, words[2], words[4]) &&
			       parse_endpoint(&header->server, ipv6, words[3], words[5])
		       ? PROXY_WHOLE
		       : PROXY_MALFORMED;
}

/* `rest` follows the signature. Any TLVs, which may hold a name, are passed over. */
static enum proxy_reading parse_binary(struct proxy_received *header, dance_bytes rest,
				       size_t before)
{
	uint32_t command, protocol, size, ports[2];
	dance_bytes body, addresses[2];

	if (!bytes_number(&rest, 1, &command) || !bytes_number(&rest, 1, &protocol) ||
	    !bytes_number(&rest, 2, &size))
		return PROXY_INCOMPLETE;
	header->is_local = command == VERSION_2_LOCAL;
	if (!header->is_local && (command != VERSION_2_PROXY || protocol >> 4 > LAST_FAMILY ||
				  (protocol & 0xf) > LAST_TRANSPORT))
		return PROXY_MALFORMED;
	if (!bytes_take(&rest, size, &body))
		return PROXY_INCOMPLETE;
	header->size = before + 4 + size;

	const bool ipv6 = protocol >> 4 == FAMILY_IPV6;

	if (header->is_local || (!ipv6 && protocol >> 4 != FAMILY_IPV4))
		return PROXY_WHOLE;
	if ((protocol & 0xf) != STREAM || !bytes_take(&body, ipv6 ? 16 : 4, &addresses[0]) ||
	    !bytes_take(&body, ipv6 ? 16 : 4, &addresses[1]) ||
	    !bytes_number(&body, 2, &ports[0]) || !bytes_number(&body, 2, &ports[1]))
		return PROXY_MALFORMED;
	set_endpoint(&header->client, ipv6, addresses[0].data, ports[0]);
	set_endpoint(&header->server, ipv6, addresses[1].data, ports[1]);
	return PROXY_WHOLE;
}

/* As far as the bytes go. */
static bool begins_like(dance_bytes bytes, const char *start, size_t size)
{
	return memcmp(bytes.data, start, bytes.size < size ? bytes.size : size) == 0;
}

enum proxy_reading proxy_receive(struct proxy_received *header, dance_bytes bytes)
{
	static const char word[] = "PROXY ";
	dance_bytes signature;

	header->client.size = header->server.size = 0;
	if (bytes.size == 0)
		return PROXY_INCOMPLETE;
	if (begins_like(bytes, word, strlen(word)))
		return parse_line(header, bytes);
	if (!begins_like(bytes, PROXY_SIGNATURE, sizeof(PROXY_SIGNATURE) - 1))
		return PROXY_ABSENT;
	return bytes_take(&bytes, sizeof(PROXY_SIGNATURE) - 1, &signature)
		       ? parse_binary(header, bytes, signature.size)
		       : PROXY_INCOMPLETE;
}
