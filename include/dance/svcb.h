/*
 * Hints from SVCB and HTTPS records: which key share to send, and which transport a nameserver can
 * carry. They may be unsigned, and authenticate nobody. See dance_svcb_lookup(3).
 */
#ifndef DANCE_SVCB_H
#define DANCE_SVCB_H

#include <dance/gnutls.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The records of one name, or why there are none. */
typedef struct dance_svcb dance_svcb;

typedef enum dance_svcb_type {
	DANCE_TYPE_SVCB = 64,
	DANCE_TYPE_HTTPS = 65
} dance_svcb_type;

typedef enum dance_svcb_state {
	DANCE_SVCB_FAILED = 0, /* no answer, a bogus one, or a wrong argument */
	DANCE_SVCB_FOUND = 1,
	DANCE_SVCB_PENDING = 2,
	DANCE_SVCB_ABSENT = 3,
	DANCE_SVCB_UNUSABLE = 4 /* malformed, or an alias that leads nowhere */
} dance_svcb_state;

typedef struct dance_svcb_param {
	uint16_t key;
	dance_bytes value;
} dance_svcb_param;

/* Only the library allocates these, so fields may be added at the end. */
typedef struct dance_svcb_record {
	dance_bytes rdata;
	const char *text;
	const char *target; /* with its trailing dot */
	uint16_t priority;  /* 0 is AliasMode, which leaves the rest empty */
	uint16_t port;      /* 0 if it names none */
	bool usable;        /* no alias hides it, and no unknown key is mandatory */
	const dance_svcb_param *params;
	size_t param_count;
	const uint16_t *groups; /* tls-supported-groups, the most preferred first */
	size_t group_count;
	const uint8_t *weights; /* oots, by dance_transport; NULL if it has none */
} dance_svcb_record;

/* These two set `svcb` even when they fail: ask it why, then free it. */
dance_error dance_svcb_parse(dance_svcb **svcb, const dance_bytes *rdata, size_t count);
/* One record, from parameters that are each KEY=VALUE as in a zone file. */
dance_error dance_svcb_make(dance_svcb **svcb, uint16_t priority, const char *target,
			    const char *const *params, size_t count);

/* These follow aliases. Finding nothing is not an error: see dance_svcb_status. */
dance_error dance_svcb_lookup(dance_svcb **svcb, dance_verifier *verifier, const char *name,
			      dance_svcb_type type);
/* `ready` is called, once, only if this leaves the status DANCE_SVCB_PENDING. */
dance_error dance_svcb_lookup_start(dance_svcb **svcb, dance_verifier *verifier, dance_loop *loop,
				    const char *name, dance_svcb_type type, dance_ready_fn *ready,
				    void *context);

dance_svcb_state dance_svcb_status(const dance_svcb *svcb);
/* Whether a lookup found records, and DNSSEC vouches for them and for each alias. */
bool dance_svcb_is_signed(const dance_svcb *svcb);
/* The name that a lookup came to after its aliases, which a target of "." stands for. */
const char *dance_svcb_owner(const dance_svcb *svcb);
const char *dance_svcb_message(const dance_svcb *svcb);
/* The usable ones first, each kind by priority. NULL past the last. */
const dance_svcb_record *dance_svcb_get(const dance_svcb *svcb, size_t index);
void dance_svcb_free(dance_svcb *svcb);

/* tls-supported-groups. Groups are TLS code points. */

/* Whether the GnuTLS that is loaded lets a client choose its key share. */
bool dance_gnutls_can_predict(void);
/*
 * Call it once the priorities are set. Returns the group whose share alone will be sent, or 0 for
 * the default ClientHello. Unless `only` is NULL, a prediction that is not in it is ignored.
 */
uint16_t dance_gnutls_client_predict(gnutls_session_t session, const dance_svcb_record *record,
				     const uint16_t *only, size_t only_count);

/* oots. A `svcb` that is NULL or has no weights stands for Do53 alone. */

typedef enum dance_transport {
	DANCE_DO53 = 0,
	DANCE_DOT = 1,
	DANCE_DOH = 2,
	DANCE_DOQ = 3
} dance_transport;

#define DANCE_TRANSPORT_BIT(transport) (1U << (transport))

/* Looks up _dns.`nameserver`. */
dance_error dance_oots_lookup(dance_svcb **svcb, dance_verifier *verifier, const char *nameserver);
/* A percentage of the nameserver's whole load. */
unsigned dance_oots_weight(const dance_svcb *svcb, dance_transport transport);
/* `turn` counts the caller's queries to this nameserver. There is always an answer. */
dance_transport dance_oots_pick(const dance_svcb *svcb, unsigned transport_bits, uint64_t turn);

/* Gets each address of each nameserver, as text; NULL for a nameserver that has none. */
typedef void dance_nameserver_fn(void *context, const char *name, const char *address);

/* Returns what became of the lookup of NS records. */
dance_svcb_state dance_oots_nameservers(dance_verifier *verifier, const char *zone,
					dance_nameserver_fn *found, void *context);

#ifdef __cplusplus
}
#endif

#endif
