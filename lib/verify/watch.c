/*
 * Live revocation: judges a client again when its verdict expires, or its records may have changed.
 */
#include "base/clock.h"
#include "match/tlsa.h"
#include "verify/verifier.h"
#include "verify/verify.h"

#include <gnutls/crypto.h>
#include <stdlib.h>
#include <string.h>

enum {
	MIN_INTERVAL_MS = 1000, /* even a record with no TTL is not asked for more often */
	RETRY_MS = 5000,
	LEAST_LIFE_TO_SPREAD_MS = 10000
};

struct dance_watch {
	struct task task;
	struct subscriber subscriber;
	struct client *client;
	struct answer *answer; /* that the last good verdict rested on */
	unsigned grace_ms;
	int64_t expired; /* when that verdict did, or will */
	bool in_grace, over;
	dance_ready_fn *revoked;
	void *context;
	dance_result result;
	char name[];
};

static void check(struct task *task);

static void check_at(dance_watch *watch, int64_t when)
{
	const int64_t soonest = clock_steady() + MIN_INTERVAL_MS;

	watch->task.run = check;
	loop_schedule(watch->subscriber.loop, &watch->task, when > soonest ? when : soonest);
}

static void set_in_grace(dance_watch *watch, bool in_grace)
{
	watch->result.verifier->watches_in_grace += (unsigned)(in_grace - watch->in_grace);
	watch->in_grace = in_grace;
}

static void revoke_client(dance_watch *watch)
{
	watch->over = true;
	set_in_grace(watch, false);
	watch->revoked(watch->context);
}

static bool is_stale(dance_watch *watch)
{
	return changes_make_stale(&watch->result.verifier->dns->cache.changes, watch->name,
				  watch->answer);
}

/* False without memory. The caller must then see whether a change came before this. */
static bool rest_on(dance_watch *watch, const dance_result *verdict)
{
	answer_release(watch->answer);
	watch->answer = answer_hold(verdict->answer);
	watch->expired = verdict->expires;
	set_in_grace(watch, false);
	return subscriptions_join(&verdict->verifier->dns->subscriptions, &watch->subscriber,
				  watch->name, watch->answer);
}

/* What an anchor vouched for ends with that anchor. If the new one disproves it, at once. */
static bool may_wait_for_dns(dance_watch *watch, int64_t now)
{
	const bool distrusted =
		changes_distrust(&watch->result.verifier->dns->cache.changes, watch->answer);

	if (distrusted && watch->expired > now)
		watch->expired = now;
	return dance_result_is_temporary(&watch->result) &&
	       now < watch->expired + watch->grace_ms &&
	       !(distrusted && watch->result.reason == DANCE_DNS_BOGUS);
}

/*
 * Only a verdict ends the connection at once. Failing to find out ends it after the grace period.
 */
static void on_verdict(void *context)
{
	dance_watch *const watch = context;
	dance_result *const result = &watch->result;
	const int64_t now = clock_steady();

	if (result->reason == DANCE_AUTHENTICATED && strcmp(result->claim, watch->name) != 0)
		result_refuse(result, DANCE_WRONG_SERVICE,
			      "the client now passes only under another name");
	if (result->reason == DANCE_AUTHENTICATED) {
		client_release(result->client); /* it has the same bytes */
		result->client = client_hold(watch->client);
		check_at(watch, rest_on(watch, result) && !is_stale(watch) ? watch->expired : now);
	} else if (may_wait_for_dns(watch, now)) {
		const int64_t grace_ends = watch->expired + watch->grace_ms;

		set_in_grace(watch, now >= watch->expired);
		check_at(watch, now + RETRY_MS < grace_ends ? now + RETRY_MS : grace_ends);
	} else {
		revoke_client(watch);
	}
}

static void check(struct task *task)
{
	dance_watch *const watch = CONTAINER(task, dance_watch, task);

	verify_by_lookup(&watch->result, watch->client,
			 &(struct ready_callback){watch->subscriber.loop, on_verdict, watch});
	if (watch->result.reason != DANCE_PENDING)
		on_verdict(watch);
}

static void on_change(struct task *task)
{
	dance_watch *const watch = CONTAINER(task, dance_watch, subscriber.task);

	if (watch->result.reason != DANCE_PENDING && is_stale(watch))
		dance_watch_recheck(watch);
}

static void refresh(struct task *task)
{
	dance_watch *const watch = CONTAINER(task, dance_watch, task);
	dance_verifier *const verifier = watch->result.verifier;

	if (watch->expired <= clock_steady()) {
		check(task);
		return;
	}

	struct answer *const newer = cache_get_newer(&verifier->dns->cache, watch->answer);
	struct name_hash hash;

	if (newer == NULL && verifier->dns->lookups != NULL && name_hash_make(&hash, watch->name))
		lookups_ask(verifier->dns->lookups, watch->name, TLSA_TYPE, &hash, NULL);
	check_at(watch, watch->expired);
	answer_release(newer);
}

/*
 * Devices that connected together would be looked up together for ever. So the first refresh comes
 * at a random time in the second half of the record's life, and the later ones keep that offset.
 */
static void schedule_first(dance_watch *watch)
{
	const int64_t life = watch->expired - clock_steady();
	uint32_t random;

	if (life < LEAST_LIFE_TO_SPREAD_MS ||
	    gnutls_rnd(GNUTLS_RND_NONCE, &random, sizeof(random)) < 0) {
		check_at(watch, watch->expired);
		return;
	}
	watch->task.run = refresh;
	loop_schedule(watch->subscriber.loop, &watch->task,
		      watch->expired - MIN_INTERVAL_MS - random % (life / 2 - MIN_INTERVAL_MS));
}

dance_error dance_watch_new(dance_watch **watch, dance_loop *loop, const dance_result *result,
			    unsigned grace_ms, dance_ready_fn *revoked, void *context)
{
	if (watch == NULL)
		return DANCE_E_INVALID;
	*watch = NULL;
	if (loop == NULL || revoked == NULL || dance_result_reason(result) != DANCE_AUTHENTICATED)
		return DANCE_E_INVALID;

	dance_watch *const made = malloc(sizeof(*made) + strlen(result->claim) + 1);

	if (made == NULL)
		return DANCE_E_MEMORY;
	*made = (dance_watch){.subscriber.loop = loop_hold(loop),
			      .client = client_hold(result->client),
			      .grace_ms = grace_ms,
			      .revoked = revoked,
			      .context = context};
	stpcpy(made->name, result->claim);
	task_init(&made->task, check);
	task_init(&made->subscriber.task, on_change);
	result_init(&made->result, result->verifier, (struct proof){0});
	if (!rest_on(made, result)) {
		dance_watch_free(made);
		return DANCE_E_MEMORY;
	}
	if (made->result.policy == result->policy && !is_stale(made))
		schedule_first(made);
	else /* the rules or the records changed during the handshake */
		dance_watch_recheck(made);
	*watch = made;
	return DANCE_OK;
}

void dance_watch_recheck(dance_watch *watch)
{
	if (watch == NULL || watch->over)
		return;
	/* A lookup in progress would be judged by the old rules. */
	result_reset(&watch->result);
	loop_withdraw(watch->subscriber.loop, &watch->task);
	watch->task.run = check;
	loop_post(watch->subscriber.loop, &watch->task);
}

const dance_result *dance_watch_result(const dance_watch *watch)
{
	return watch == NULL ? NULL : &watch->result;
}

void dance_watch_free(dance_watch *watch)
{
	if (watch == NULL)
		return;
	set_in_grace(watch, false);
	subscriptions_leave(&watch->result.verifier->dns->subscriptions, &watch->subscriber);
	loop_withdraw(watch->subscriber.loop, &watch->task);
	result_destroy(&watch->result);
	loop_release(watch->subscriber.loop);
	answer_release(watch->answer);
	client_release(watch->client);
	free(watch);
}
