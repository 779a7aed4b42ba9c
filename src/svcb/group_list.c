#include "svcb/group_list.h"

#include "cli/log.h"

#include <errno.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
	SUPPORTED_GROUPS = 10,
	HELLO_HEADERS = 5 + 4 /* the record's and the handshake's */
};

/* IANA's names first, then those that GnuTLS and OpenSSL have besides. */
static const struct {
	uint16_t code;
	const char *name;
} names[] = {
	{23, "secp256r1"},
	{24, "secp384r1"},
	{25, "secp521r1"},
	{29, "x25519"},
	{30, "x448"},
	{256, "ffdhe2048"},
	{257, "ffdhe3072"},
	{258, "ffdhe4096"},
	{259, "ffdhe6144"},
	{260, "ffdhe8192"},
	{4587, "SecP256r1MLKEM768"},
	{4588, "X25519MLKEM768"},
	{4589, "SecP384r1MLKEM1024"},
	{23, "P-256"},
	{24, "P-384"},
	{25, "P-521"},
	{4587, "SECP256R1-MLKEM768"},
	{4588, "X25519-MLKEM768"},
	{4589, "SECP384R1-MLKEM1024"},
	{0, NULL},
};

const char *group_name(uint16_t code)
{
	for (size_t i = 0; names[i].name != NULL; i++)
		if (names[i].code == code)
			return names[i].name;
	/* RFC 8701 section 2 */
	return code % 0x101 == 0 && code % 16 == 10 ? "GREASE" : "unknown";
}

/* 0 if it is no group. */
static uint16_t code_of(const char *word, size_t length)
{
	for (size_t i = 0; names[i].name != NULL; i++)
		if (strlen(names[i].name) == length &&
		    strncasecmp(word, names[i].name, length) == 0)
			return names[i].code;

	const unsigned long number = strtoul(word, NULL, 10);

	return strspn(word, "0123456789") == length && number <= UINT16_MAX ? (uint16_t)number : 0;
}

bool groups_from_list(struct groups *groups, const char *list)
{
	groups->count = 0;
	do {
		const size_t length = strcspn(list, ",");

		if (groups->count == MAX_GROUPS)
			return complain("there are more than %d groups", MAX_GROUPS);
		if ((groups->codes[groups->count++] = code_of(list, length)) == 0)
			return complain(
				"'%.*s' is not a group's name or number, such as x25519 or 29",
				(int)length, list);
		list += length;
	} while (*list++ == ',');
	return true;
}

static int on_extension(void *context, unsigned type, const unsigned char *data, unsigned size)
{
	struct groups *const groups = context;

	for (size_t i = 2; type == SUPPORTED_GROUPS && i + 1 < size && groups->count < MAX_GROUPS;
	     i += 2)
		groups->codes[groups->count++] = (uint16_t)(data[i] << 8 | data[i + 1]);
	return 0;
}

/* Reads the ClientHello in place of sending it, and fails so that the handshake ends. */
static ssize_t on_hello(gnutls_transport_ptr_t groups, const void *data, size_t size)
{
	if (size > HELLO_HEADERS)
		gnutls_ext_raw_parse(groups, on_extension,
				     &(gnutls_datum_t){(uint8_t *)data + HELLO_HEADERS,
						       (unsigned)(size - HELLO_HEADERS)},
				     GNUTLS_EXT_RAW_FLAG_TLS_CLIENT_HELLO);
	errno = EPIPE;
	return -1;
}

static bool read_own_hello(struct groups *groups, gnutls_session_t session, const char *priority)
{
	const char *at = "";

	if (gnutls_priority_set_direct(session, priority, &at) < 0)
		return complain("the priority string is wrong at '%.*s'", (int)strcspn(at, ":"),
				at);
	gnutls_transport_set_ptr(session, groups);
	gnutls_transport_set_push_function(session, on_hello);
	gnutls_handshake(session);
	return groups->count > 0 || complain("the priority string enables no group that the "
					     "system's GnuTLS policy allows");
}

/*
 * GnuTLS has no public map from its groups to code points, and gnutls_priority_group_list gives
 * them before it has sorted and pruned them. A ClientHello shows the list that it really uses.
 */
bool groups_from_priority(struct groups *groups, const char *priority)
{
	gnutls_certificate_credentials_t credentials = NULL;
	gnutls_session_t session = NULL;

	groups->count = 0;

	const bool ready =
		gnutls_certificate_allocate_credentials(&credentials) == 0 &&
		gnutls_init(&session, GNUTLS_CLIENT) == 0 &&
		gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, credentials) == 0;
	const bool read =
		ready ? read_own_hello(groups, session, priority) : complain("out of memory");

	gnutls_deinit(session);
	if (credentials != NULL)
		gnutls_certificate_free_credentials(credentials);
	return read;
}
