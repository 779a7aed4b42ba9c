/* The GnuTLS patch by itself, with extensions that have nothing to do with DANE. */
#include "gnutls/patched.h"
#include "support/peer.h"
#include "support/suite.h"

enum {
	TYPE = 0xfe01,
	SECOND_TYPE = 0xfe02,
	BOTH = PATCH_IN_CERTIFICATE_REQUEST | PATCH_IN_CERTIFICATE
};

static const char *heard = "";
static int restore_code;

static int say(gnutls_session_t session, gnutls_buffer_t extension)
{
	(void)session;
	return gnutls_buffer_append_data(extension, "hi", 2);
}

static int hear(gnutls_session_t session, const unsigned char *data, size_t size)
{
	const unsigned message = gnutls_ext_get_current_msg(session);

	heard = text_kept("%s%s:%.*s ", heard,
			  message == PATCH_IN_CERTIFICATE           ? "certificate"
			  : message == PATCH_IN_CERTIFICATE_REQUEST ? "request"
								    : "hello",
			  (int)size, data);
	return 0;
}

static void add(const struct peer *peer, int type, unsigned messages)
{
	ck_assert_int_eq(gnutls_session_ext_register(peer->session, "test", type, GNUTLS_EXT_TLS,
						     hear, say, NULL, NULL, NULL, messages),
			 0);
}

static struct pair *pair_with(unsigned server_messages, unsigned client_messages,
			      gnutls_datum_t ticket)
{
	const struct pki *const ca = PKI(.ca = true);
	struct pair *const pair = PAIR(NULL, .chain = {PKI(.issuer = ca), ca}, .ticket = ticket);

	gnutls_certificate_server_set_request(pair->server.session, GNUTLS_CERT_REQUIRE);
	if (server_messages != 0)
		add(&pair->server, TYPE, server_messages);
	if (client_messages != 0)
		add(&pair->client, TYPE, client_messages);
	heard = "";
	return pair;
}

#define PAIR_WITH(server_messages, client_messages)                                                \
	pair_with(server_messages, client_messages, (gnutls_datum_t){0})

static const char *heard_in(struct pair *pair)
{
	ck_assert(pair_shake(pair));
	pair_close(pair);
	return heard;
}

START_TEST(carries_an_extension_only_when_it_was_requested)
{
	ck_assert_str_eq(heard_in(PAIR_WITH(BOTH, BOTH)), "request:hi certificate:hi ");
	ck_assert_str_eq(heard_in(PAIR_WITH(BOTH, 0)), "");
	ck_assert_str_eq(heard_in(PAIR_WITH(PATCH_IN_CERTIFICATE, BOTH)), "");
}
END_TEST

START_TEST(a_servers_certificate_answers_the_client_hello)
{
	const unsigned messages = GNUTLS_EXT_FLAG_CLIENT_HELLO | PATCH_IN_CERTIFICATE;

	ck_assert_str_eq(heard_in(PAIR_WITH(messages, messages)), "hello:hi certificate:hi ");
}
END_TEST

static int staple(gnutls_session_t session, void *context, gnutls_datum_t *response)
{
	(void)session, (void)context;
	*response = (gnutls_datum_t){(uint8_t *)gnutls_strdup("ocsp"), 4};
	return 0;
}

START_TEST(an_ocsp_staple_travels_beside_it)
{
	const unsigned messages = GNUTLS_EXT_FLAG_CLIENT_HELLO | PATCH_IN_CERTIFICATE;
	struct pair *const pair = PAIR_WITH(messages, messages);
	gnutls_datum_t response;

	gnutls_certificate_set_ocsp_status_request_function(pair->server.credentials, staple, NULL);
	ck_assert(pair_shake(pair) &&
		  gnutls_ocsp_status_request_get(pair->client.session, &response) == 0);
	ck_assert(response.size == 4 && memcmp(response.data, "ocsp", 4) == 0);
	ck_assert_str_eq(heard_in(pair), "hello:hi certificate:hi ");
}
END_TEST

static void (*tamper)(uint8_t *extension, const gnutls_datum_t *message);

static int on_certificate(gnutls_session_t session, unsigned type, unsigned when, unsigned incoming,
			  const gnutls_datum_t *message)
{
	uint8_t *const extension = memmem(message->data, message->size, "\xfe\x01\0\2hi", 6);

	(void)session, (void)type, (void)when;
	if (incoming && extension != NULL)
		tamper(extension, message);
	return 0;
}

/* The server gets to the extensions before it could notice the changed transcript. */
static int code_after(struct pair *pair, void (*change)(uint8_t *, const gnutls_datum_t *))
{
	tamper = change;
	gnutls_handshake_set_hook_function(pair->server.session, GNUTLS_HANDSHAKE_CERTIFICATE_PKT,
					   GNUTLS_HOOK_PRE, on_certificate);
	pair_shake(pair);

	const int code = pair->server.code;

	pair_close(pair);
	return code;
}

static void retype_first(uint8_t *extension, const gnutls_datum_t *message)
{
	(void)message;
	extension[1] = SECOND_TYPE & 0xff;
}

START_TEST(a_repeated_or_unsolicited_extension_aborts)
{
	struct pair *const repeated = PAIR_WITH(BOTH, BOTH), *const unsolicited =
								     PAIR_WITH(BOTH, BOTH);

	add(&repeated->server, SECOND_TYPE, BOTH);
	add(&repeated->client, SECOND_TYPE, BOTH);
	ck_assert_int_eq(code_after(repeated, retype_first), GNUTLS_E_RECEIVED_ILLEGAL_EXTENSION);
	add(&unsolicited->server, SECOND_TYPE, PATCH_IN_CERTIFICATE);
	ck_assert_int_eq(code_after(unsolicited, retype_first),
			 GNUTLS_E_RECEIVED_ILLEGAL_EXTENSION);
	ck_assert_int_eq(code_after(PAIR_WITH(BOTH, BOTH), retype_first),
			 GNUTLS_E_RECEIVED_ILLEGAL_EXTENSION);
}
END_TEST

static void move_to_second_entry(uint8_t *extension, const gnutls_datum_t *message)
{
	uint8_t *const end = message->data + message->size;

	extension[-1] = 0;
	memmove(extension, extension + 6, (size_t)(end - extension) - 6);
	memcpy(end - 8, (uint8_t[]){0, 6, 0xfe, 0x01, 0, 2, 'h', 'i'}, 8);
}

START_TEST(only_the_first_entry_is_heard)
{
	ck_assert_int_eq(code_after(PAIR_WITH(BOTH, BOTH), move_to_second_entry),
			 GNUTLS_E_PK_SIG_VERIFY_FAILED);
	ck_assert_str_eq(heard, "request:hi ");
}
END_TEST

static int restore(gnutls_session_t session, const gnutls_datum_t *data,
		   const gnutls_datum_t *peers, unsigned count)
{
	(void)session, (void)peers;
	heard = text_kept("%sticket:%.*s+%u ", heard, (int)data->size, data->data, count);
	return restore_code;
}

static struct pair *keeping(gnutls_datum_t ticket)
{
	struct pair *const pair = pair_with(BOTH, BOTH, ticket);

	ck_assert_int_eq(patch_set_resumption_functions(pair->server.session, TYPE, say, restore),
			 0);
	ck_assert_int_eq(patch_set_resumption_functions(pair->client.session, TYPE, say, restore),
			 GNUTLS_E_INVALID_REQUEST);
	return pair;
}

START_TEST(a_ticket_keeps_data_and_can_be_declined)
{
	struct pair *const first = keeping((gnutls_datum_t){0});

	ck_assert(pair_shake(first));
	ck_assert_str_eq(heard_in(keeping(pair_ticket(first))), "ticket:hi+2 ");
	ck_assert_str_eq(heard_in(pair_with(0, 0, pair_ticket(first))), "");
	restore_code = GNUTLS_E_EXPIRED;
	ck_assert_str_eq(heard_in(keeping(pair_ticket(first))),
			 "ticket:hi+2 request:hi certificate:hi ");
	pair_close(first);
}
END_TEST

SUITE(patch)
{
	ADD_IF_PATCHED(ADD(carries_an_extension_only_when_it_was_requested));
	ADD_IF_PATCHED(ADD(a_servers_certificate_answers_the_client_hello));
	ADD_IF_PATCHED(ADD(an_ocsp_staple_travels_beside_it));
	ADD_IF_PATCHED(ADD(a_repeated_or_unsolicited_extension_aborts));
	ADD_IF_PATCHED(ADD(only_the_first_entry_is_heard));
	ADD_IF_PATCHED(ADD(a_ticket_keeps_data_and_can_be_declined));
}
