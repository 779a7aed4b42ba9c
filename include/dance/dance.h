/* libdance: authenticate TLS clients by the TLSA record at their DNS name. See dance(3). */
#ifndef DANCE_DANCE_H
#define DANCE_DANCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dance_config dance_config;
typedef struct dance_verifier dance_verifier;
typedef struct dance_result dance_result;
typedef struct dance_loop dance_loop;
typedef struct dance_watch dance_watch;
typedef struct dance_probe dance_probe;

typedef struct dance_bytes {
	const uint8_t *data;
	size_t size;
} dance_bytes;

/* Whether a call did its work. A refused client is not an error: see dance_reason. */
typedef enum dance_error {
	DANCE_OK = 0,
	DANCE_E_INVALID = -1,
	DANCE_E_MEMORY = -2,
	DANCE_E_FILE = -3,
	DANCE_E_SYSTEM = -4,
	DANCE_E_UNPATCHED = -5,
	DANCE_E_NO_ASYNC = -6
} dance_error;

const char *dance_strerror(dance_error error);
const char *dance_version(void);

/* Configuration. Setters copy. One that fails also makes dance_verifier_new fail. */

#define DANCE_PKIX_TA 0
#define DANCE_PKIX_EE 1
#define DANCE_DANE_TA 2
#define DANCE_DANE_EE 3
#define DANCE_USAGE_BIT(usage) (1U << (usage))

dance_config *dance_config_new(void);
void dance_config_free(dance_config *config);
const char *dance_config_error(const dance_config *config);

/* After dance_verifier_new: what is allowed, but is probably a slip. NULL past the last. */
const char *dance_config_warning(const dance_config *config, size_t index);

dance_error dance_config_allow(dance_config *config, const char *pattern);
dance_error dance_config_allow_file(dance_config *config, const char *path);
dance_error dance_config_allow_any(dance_config *config);
dance_error dance_config_allow_empty(dance_config *config);
/* It outweighs every pattern that allows. */
dance_error dance_config_deny(dance_config *config, const char *pattern);
dance_error dance_config_set_optional(dance_config *config, bool optional);
dance_error dance_config_set_draft(dance_config *config, unsigned revision);
dance_error dance_config_set_unsignalled(dance_config *config, bool accept);
dance_error dance_config_set_service(dance_config *config, const char *label);
dance_error dance_config_add_service(dance_config *config, const char *label);
dance_error dance_config_set_usages(dance_config *config, unsigned usage_bits);
/* The same from text, such as "2,3" or "DANE-TA DANE-EE". */
dance_error dance_config_set_usage_list(dance_config *config, const char *list);
dance_error dance_config_set_server_eku(dance_config *config, bool accept);
dance_error dance_config_set_min_key_bits(dance_config *config, unsigned rsa_bits);
dance_error dance_config_add_ca_file(dance_config *config, const char *path);

dance_error dance_config_add_resolver(dance_config *config, const char *address);
/* Names in the zone are asked of this server first. Its answers are validated like any other. */
dance_error dance_config_add_primary(dance_config *config, const char *zone, const char *address);
dance_error dance_config_add_trust_anchor(dance_config *config, const char *path);
dance_error dance_config_add_zone_file(dance_config *config, const char *path);
dance_error dance_config_set_dns_timeout(dance_config *config, unsigned milliseconds);
dance_error dance_config_set_max_lookups(dance_config *config, unsigned in_flight);
dance_error dance_config_set_cache_size(dance_config *config, size_t bytes);
dance_error dance_config_disable_dns(dance_config *config);

/* A verifier holds the resolver and the cache. Threads and forked children share it. */

dance_error dance_verifier_new(dance_verifier **verifier, dance_config *config);
/* The same, but it uses the resolver and the cache of any of `others` that has its DNS settings. */
dance_error dance_verifier_new_sharing(dance_verifier **verifier, dance_config *config,
				       dance_verifier *const *others, size_t count);
dance_error dance_verifier_reconfigure(dance_verifier *verifier, dance_config *config);
/* The same, and it also takes up the resolvers, the trust anchors and the zone files. */
dance_error dance_verifier_reload(dance_verifier *verifier, dance_config *config);
/*
 * The records at NAME or *.DOMAIN may have changed, or anything at or below .DOMAIN. Answers that
 * rest on them are dropped, and their watches are judged again. It can admit nobody.
 */
dance_error dance_verifier_name_changed(dance_verifier *verifier, const char *name);
void dance_verifier_free(dance_verifier *verifier);

typedef enum dance_count {
	DANCE_COUNT_CACHE_HITS = 0,
	DANCE_COUNT_CACHE_MISSES = 1,
	DANCE_COUNT_CACHE_NAMES = 2,
	DANCE_COUNT_CACHE_BYTES = 3,
	DANCE_COUNT_ALLOW_PATTERNS = 4,
	DANCE_COUNT_LOOKUPS = 5,
	DANCE_COUNT_FAILED_LOOKUPS = 6,
	DANCE_COUNT_WATCHES_IN_GRACE = 7
} dance_count;

uint64_t dance_verifier_count(dance_verifier *verifier, dance_count count);

/* One for each event loop: when the descriptor is readable, call dance_loop_process. */

typedef void dance_ready_fn(void *context);

dance_error dance_loop_new(dance_loop **loop);
void dance_loop_free(dance_loop *loop);
int dance_loop_fd(const dance_loop *loop);
void dance_loop_process(dance_loop *loop);

/*
 * Verification without a TLS session; the caller has seen proof of the private key.
 * `name` is what the client sent: "" if its name was empty, NULL if it sent no extension.
 * `chain` is DER: certificates with the leaf first, or one SubjectPublicKeyInfo.
 */

dance_error dance_verify(dance_result **result, dance_verifier *verifier, const char *name,
			 const dance_bytes *chain, size_t chain_count);
/* `ready` is called, once, only if this leaves the reason DANCE_PENDING. */
dance_error dance_verify_start(dance_result **result, dance_verifier *verifier, dance_loop *loop,
			       const char *name, const dance_bytes *chain, size_t chain_count,
			       dance_ready_fn *ready, void *context);
/* `records` is TLSA RDATA that the caller vouches for as DNSSEC-secure. */
dance_error dance_verify_records(dance_result **result, dance_verifier *verifier, const char *name,
				 const dance_bytes *chain, size_t chain_count,
				 const dance_bytes *records, size_t record_count, uint32_t ttl);

/* Results. The numbers and the words of dance_reason_name are stable; more may be added. */

typedef enum dance_reason {
	DANCE_UNVERIFIED = 0,
	DANCE_AUTHENTICATED = 1,
	DANCE_PENDING = 2,
	DANCE_NO_CERTIFICATE = 3,
	DANCE_NO_EXTENSION = 4,
	DANCE_NO_PROOF = 5,
	DANCE_OLD_PROTOCOL = 6,
	DANCE_BAD_EXTENSION = 7,
	DANCE_BAD_CERTIFICATE = 8,
	DANCE_BAD_NAME = 9,
	DANCE_NO_NAME = 10,
	DANCE_NAME_MISMATCH = 11,
	DANCE_WRONG_SERVICE = 12,
	DANCE_NOT_ALLOWED = 13,
	DANCE_DNS_ABSENT = 14,
	DANCE_DNS_UNSIGNED = 15,
	DANCE_DNS_BOGUS = 16,
	DANCE_DNS_FAILED = 17,
	DANCE_DNS_TIMEOUT = 18,
	DANCE_NO_USABLE_RECORD = 19,
	DANCE_NO_MATCH = 20,
	DANCE_BAD_PATH = 21,
	DANCE_WRONG_PURPOSE = 22,
	DANCE_OVER_LIMIT = 23,
	DANCE_INTERNAL_ERROR = 24
} dance_reason;

typedef enum dance_outcome {
	DANCE_RECORD_UNTRIED = 0,
	DANCE_RECORD_MATCHED = 1,
	DANCE_RECORD_DIFFERS = 2,
	DANCE_RECORD_REJECTED = 3, /* the data matches, but the path, name or purpose is wrong */
	DANCE_RECORD_UNUSABLE = 4,
	DANCE_RECORD_HIDDEN = 5
} dance_outcome;

/* Only the library allocates these, so fields may be added at the end. */
typedef struct dance_record {
	uint8_t usage, selector, matching;
	dance_bytes data;
	dance_outcome outcome;
	const char *note;
} dance_record;

const char *dance_reason_name(dance_reason reason);
const char *dance_outcome_name(dance_outcome outcome);

/* NULL unless the client is authenticated. Pointers last until the next verdict. */
const char *dance_result_name(const dance_result *result);
/* What the client said, as printable text, for logs alone. */
const char *dance_result_untrusted_claim(const dance_result *result);
dance_reason dance_result_reason(const dance_result *result);
const char *dance_result_message(const dance_result *result);
bool dance_result_is_temporary(const dance_result *result);
/* The TLS alert that must end the handshake, or 0 if it may go on. */
int dance_result_alert(const dance_result *result);
/*
 * False once its answer has expired or changed, or the rules have: the client needs a new verdict.
 */
bool dance_result_is_current(const dance_result *result);
time_t dance_result_expires(const dance_result *result);
/* How long it waited for a lookup; 0 if it needed none. */
uint64_t dance_result_lookup_microseconds(const dance_result *result);
const dance_record *dance_result_match(const dance_result *result);
/* NULL past the last record. */
const dance_record *dance_result_record(const dance_result *result, size_t index);
/* For results of dance_verify*; one that belongs to a session goes with it. */
void dance_result_free(dance_result *result);

/*
 * Live revocation. The client is judged again whenever its verdict expires, and `revoked` is
 * called, once, if it is refused, or if DNS has given no answer for `grace_ms` past the expiry.
 */

dance_error dance_watch_new(dance_watch **watch, dance_loop *loop, const dance_result *result,
			    unsigned grace_ms, dance_ready_fn *revoked, void *context);
/* Judges it at the loop's next turn, as after dance_verifier_reconfigure. */
void dance_watch_recheck(dance_watch *watch);
const dance_result *dance_watch_result(const dance_watch *watch);
void dance_watch_free(dance_watch *watch);

/* Whether DNS works: it asks for the SOA record of a trust anchor's zone, then calls `ready`. */
dance_error dance_probe_start(dance_probe **probe, dance_verifier *verifier, dance_loop *loop,
			      dance_ready_fn *ready, void *context);
/* NULL if a validated answer came, and otherwise why none has. */
const char *dance_probe_failure(const dance_probe *probe);
void dance_probe_free(dance_probe *probe);

#ifdef __cplusplus
}
#endif

#endif
