/* A verdict, and all that it was made from. */
#ifndef VERIFY_RESULT_H
#define VERIFY_RESULT_H

#include "base/name.h"
#include "dns/answer.h"
#include "verify/alert.h"
#include "verify/client.h"
#include "verify/loop.h"
#include "verify/policy.h"

struct pending;

/* Whether the client has by now proved that it holds the key. Asking may change the verdict. */
struct proof {
	bool (*is_complete)(void *session); /* NULL if the caller has seen to that */
	void *session;
};

struct dance_result {
	dance_verifier *verifier;
	struct proof proof;
	struct policy *policy;
	struct pending *pending;
	struct ready_callback on_ready;
	int64_t lookup_started; /* in microseconds */

	dance_reason reason;
	enum alert alert;
	bool name_in_leaf; /* for usages 0 to 2 */
	bool labelled;     /* the claim is a service label in front of the certificate's dNSName */
	unsigned service;  /* which label that is */
	struct client *client; /* a copy, once its name may be looked up */
	uint64_t lookup_microseconds;
	struct answer *answer;
	dance_record *records;
	size_t record_count;
	void *notes; /* that the records point into */
	const dance_record *match;
	int64_t expires; /* on the steady clock */

	char claim[ESCAPED_NAME_SIZE]; /* the name, once it is found well formed */
	/* Apart from the claim, so that a pointer that the host keeps never shows a mere claim. */
	char name[DANCE_NAME_SIZE];
	char message[400];
};

void result_init(dance_result *result, dance_verifier *verifier, struct proof proof);
/* Forgets the verdict, cancels any lookup, and takes up the verifier's present policy. */
void result_reset(dance_result *result);
void result_destroy(dance_result *result);

/* A refusal ends the handshake unless authentication is optional; an abort always does. */
bool result_refuse(dance_result *result, dance_reason reason, const char *message);
bool result_abort(dance_result *result, dance_reason reason, enum alert alert, const char *message);
void result_authenticate(dance_result *result, const dance_record *match, int64_t expires);
/* Revision 10 blames the certificate for a name that it doesn't bear out; revision 13 doesn't. */
enum alert result_name_alert(const dance_result *result);

#endif
