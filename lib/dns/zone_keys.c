#include "dns/zone_keys.h"

#include "base/clock.h"
#include "match/tlsa.h"

#include <arpa/nameser.h>
#include <stdlib.h>
#include <string.h>

enum {
	SLOTS = 1024
};

/* One DNSKEY or DS set. Times are on the steady clock. */
struct key_set {
	struct name_hash hash;
	int64_t signed_until, known_until;
};

struct zone_keys {
	struct failover *failover;
	const struct dns_settings *settings;
	struct key_set
		sets[SLOTS]; /* a newcomer takes the slot, and the other is asked for again */
};

/* From each signer of an answer up to its anchor. A name between that is no zone has no keys. */
struct climb {
	struct zone_keys *keys;
	zone_keys_fn *callback;
	void *context;
	uint16_t question_type;
	struct answer *answer;
	struct buffer signers;
	const char *signer, *zone;
	uint16_t type; /* of the set that is wanted of `zone` */
	struct name_hash hash;
};

struct zone_keys *zone_keys_new(struct failover *failover, const struct dns_settings *settings)
{
	struct zone_keys *const keys = calloc(1, sizeof(*keys));

	if (keys != NULL) {
		keys->failover = failover;
		keys->settings = settings;
	}
	return keys;
}

void zone_keys_free(struct zone_keys *keys)
{
	free(keys);
}

static void next_signer(struct climb *climb)
{
	do
		climb->signer = buffer_next_string(&climb->signers, climb->signer);
	while (climb->signer != NULL &&
	       dns_settings_anchor_above(climb->keys->settings, climb->signer) == NULL);
	climb->zone = climb->signer;
	climb->type = ns_t_dnskey;
}

static void take_step(struct climb *climb, int64_t signed_until)
{
	if (signed_until < climb->answer->expires)
		climb->answer->expires = signed_until;
	if (dns_settings_has_anchor(climb->keys->settings, climb->zone)) {
		next_signer(climb);
	} else if (climb->type == ns_t_dnskey) {
		climb->type = ns_t_ds;
	} else {
		climb->zone = reply_name_parent(climb->zone);
		climb->type = ns_t_dnskey;
	}
}

static void finish(struct climb *climb)
{
	climb->callback(climb->context, climb->answer);
	buffer_free(&climb->signers);
	free(climb);
}

/* The answer was valid when it came, so it serves those who wait for it, but is not kept. */
static void give_up(struct climb *climb)
{
	climb->answer->expires = climb->answer->asked;
	finish(climb);
}

static struct key_set *slot_of(const struct climb *climb)
{
	return &climb->keys->sets[climb->hash.words[0] % SLOTS];
}

static void on_key_set(void *context, struct answer *answer, const struct reply *reply);

static void go_on(struct climb *climb)
{
	while (climb->zone != NULL) {
		if (!name_hash_make_typed(&climb->hash, climb->zone, climb->type)) {
			give_up(climb);
			return;
		}

		const struct key_set *const set = slot_of(climb);

		if (memcmp(&set->hash, &climb->hash, sizeof(set->hash)) != 0 ||
		    set->known_until <= clock_steady()) {
			failover_ask(climb->keys->failover, climb->zone, climb->type, on_key_set,
				     climb);
			return;
		}
		take_step(climb, set->signed_until);
	}
	finish(climb);
}

static void on_key_set(void *context, struct answer *answer, const struct reply *reply)
{
	struct climb *const climb = context;
	const dance_reason reason = answer != NULL ? answer->reason : DANCE_INTERNAL_ERROR;

	if (reason == DANCE_AUTHENTICATED || reason == DANCE_DNS_ABSENT) {
		*slot_of(climb) = (struct key_set){
			climb->hash,
			reason == DANCE_DNS_ABSENT
				? INT64_MAX
				: answer->asked + (int64_t)reply->signed_for * 1000,
			answer->expires};
		take_step(climb, slot_of(climb)->signed_until);
		go_on(climb);
	} else {
		give_up(climb);
	}
	answer_release(answer);
}

static void on_answer(void *context, struct answer *answer, const struct reply *reply)
{
	struct climb *const climb = context;

	climb->answer = answer;
	if (answer == NULL || answer->reason != DANCE_AUTHENTICATED ||
	    climb->question_type != TLSA_TYPE) {
		finish(climb);
		return;
	}
	buffer_add(&climb->signers, reply->signers.data, reply->signers.size);
	next_signer(climb);
	if (climb->signers.failed)
		give_up(climb);
	else
		go_on(climb);
}

void zone_keys_ask(struct zone_keys *keys, const char *name, uint16_t type, zone_keys_fn *callback,
		   void *context)
{
	struct climb *const climb = malloc(sizeof(*climb));

	if (climb == NULL) {
		callback(context, NULL);
		return;
	}
	*climb = (struct climb){keys, callback, context, .question_type = type};
	failover_ask(keys->failover, name, type, on_answer, climb);
}
