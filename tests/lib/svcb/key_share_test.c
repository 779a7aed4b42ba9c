/* What a hint does to a real ClientHello. */
#include "base/cursor.h"
#include "support/peer.h"
#include "support/suite.h"

#include <dance/svcb.h>
#include <sys/socket.h>

#define PRIORITY "NORMAL:-GROUP-ALL:+GROUP-X25519:+GROUP-SECP384R1:+GROUP-FFDHE2048:+GROUP-X448"

enum {
	SUPPORTED_GROUPS = 10,
	KEY_SHARE = 51,
	HEADERS = 5 + 4
};

struct hello {
	uint16_t predicted;
	const char *groups, *shares;
};

static int on_extension(void *context, unsigned type, const unsigned char *data, unsigned size)
{
	struct hello *const hello = context;
	dance_bytes rest = {data, size}, shares, share;

	if (type == SUPPORTED_GROUPS)
		hello->groups = hex_of(rest);
	if (type == KEY_SHARE && cursor_vector(&rest, 2, &shares))
		for (uint64_t group;
		     cursor_number(&shares, 2, &group) && cursor_vector(&shares, 2, &share);)
			hello->shares = text_kept("%s%u ", hello->shares, (unsigned)group);
	return 0;
}

/* The handshake is then finished, to show that no hint breaks it. */
static struct hello hello_for(const char *groups, const uint16_t *only)
{
	struct pair *const pair = PAIR(NULL, .priority = PRIORITY);
	const char *const param = text_kept("tls-supported-groups=%s", groups);
	struct hello hello = {.shares = ""};
	dance_svcb *svcb;
	uint8_t sent[4096];

	ck_assert_int_eq(dance_svcb_make(&svcb, 1, ".", &param, groups[0] != '\0'), DANCE_OK);
	hello.predicted =
		dance_gnutls_client_predict(pair->client.session, dance_svcb_get(svcb, 0), only, 1);
	dance_svcb_free(svcb);
	ck_assert_int_eq(gnutls_handshake(pair->client.session), GNUTLS_E_AGAIN);

	const ssize_t size = recv(pair->server.fd, sent, sizeof(sent), MSG_PEEK);

	ck_assert_int_eq(
		gnutls_ext_raw_parse(&hello, on_extension,
				     &(gnutls_datum_t){sent + HEADERS, (unsigned)size - HEADERS},
				     GNUTLS_EXT_RAW_FLAG_TLS_CLIENT_HELLO),
		0);
	ck_assert(pair_shake(pair));
	pair_close(pair);
	return hello;
}

static const struct {
	const char *groups;
	uint16_t only, predicted;
} hints[] = {
	{"24", 0, 24},
	{"30,29", 0, 30},
	{"256", 0, 256},
	{"2570,0,65000,23,24", 0, 24}, /* GREASE, reserved, unknown, and not enabled */
	{"23,2570", 0, 0},
	{"24,29", 24, 24},
	{"24,29", 29, 0},
};

/* A system-wide policy can forbid a group, and no hint may then bring it back. */
static bool is_offered(const struct hello *hello, uint16_t group)
{
	for (const char *hex = hello->groups + 4; *hex != '\0'; hex += 4)
		if (strncmp(hex, text_kept("%04x", group), 4) == 0)
			return true;
	return false;
}

START_TEST(changes_only_the_shares)
{
	const struct hello plain = hello_for("", NULL),
			   hinted = hello_for(hints[_i].groups,
					      hints[_i].only != 0 ? &hints[_i].only : NULL);
	const uint16_t predicted =
		dance_gnutls_can_predict() && is_offered(&plain, hints[_i].predicted)
			? hints[_i].predicted
			: 0;

	ck_assert(dance_gnutls_can_predict() == dance_gnutls_is_patched());
	ck_assert(hints[_i].predicted == 0 || hints[_i].predicted >= 256 ||
		  is_offered(&plain, hints[_i].predicted));
	ck_assert_uint_eq(hinted.predicted, predicted);
	ck_assert_str_eq(hinted.groups, plain.groups);
	ck_assert_str_eq(hinted.shares,
			 predicted != 0 ? text_kept("%u ", predicted) : plain.shares);
}
END_TEST

SUITE(key_share)
{
	ADD_EACH(changes_only_the_shares, hints);
}
