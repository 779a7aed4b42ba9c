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

enum {
	MESSAGE_SIZE = 400
};

struct refusal_text {
	char message[MESSAGE_SIZE];
	char malformed_claim[ESCAPED_NAME_SIZE];
};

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
	bool claim_is_malformed;

	/* What follows outlasts a reset, so that a pointer that the host keeps never dangles. */
	struct refusal_text *refusal; /* made at the first refusal: most clients never have one */
	char claim[DANCE_NAME_SIZE];  /* the name, once it is found well formed */
	/* Apart from the claim, so that a pointer that the host keeps never shows a mere claim. */
	char name[DANCE_NAME_SIZE];
	char match_message[sizeof("matched TLSA 3 1 1 0123456789abcdef...")];
};

void result_init(dance_result *result, dance_verifier *verifier, struct proof proof);
/* Forgets the verdict, cancels any lookup, and takes up the verifier's present policy. */
void result_reset(dance_result *result);
void result_destroy(dance_result *result);

/* A refusal ends the handshake unless authentication is optional; an abort always does. */
bool result_refuse(dance_result *result, dance_reason reason, const char *message);
bool result_abort(dance_result *result, dance_reason reason, enum alert alert, const char *message);
const char *result_refusal_message(const dance_result *result);
/* For the log alone. */
void result_set_malformed_claim(dance_result *result, dance_bytes claim);
void result_authenticate(dance_result *result, const dance_record *match, int64_t expires);
/* Revision 10 blames the certificate for a name that it doesn't bear out; revision 13 doesn't. */
enum alert result_name_alert(const dance_result *result);

#endif
