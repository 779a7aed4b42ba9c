#include "connect/hint.h"

#include "cli/log.h"
#include "svcb/find.h"
#include "svcb/group_list.h"

#include <stdlib.h>

struct hint {
	char owner[DANCE_NAME_SIZE];
	dance_svcb_type type;
	const struct address *server;
	struct groups only; /* empty for any */
	dance_verifier *verifier;
	dance_loop *loop;
	dance_svcb *records, *next;
	bool used;
};

const struct flag hint_flags[] = {
	{"svcb", "OWNER", "send the key share that this SVCB or HTTPS record predicts"},
	{"svcb-groups", "LIST", "ignore a prediction that is none of these groups"},
	{0},
};

/* The user chose the endpoint, so a record that describes it outranks one of better priority. */
static int likeness(const struct hint *hint, const dance_svcb_record *record)
{
	const bool same_host = find_targets(hint->records, record, hint->server->host);
	const bool same_port =
		record->port == 0 || record->port == strtoul(hint->server->port, NULL, 10);

	return 2 * same_host + same_port;
}

static const dance_svcb_record *best_record(const struct hint *hint)
{
	const dance_svcb_record *best = NULL, *record;

	for (size_t i = 0; (record = dance_svcb_get(hint->records, i)) != NULL && record->usable;
	     i++)
		if (best == NULL || likeness(hint, record) > likeness(hint, best))
			best = record;
	return best;
}

static void adopt_next(void *context)
{
	struct hint *const hint = context;

	dance_svcb_free(hint->records);
	hint->records = hint->next;
	hint->next = NULL;
	if (dance_svcb_status(hint->records) == DANCE_SVCB_ABSENT)
		hint->type = hint->type == DANCE_TYPE_SVCB ? DANCE_TYPE_HTTPS : DANCE_TYPE_SVCB;
}

/* Until the TTL ends, the cache answers at once. */
static void refresh(struct hint *hint)
{
	dance_loop_process(hint->loop);
	if (hint->next == NULL &&
	    dance_svcb_lookup_start(&hint->next, hint->verifier, hint->loop, hint->owner,
				    hint->type, adopt_next, hint) == DANCE_OK &&
	    dance_svcb_status(hint->next) != DANCE_SVCB_PENDING)
		adopt_next(hint);
}

void hint_apply(void *context, void *session)
{
	struct hint *const hint = context;

	if (hint->used)
		refresh(hint);
	hint->used = true;
	dance_gnutls_client_predict(session, best_record(hint),
				    hint->only.count > 0 ? hint->only.codes : NULL,
				    hint->only.count);
}

static void look_up(struct hint *hint)
{
	hint->records = find_records(hint->verifier, hint->owner, &hint->type);
	if (dance_svcb_get(hint->records, 0) == NULL)
		notice("no key share is predicted: %s", dance_svcb_message(hint->records));
	else if (best_record(hint) == NULL || best_record(hint)->group_count == 0)
		notice("no key share is predicted: %s has no usable tls-supported-groups",
		       hint->owner);
}

static bool read_flags(struct hint *hint, const struct args *args)
{
	return (!args_has(args, "svcb-groups") ||
		groups_from_list(&hint->only, args_value(args, "svcb-groups"))) &&
	       (hint->verifier = find_prepare(hint->owner, args_value(args, "svcb"), args)) !=
		       NULL &&
	       (dance_loop_new(&hint->loop) == DANCE_OK ||
		complain("out of memory or descriptors"));
}

bool hint_new(struct hint **hint, const struct args *args, const struct address *server,
	      bool on_gnutls)
{
	*hint = NULL;
	if (!args_has(args, "svcb"))
		return !args_has(args, "svcb-groups") || args_require(args, "svcb");

	struct hint *const made = malloc(sizeof(*made));

	if (made == NULL)
		return complain("out of memory");
	*made = (struct hint){.type = DANCE_TYPE_SVCB, .server = server};

	const bool read = read_flags(made, args);

	if (read && on_gnutls && dance_gnutls_can_predict()) {
		look_up(made);
		*hint = made;
		return true;
	}
	if (read)
		notice("--svcb is ignored: only the patched GnuTLS can choose its key share");
	hint_free(made);
	return read;
}

void hint_free(struct hint *hint)
{
	if (hint == NULL)
		return;
	dance_svcb_free(hint->next);
	dance_svcb_free(hint->records);
	dance_loop_free(hint->loop);
	dance_verifier_free(hint->verifier);
	free(hint);
}
