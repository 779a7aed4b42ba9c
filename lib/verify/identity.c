#include "verify/identity.h"

#include "base/cursor.h"

static size_t count_dns_names(const struct cert *leaf, dance_bytes *last)
{
	size_t count = 0;

	for (dance_bytes rest = leaf->alt_names; cert_next_dns_name(&rest, last);)
		count++;
	return count;
}

/* False if the whole is too long for a name. */
static bool join(char joined[ESCAPED_NAME_SIZE], const char *service, const char *name)
{
	return stpcpy(stpcpy(stpcpy(joined, service), "."), name) - joined < DANCE_NAME_SIZE;
}

static bool is_allowed(const struct policy *policy, const char *name)
{
	return policy->rules.allow_any || allow_matches(&policy->allow, name);
}

/* The first label from `first` on that makes an allowed name; service_count if none does. */
static unsigned allowed_service(const struct policy *policy, const char *host, unsigned first)
{
	char name[ESCAPED_NAME_SIZE];

	while (first < policy->rules.service_count &&
	       !(join(name, policy->rules.services[first], host) && is_allowed(policy, name)))
		first++;
	return first < policy->rules.service_count ? first : policy->rules.service_count;
}

/* A name that is taken from the certificate gets a service label in front. */
static bool take_dns_name(dance_result *result, const struct client *client, dance_bytes dns_name)
{
	const struct rules *const rules = &result->policy->rules;
	char host[DANCE_NAME_SIZE], name[ESCAPED_NAME_SIZE];

	if (!name_parse(host, dns_name)) {
		result_set_malformed_claim(result, dns_name);
		return false;
	}
	result->name_in_leaf = true;
	if (rules->service_count == 0) {
		stpcpy(result->claim, host);
		return true;
	}
	result->labelled = true;
	result->service =
		allowed_service(result->policy, host, client->service) % rules->service_count;
	if (!join(name, rules->services[result->service], host)) {
		result_set_malformed_claim(result, bytes_of(name));
		return false;
	}
	stpcpy(result->claim, name);
	return true;
}

bool identity_next_service(const dance_result *result, unsigned *service)
{
	const struct rules *const rules = &result->policy->rules;

	if (!result->labelled)
		return false;
	*service = allowed_service(result->policy,
				   result->claim + strlen(rules->services[result->service]) + 1,
				   result->service + 1);
	return *service < rules->service_count;
}

/* draft section 5 */
static bool take_unsignalled(dance_result *result, const struct client *client,
			     const struct cert *leaf)
{
	dance_bytes dns_name;

	if (!result->policy->rules.unsignalled)
		return result_refuse(
			result, DANCE_NO_EXTENSION,
			result->policy->rules.draft == 10
				? "the client sent no dane_clientid extension; a stock client "
				  "needs the server to accept unsignalled ones (--unsignalled)"
				: "the client sent no dane_clientid extension; a stock client "
				  "needs revision 10, with --unsignalled");
	if (count_dns_names(leaf, &dns_name) != 1)
		return result_refuse(result, DANCE_NO_NAME,
				     "a client with no extension needs exactly one dNSName");
	if (!take_dns_name(result, client, dns_name))
		return result_refuse(result, DANCE_BAD_NAME,
				     "the certificate's dNSName is not a client name");
	return true;
}

/* draft section 8, step 3 and the paragraph after the steps; section 9 */
static bool take_empty(dance_result *result, const struct client *client, const struct cert *leaf)
{
	dance_bytes dns_name;

	if (result->policy->rules.draft != 10)
		return result_abort(result, DANCE_NO_NAME, ALERT_HANDSHAKE_FAILURE,
				    "the client sent an empty name, which revision 13 forbids");
	if (count_dns_names(leaf, &dns_name) != 1)
		return result_abort(result, DANCE_NO_NAME, ALERT_BAD_CERTIFICATE,
				    "an empty name needs a certificate with exactly one dNSName");
	if (!take_dns_name(result, client, dns_name))
		return result_abort(result, DANCE_BAD_NAME, ALERT_HANDSHAKE_FAILURE,
				    "the certificate's dNSName is not a client name");
	return true;
}

/* What follows the name's service label; NULL if it begins with none. */
static const char *without_service(const struct rules *rules, const char *name)
{
	const char *shortest = NULL;

	for (unsigned i = 0; i < rules->service_count; i++) {
		const size_t length = strlen(rules->services[i]);

		if (strncmp(name, rules->services[i], length) == 0 && name[length] == '.' &&
		    (shortest == NULL || name + length + 1 > shortest))
			shortest = name + length + 1;
	}
	return shortest;
}

/* A host that is denied under one spelling of the service label is denied under all. */
static bool is_denied(const struct policy *policy, const char *name)
{
	const char *const host = without_service(&policy->rules, name);
	char spelling[ESCAPED_NAME_SIZE];

	for (unsigned i = 0; host != NULL && i < policy->rules.service_count; i++)
		if (join(spelling, policy->rules.services[i], host) &&
		    allow_matches(&policy->deny, spelling))
			return true;
	return allow_matches(&policy->deny, name);
}

/* draft section 8, the second paragraph after the steps */
static bool take_sent(dance_result *result, dance_bytes sent, const struct cert *leaf)
{
	const struct rules *const rules = &result->policy->rules;
	dance_bytes unused;

	if (!name_parse(result->claim, sent)) {
		result_set_malformed_claim(result, sent);
		return result_abort(result, DANCE_BAD_NAME, ALERT_HANDSHAKE_FAILURE,
				    "a name has " NAME_RULE ", with no trailing dot");
	}
	result->name_in_leaf = cert_has_dns_name(leaf, result->claim);
	if (rules->draft == 10 && !result->name_in_leaf && count_dns_names(leaf, &unused) > 1)
		return result_abort(result, DANCE_NAME_MISMATCH, ALERT_BAD_CERTIFICATE,
				    "the name is none of the certificate's several dNSNames");
	if (rules->service_count > 0 && without_service(rules, result->claim) == NULL)
		return result_refuse(result, DANCE_WRONG_SERVICE,
				     "the name does not begin with this server's service label");
	return true;
}

static bool take_name(dance_result *result, const struct client *client, const struct cert *leaf)
{
	if (!client->signalled)
		return take_unsignalled(result, client, leaf);
	if (client->name.size == 0)
		return take_empty(result, client, leaf);
	return take_sent(result, client->name, leaf);
}

bool identity_establish(dance_result *result, const struct client *client, const struct cert *leaf)
{
	const struct policy *const policy = result->policy;

	if (!take_name(result, client, leaf))
		return false;
	if (is_denied(policy, result->claim))
		return result_refuse(result, DANCE_NOT_ALLOWED, "the name is on the deny-list");
	if (!is_allowed(policy, result->claim))
		return result_refuse(result, DANCE_NOT_ALLOWED,
				     "the name is not on the allow-list");
	return true;
}
