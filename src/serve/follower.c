#include "serve/follower.h"

#include "cli/log.h"
#include "zone/transfer.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum {
	POLL_MS = 1000,
	QUERY_TIMEOUT_MS = 700,
	TRANSFER_TIMEOUT_MS = 10000,
	FAILURES_TO_BE_DOWN = 2,   /* one packet may be lost */
	SIGNING_STATE_TYPE = 65534 /* BIND's */
};

struct reading {
	struct follower *follower;
	char last[1 + OWNER_SIZE];
};

static bool is_only_signing(ldns_rr_type type)
{
	static const unsigned types[] = {
		LDNS_RR_TYPE_RRSIG,      LDNS_RR_TYPE_NSEC,   LDNS_RR_TYPE_NSEC3,
		LDNS_RR_TYPE_NSEC3PARAM, LDNS_RR_TYPE_DNSKEY, LDNS_RR_TYPE_CDS,
		LDNS_RR_TYPE_CDNSKEY,    LDNS_RR_TYPE_ZONEMD, SIGNING_STATE_TYPE};

	for (size_t i = 0; i < sizeof(types) / sizeof(types[0]); i++)
		if (types[i] == type)
			return true;
	return false;
}

/* Any type counts, since any record keeps a wildcard from a name. Some bear on all below it too. */
static bool take_change(void *context, const ldns_rr *record)
{
	struct reading *const reading = context;
	struct follower *const follower = reading->follower;
	const ldns_rr_type type = ldns_rr_get_type(record);
	char domain[1 + OWNER_SIZE] = ".", *const owner = domain + 1;

	name_from_rdf(owner, ldns_rr_owner(record));

	const bool is_cut = (type == LDNS_RR_TYPE_NS || type == LDNS_RR_TYPE_DS) &&
			    strcmp(owner, follower->zone) != 0;
	const char *const changed = is_cut || type == LDNS_RR_TYPE_DNAME ? domain : owner;

	if (is_only_signing(type) || !zone_contains(follower->zone, owner) ||
	    strcmp(changed, reading->last) == 0)
		return true;
	stpcpy(reading->last, changed);
	follower->changed_names++;
	dance_verifier_name_changed(follower->verifier, changed);
	return true;
}

static void doubt_whole_zone(const struct follower *follower)
{
	char domain[1 + DANCE_NAME_SIZE] = ".";

	stpcpy(domain + 1, follower->zone);
	dance_verifier_name_changed(follower->verifier, domain);
}

/* After a failure it asks even if nothing has changed, to learn whether transfers are allowed. */
static bool catch_up(struct follower *follower, struct channel *channel)
{
	struct reading reading = {follower, ""};
	uint32_t newest, serial = follower->serial;

	if (!transfer_serial(channel, follower->zone, &newest))
		return false;
	channel_close(channel);
	if (!follower->has_serial) {
		follower->has_serial = true;
		follower->serial = serial = newest;
		doubt_whole_zone(follower);
	}
	if (newest == serial && follower->is_up)
		return true;
	channel->over_udp = false;
	channel->timeout_ms = TRANSFER_TIMEOUT_MS;

	const enum transfer_outcome outcome =
		transfer_changes(channel, follower->zone, &serial, take_change, &reading);

	if (outcome == TRANSFER_ONLY_WHOLE) {
		follower->whole_changes++;
		LOG_EVENT("follow-whole", "zone", follower->zone, "message",
			  "the primary can't say what changed, so every name is looked up again");
		doubt_whole_zone(follower);
	}
	follower->serial = serial;
	return outcome != TRANSFER_FAILED;
}

static bool is_stopping(const struct follower *follower, int wait_ms)
{
	return poll(&(struct pollfd){follower->stop_fd, POLLIN, 0}, 1, wait_ms) > 0;
}

static void poll_primary(struct follower *follower)
{
	char message[400];

	pthread_mutex_lock(&follower->lock);

	const struct primary primary = follower->primary;
	struct channel channel = channel_to(&primary);

	pthread_mutex_unlock(&follower->lock);
	channel.over_udp = true;
	channel.timeout_ms = QUERY_TIMEOUT_MS;
	channel.cancel_fd = follower->stop_fd;
	if (catch_up(follower, &channel)) {
		if (!atomic_exchange(&follower->is_up, true))
			LOG_EVENT("following", "zone", follower->zone, "primary", primary.shown);
		follower->failures = 0;
	} else if (++follower->failures == FAILURES_TO_BE_DOWN && !is_stopping(follower, 0)) {
		follower->is_up = false;
		snprintf(message, sizeof(message),
			 "%s; until it is back, revocation waits for TTLs", channel.error);
		LOG_EVENT("follow-down", "zone", follower->zone, "message", message);
	}
	channel_close(&channel);
}

static void *run(void *context)
{
	struct follower *const follower = context;

	poll_primary(follower);
	sem_post(&follower->first_try_over);
	while (!is_stopping(follower, follower->failures == 1 ? 0 : POLL_MS))
		poll_primary(follower);
	return NULL;
}

bool follower_init(struct follower *follower, const char *typed_zone, const struct primary *primary)
{
	*follower = (struct follower){
		.lock = PTHREAD_MUTEX_INITIALIZER, .primary = *primary, .stop_fd = -1};
	return zone_read_name(follower->zone, typed_zone);
}

bool follower_start(struct follower *follower, dance_verifier *verifier)
{
	follower->verifier = verifier;
	/*
	 * A ticket from before now may be for a name that was revoked while nobody here was
	 * watching.
	 */
	doubt_whole_zone(follower);
	sem_init(&follower->first_try_over, 0, 0);
	if ((follower->stop_fd = eventfd(0, EFD_CLOEXEC)) < 0)
		return false;
	if (pthread_create(&follower->thread, NULL, run, follower) != 0) {
		close(follower->stop_fd);
		follower->stop_fd = -1;
		return false;
	}
	sem_timedwait(&follower->first_try_over, &(struct timespec){.tv_sec = time(NULL) + 2});
	return true;
}

void follower_set_key(struct follower *follower, const struct tsig_key *key)
{
	pthread_mutex_lock(&follower->lock);
	follower->primary.key = *key;
	pthread_mutex_unlock(&follower->lock);
}

void follower_stop(struct follower *follower)
{
	if (follower->stop_fd < 0)
		return;
	eventfd_write(follower->stop_fd, 1);
	pthread_join(follower->thread, NULL);
	close(follower->stop_fd);
	follower->stop_fd = -1;
}
