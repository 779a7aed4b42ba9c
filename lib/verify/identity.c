#include "verify/identity.h"

#include "base/cursor.h"

static size_t count_dns_names(const struct cert *leaf, dance_bytes *last)
{
	size_t count = 0;

	for (dance_bytes rest = leaf->alt_names; cert_next_dns_name(&rest, last);)
		count++;
	return count;
}

/* A name that is taken from the certificate gets the service label in front. */
static bool take_dns_name(dance_result *result, dance_bytes dns_name)
{
	const char *const service = result->policy->rules.service;
	char name[DANCE_NAME_SIZE];
	char *end = result->claim;

	if (!name_parse(name, dns_name)) {
		name_escape(result->claim, dns_name);
		return false;
	}
	if (service[0] != '\0')
		end = stpcpy(stpcpy(end, service), ".");
	end = stpcpy(end, name);
	result->name_in_leaf = true;
	return end - result->claim < DANCE_NAME_SIZE;
}

/* draft section 5 */
static bool take_unsignalled(dance_result *result, const struct cert *leaf)
{
	dance_bytes dns_name;

	if (!result->policy->rules.unsignalled)
		return result_refuse(result, DANCE_NO_EXTENSION,
				     "the client sent no dane_clientid extension");
	if (count_dns_names(leaf, &dns_name) != 1)
		return result_refuse(result, DANCE_NO_NAME,
				     "a client with no extension needs exactly one dNSName");
	if (!take_dns_name(result, dns_name))
		return result_refuse(result, DANCE_BAD_NAME,
				     "the certificate's dNSName is not a client name");
	return true;
}

/* draft section 8, step 3 and the paragraph after the steps; section 9 */
static bool take_empty(dance_result *result, const struct cert *leaf)
{
	dance_bytes dns_name;

	if (result->policy->rules.draft != 10)
		return result_abort(result, DANCE_NO_NAME, ALERT_HANDSHAKE_FAILURE,
				    "the client sent an empty name, which revision 13 forbids");
	if (count_dns_names(leaf, &dns_name) != 1)
		return result_abort(result, DANCE_NO_NAME, ALERT_BAD_CERTIFICATE,
				    "an empty name needs a certificate with exactly one dNSName");
	if (!take_dns_name(result, dns_name))
		return result_abort(result, DANCE_BAD_NAME, ALERT_HANDSHAKE_FAILURE,
				    "the certificate's dNSName is not a client name");
	return true;
}

static bool begins_with_service(const char *name, const char *service)
{
	const size_t length = strlen(service);

	return length == 0 || (strncmp(name, service, length) == 0 && name[length] == '.');
}

/* draft section 8, the second paragraph after the steps */
static bool take_sent(dance_result *result, dance_bytes sent, const struct cert *leaf)
{
	const struct rules *const rules = &result->policy->rules;
	dance_bytes unused;

	if (!name_parse(result->claim, sent)) {
		name_escape(result->claim, sent);
		return result_abort(result, DANCE_BAD_NAME, ALERT_HANDSHAKE_FAILURE,
				    "a name has " NAME_RULE ", with no trailing dot");
	}
	result->name_in_leaf = cert_has_dns_name(leaf, result->claim);
	if (rules->draft == 10 && !result->name_in_leaf && count_dns_names(leaf, &unused) > 1)
		return result_abort(result, DANCE_NAME_MISMATCH, ALERT_BAD_CERTIFICATE,
				    "the name is none of the certificate's several dNSNames");
	if (!begins_with_service(result->claim, rules->service))
		return result_refuse(result, DANCE_WRONG_SERVICE,
				     "the name does not begin with this server's service label");
	return true;
}

static bool take_name(dance_result *result, const struct client *client, const struct cert *leaf)
{
	if (!client->signalled)
		return take_unsignalled(result, leaf);
	if (client->name.size == 0)
		return take_empty(result, leaf);
	return take_sent(result, client->name, leaf);
}

bool identity_establish(dance_result *result, const struct client *client, const struct cert *leaf)
{
	const struct policy *const policy = result->policy;

	if (!take_name(result, client, leaf))
		return false;
	if (!policy->rules.allow_any && !allow_matches(&policy->allow, result->claim))
		return result_refuse(result, DANCE_NOT_ALLOWED,
				     "the name is not on the allow-list");
	return true;
}
