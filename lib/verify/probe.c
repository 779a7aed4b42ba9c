/* Finds out whether DNS works, by the zones of the trust anchors. One answer is enough. */
#include "input/rrtype.h"
#include "verify/pending.h"
#include "verify/verifier.h"

#include <stdio.h>
#include <stdlib.h>

struct dance_probe {
	dance_verifier *verifier;
	struct ready_callback on_ready;
	struct pending *pending;
	size_t next_anchor;
	bool passed;
	char zone[DANCE_NAME_SIZE];
	char failure[DANCE_NAME_SIZE + 400];
};

static void on_answer(void *context, struct answer *answer);

static bool ask_next(dance_probe *probe)
{
	struct lookups *const lookups = probe->verifier->dns->lookups;
	struct name_hash hash;

	return lookups_anchor_zone(lookups, probe->next_anchor++, probe->zone) &&
	       name_hash_make_typed(&hash, probe->zone, TYPE_SOA) &&
	       (probe->pending = pending_start(lookups, probe->zone, TYPE_SOA, &hash,
					       probe->on_ready.loop, on_answer, probe)) != NULL;
}

static void on_answer(void *context, struct answer *answer)
{
	dance_probe *const probe = context;

	probe->pending = NULL;
	probe->passed = answer != NULL && (answer->reason == DANCE_AUTHENTICATED ||
					   answer->reason == DANCE_DNS_ABSENT);
	if (!probe->passed)
		snprintf(probe->failure, sizeof(probe->failure), "the zone %s.: %s", probe->zone,
			 answer != NULL ? answer_sentence(answer) : "out of memory");
	answer_release(answer);
	if (probe->passed || !ask_next(probe))
		probe->on_ready.ready(probe->on_ready.context);
}

dance_error dance_probe_start(dance_probe **probe, dance_verifier *verifier, dance_loop *loop,
			      dance_ready_fn *ready, void *context)
{
	if (probe == NULL)
		return DANCE_E_INVALID;
	*probe = NULL;
	if (verifier == NULL || verifier->dns->lookups == NULL || loop == NULL || ready == NULL)
		return DANCE_E_INVALID;

	dance_probe *const made = malloc(sizeof(*made));

	if (made == NULL)
		return DANCE_E_MEMORY;
	*made = (dance_probe){.verifier = verifier_hold(verifier),
			      .on_ready = {loop_hold(loop), ready, context},
			      .failure = "the probe has not finished"};
	if (!ask_next(made)) {
		dance_probe_free(made);
		return DANCE_E_MEMORY;
	}
	*probe = made;
	return DANCE_OK;
}

const char *dance_probe_failure(const dance_probe *probe)
{
	if (probe == NULL)
		return "there is no probe";
	return probe->passed ? NULL : probe->failure;
}

void dance_probe_free(dance_probe *probe)
{
	if (probe == NULL)
		return;
	pending_cancel(probe->pending);
	loop_release(probe->on_ready.loop);
	verifier_release(probe->verifier);
	free(probe);
}
