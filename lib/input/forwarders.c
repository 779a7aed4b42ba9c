#include "input/forwarders.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/text.h"

#include <arpa/inet.h>
#include <errno.h>
#include <net/if.h>
#include <stdio.h>
#include <unistd.h>

/* A link-local address comes with %INTERFACE. */
static bool is_address(char *host)
{
	char *const scope = strchr(host, '%');
	struct in6_addr parsed;

	if (scope == NULL)
		return inet_pton(AF_INET, host, &parsed) == 1 ||
		       inet_pton(AF_INET6, host, &parsed) == 1;
	*scope = '\0';

	const bool is_ipv6 = inet_pton(AF_INET6, host, &parsed) == 1;

	*scope = '%';
	return is_ipv6 && name_parse((char[DANCE_NAME_SIZE]){0}, bytes_of(scope + 1));
}

static bool add(struct buffer *forwarders, const char *address, size_t length,
		const char *port_text)
{
	char host[INET6_ADDRSTRLEN + IF_NAMESIZE];
	uint32_t port;

	if (length >= sizeof(host) || !text_to_number(bytes_of(port_text), UINT16_MAX, &port) ||
	    port == 0)
		return false;
	snprintf(host, sizeof(host), "%.*s", (int)length, address);
	if (!is_address(host))
		return false;
	buffer_printf(forwarders, "%s@%u", host, port);
	buffer_add_string(forwarders, "");
	return true;
}

bool forwarders_add(struct buffer *forwarders, const char *typed)
{
	const char *const colon = strchr(typed, ':'), *const bracket = strchr(typed, ']');

	if (typed[0] == '[' && bracket != NULL && (bracket[1] == '\0' || bracket[1] == ':'))
		return add(forwarders, typed + 1, (size_t)(bracket - typed) - 1,
			   bracket[1] == '\0' ? "53" : bracket + 2);
	if (colon != NULL && colon == strrchr(typed, ':'))
		return add(forwarders, typed, (size_t)(colon - typed), colon + 1);
	return add(forwarders, typed, strlen(typed), "53");
}

bool forwarders_read(struct buffer *forwarders, const char *resolv_conf,
		     struct error_report *report)
{
	struct buffer text = {0};
	dance_bytes line;
	const bool is_missing = access(resolv_conf, F_OK) < 0 && errno == ENOENT;
	const bool read = is_missing || text_read(&text, resolv_conf, report);

	for (dance_bytes rest = buffer_bytes(&text); read && text_next_line(&rest, &line);) {
		if (!text_starts_with(line, "nameserver"))
			continue;

		const char *address = (const char *)line.data + strlen("nameserver");

		address += strspn(address, " \t");

		const dance_bytes host = {(const uint8_t *)address, strcspn(address, " \t\n#;")};

		/*
		 * systemd-resolved's first stub spoils denials; its second passes answers through.
		 */
		if (bytes_equal(host, BYTES("127.0.0.53")))
			forwarders_add(forwarders, "127.0.0.54");
		add(forwarders, address, host.size, "53");
	}
	buffer_free(&text);
	/* As resolv.conf(5) has it. */
	return read && (forwarders->size > 0 || forwarders_add(forwarders, "127.0.0.1"));
}
