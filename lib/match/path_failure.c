#include "match/path_failure.h"

#include <gnutls/x509-ext.h>

/* `below` is the number of CAs between it and the leaf. */
static bool may_issue(const struct candidate *ca, size_t below, struct finding *finding)
{
	unsigned is_ca = 0, usage = 0;
	int most_below = -1;

	if (gnutls_x509_crt_get_basic_constraints(ca->imported, NULL, &is_ca, &most_below) < 0 ||
	    !is_ca)
		return candidate_blame(ca, finding, DANCE_BAD_PATH,
				       "is not a CA: its basic constraints are missing or say so");
	if (gnutls_x509_crt_get_key_usage(ca->imported, &usage, NULL) !=
		    GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE &&
	    !(usage & GNUTLS_KEY_KEY_CERT_SIGN))
		return candidate_blame(ca, finding, DANCE_BAD_PATH,
				       "has a key usage without keyCertSign");
	if (most_below >= 0 && below > (size_t)most_below)
		return candidate_blame(ca, finding, DANCE_BAD_PATH,
				       "has a path length limit of %d, and the number of CAs below "
				       "it is %zu, counting self-issued ones",
				       most_below, below);
	return true;
}

static const char *broken_constraint(gnutls_x509_name_constraints_t constraints,
				     gnutls_x509_crt_t leaf)
{
	static const struct {
		gnutls_x509_subject_alt_name_t type;
		const char *effect;
	} kinds[] = {
		{GNUTLS_SAN_DNSNAME, "that a DNS name of the client's certificate is outside, or "
				     "that GnuTLS can't apply to it"},
		{GNUTLS_SAN_RFC822NAME,
		 "that an e-mail address of the client's certificate is outside"},
		{GNUTLS_SAN_IPADDRESS, "that an IP address of the client's certificate is outside"},
		{GNUTLS_SAN_DN, "that exclude directory names, which are not supported"},
		{GNUTLS_SAN_URI, "that exclude URIs, which are not supported for a certificate "
				 "that has a URI"},
	};

	for (size_t i = 0; i < sizeof(kinds) / sizeof(kinds[0]); i++)
		if (!gnutls_x509_name_constraints_check_crt(constraints, kinds[i].type, leaf))
			return kinds[i].effect;
	return NULL;
}

static bool constraints_allow(const struct candidate *ca, const struct candidate *leaf,
			      struct finding *finding)
{
	gnutls_x509_name_constraints_t constraints;
	const char *effect = NULL;

	if (gnutls_x509_name_constraints_init(&constraints) < 0)
		return true;
	if (gnutls_x509_crt_get_name_constraints(ca->imported, constraints, 0, NULL) == 0)
		effect = broken_constraint(constraints, leaf->imported);
	gnutls_x509_name_constraints_deinit(constraints);
	return effect == NULL ||
	       candidate_blame(ca, finding, DANCE_BAD_PATH, "has name constraints %s", effect);
}

/* No more than "invalid" is said of a signature that is malformed, or of another kind of key. */
bool path_failure_is_signature(unsigned status)
{
	return (status & (GNUTLS_CERT_SIGNATURE_FAILURE | GNUTLS_CERT_SIGNER_NOT_FOUND)) ||
	       status == GNUTLS_CERT_INVALID;
}

bool path_failure_explain(const struct path *path, unsigned status, struct finding *finding)
{
	if ((finding->unsigned_link = path_failure_is_signature(status)))
		return finding_set(finding, DANCE_BAD_PATH, "a signature on the path is wrong");
	for (size_t i = path->length - 1; i > 0; i--)
		if (!may_issue(path->certs[i], i - 1, finding) ||
		    !constraints_allow(path->certs[i], path->certs[0], finding))
			return false;
	if (status & GNUTLS_CERT_INSECURE_ALGORITHM)
		return finding_set(finding, DANCE_BAD_PATH,
				   "GnuTLS's system-wide policy calls a key or signature on the "
				   "path insecure");
	finding->unsigned_link = true; /* by a key of another kind */
	return finding_set(finding, DANCE_BAD_PATH,
			   status & GNUTLS_CERT_SIGNER_CONSTRAINTS_FAILURE
				   ? "the path breaks a CA's TLS features, RSA-PSS parameters or "
				     "combined name constraints"
				   : "GnuTLS finds the path invalid");
}
