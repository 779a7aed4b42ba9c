#include "dns/diagnosis.h"

#include "input/anchors.h"

#include <string.h>

enum {
	MOST_NSEC3_ITERATIONS = 150
};

const char *diagnose_insecure(const struct dns_settings *settings, const char *name,
			      const struct reply *reply)
{
	if (dns_settings_anchor_above(settings, name) == NULL)
		return "the name is not in a zone that is signed under the trust anchor: no anchor "
		       "is for a domain above it";
	if (reply->algorithm == 0)
		return "the name is not in a zone that is signed under the trust anchor";
	if (reply->iterations > MOST_NSEC3_ITERATIONS)
		return "the zone is signed, but with too many NSEC3 iterations, so its wildcards "
		       "and denials count as insecure; use 0";
	if (reply->opt_out)
		return "the zone is signed, but with NSEC3 opt-out, so its wildcards and denials "
		       "count as insecure; turn that off, or give the name a record of its own";
	if (!anchors_know_algorithm(reply->algorithm))
		return "the zone is signed, but with an algorithm that libunbound lacks, such as "
		       "Ed448; use ECDSAP256SHA256";
	return "the answer is signed, but counts as insecure: a zone on the way to it has no DS "
	       "record in its parent, or only one with an unsupported algorithm or digest, or an "
	       "alias leads to an unsigned zone";
}

static bool mentions(const char *why, const char *phrase)
{
	return strstr(why, phrase) != NULL;
}

const char *diagnose_bogus(const char *why, const char *forwarder)
{
	const bool lacks_records =
		mentions(why, "no signatures") || mentions(why, "no DNSSEC records");

	if (mentions(why, "signature expired"))
		return "the zone's signatures have expired, or this machine's clock is wrong; ";
	if (mentions(why, "before inception"))
		return "a signature is not valid yet, so this machine's clock or the signer's is "
		       "wrong; ";
	if (forwarder != NULL && strcmp(forwarder, "127.0.0.53@53") == 0)
		return "systemd-resolved's stub at 127.0.0.53 spoils DNSSEC answers, so use "
		       "127.0.0.54 or another resolver; ";
	if (lacks_records && forwarder != NULL)
		return "the resolver strips DNSSEC records, or the zone is no longer signed; ";
	if (mentions(why, "trust anchor"))
		return "the trust anchor is wrong or stale, as it matches none of the zone's "
		       "keys; ";
	return "";
}
