#include "match/path.h"

#include "base/clock.h"
#include "base/cursor.h"
#include "match/path_failure.h"

#include <gnutls/x509-ext.h>

static bool check_dates(const struct candidate *cert, struct validity *common,
			struct finding *finding)
{
	const time_t now = (time_t)(clock_wall() / 1000);
	const time_t from = gnutls_x509_crt_get_activation_time(cert->imported);
	const time_t until = gnutls_x509_crt_get_expiration_time(cert->imported);

	if (now > until)
		return candidate_blame(cert, finding, DANCE_BAD_PATH,
				       "has expired, by this machine's clock");
	if (now < from)
		return candidate_blame(
			cert, finding, DANCE_BAD_PATH,
			"is not yet valid, so this machine's clock or the issuer's may be wrong");
	common->from = from > common->from ? from : common->from;
	common->until = until < common->until ? until : common->until;
	return true;
}

/* Those under 2.5.29 that GnuTLS acts on, or knows that it may pass over. */
static bool is_known_extension(const struct extension *extension)
{
	static const uint8_t arcs[] = {14, 15, 17, 18, 19, 30, 31, 32, 35, 37, 54};

	return memchr(arcs, extension->arc, sizeof(arcs)) != NULL;
}

static bool check_critical(const struct candidate *cert, struct finding *finding)
{
	struct extension extension;
	char oid[128] = "";
	unsigned index = 0;

	for (dance_bytes rest = cert->cert.extensions; cert_next_extension(&rest, &extension);
	     index++) {
		if (!extension.critical || is_known_extension(&extension))
			continue;
		gnutls_x509_crt_get_extension_info(cert->imported, index, oid,
						   &(size_t){sizeof(oid)}, NULL);
		return candidate_blame(cert, finding, DANCE_BAD_PATH,
				       "has a critical extension that is not supported: %s%s", oid,
				       extension.arc == 33   ? " (policy mappings)"
				       : extension.arc == 36 ? " (policy constraints)"
							     : "");
	}
	return true;
}

/* GnuTLS skips this for a certificate whose subject is its issuer's, whoever signed it. */
static bool check_digest(const struct candidate *cert, struct finding *finding)
{
	const int code = gnutls_x509_crt_get_signature_algorithm(cert->imported);
	const gnutls_sign_algorithm_t algorithm = (gnutls_sign_algorithm_t)code;

	if (code <= 0)
		return candidate_blame(cert, finding, DANCE_BAD_PATH,
				       "is signed with an unsupported algorithm");

	const gnutls_digest_algorithm_t digest = gnutls_sign_get_hash_algorithm(algorithm);

	if (digest == GNUTLS_DIG_MD2 || digest == GNUTLS_DIG_MD5 || digest == GNUTLS_DIG_SHA1 ||
	    digest == GNUTLS_DIG_RMD160 ||
	    !gnutls_sign_is_secure2(algorithm, GNUTLS_SIGN_FLAG_SECURE_FOR_CERTS))
		return candidate_blame(cert, finding, DANCE_BAD_PATH,
				       "is signed with %s, which is insecure",
				       gnutls_sign_get_name(algorithm));
	return true;
}

bool path_check_fields(const struct path *path, struct validity *validity, struct finding *finding)
{
	*validity =
		(struct validity){0, gnutls_x509_crt_get_expiration_time(path->certs[0]->imported)};
	for (size_t i = 0; i < path->length; i++) {
		const bool is_anchor = i + 1 == path->length;

		if (!check_dates(path->certs[i], validity, finding) ||
		    !check_critical(path->certs[i], finding) ||
		    (!is_anchor && !check_digest(path->certs[i], finding)))
			return false;
	}
	return true;
}

/* GnuTLS checks the names that it finds in the leaf. This checks the one that will be reported. */
static bool check_name(const struct candidate *ca, const char *name, struct finding *finding)
{
	const gnutls_datum_t text = {(uint8_t *)name, (unsigned)strlen(name)};
	gnutls_x509_name_constraints_t constraints;

	if (gnutls_x509_name_constraints_init(&constraints) < 0)
		return finding_set(finding, DANCE_INTERNAL_ERROR, "out of memory");

	const int code = gnutls_x509_crt_get_name_constraints(ca->imported, constraints, 0, NULL);
	const bool within = code == GNUTLS_E_REQUESTED_DATA_NOT_AVAILABLE ||
			    (code == 0 && gnutls_x509_name_constraints_check(
						  constraints, GNUTLS_SAN_DNSNAME, &text) != 0);

	gnutls_x509_name_constraints_deinit(constraints);
	return within || candidate_blame(ca, finding, DANCE_BAD_PATH,
					 "has name constraints that the client's name is outside");
}

bool path_validate(const struct path *path, const char *name, struct finding *finding)
{
	const unsigned flags =
		GNUTLS_VERIFY_DO_NOT_ALLOW_SAME | GNUTLS_VERIFY_DO_NOT_ALLOW_X509_V1_CA_CRT;
	gnutls_x509_crt_t imported[MAX_PATH_LENGTH];
	unsigned status = GNUTLS_CERT_INVALID;

	for (size_t i = 0; i < path->length; i++)
		imported[i] = path->certs[i]->imported;
	/*
	 * The anchor is in the list too. GnuTLS drops a last certificate that looks self-issued
	 * without checking it, and that must not happen to any other.
	 */
	if (gnutls_x509_crt_list_verify(imported, (unsigned)path->length,
					&imported[path->length - 1], 1, NULL, 0, flags,
					&status) < 0 ||
	    status != 0)
		return path_failure_explain(path, status, finding);
	for (size_t i = 1; name != NULL && i < path->length; i++)
		if (!check_name(path->certs[i], name, finding))
			return false;
	return true;
}

enum link path_check_link(const struct candidate *child, const struct candidate *issuer)
{
	const unsigned signature_only = GNUTLS_VERIFY_DO_NOT_ALLOW_SAME |
					GNUTLS_VERIFY_ALLOW_BROKEN | GNUTLS_VERIFY_DISABLE_CA_SIGN |
					GNUTLS_VERIFY_DISABLE_TIME_CHECKS |
					GNUTLS_VERIFY_IGNORE_UNKNOWN_CRIT_EXTENSIONS;
	const int signature = gnutls_x509_crt_get_signature_algorithm(child->imported);
	unsigned status = GNUTLS_CERT_INVALID;

	/*
	 * GnuTLS would call this a broken constraint. An unknown algorithm is the path's to name.
	 */
	if (signature > 0 && !gnutls_sign_supports_pk_algorithm((gnutls_sign_algorithm_t)signature,
								issuer->key.algorithm))
		return LINK_WRONG_SIGNATURE;
	gnutls_x509_crt_verify(child->imported, &issuer->imported, 1, signature_only, &status);
	if (status & GNUTLS_CERT_SIGNER_NOT_FOUND)
		return LINK_OTHER_KEY_ID;
	return signature > 0 && path_failure_is_signature(status) ? LINK_WRONG_SIGNATURE
								  : LINK_SIGNED;
}

/* Each name of the leaf is compared with each constraint. */
static size_t constraints_work(const struct candidate *leaf, const struct candidate *ca)
{
	return (leaf->cert.alt_names.size + leaf->cert.subject.size + 8 * leaf->size.elements) *
	       ca->size.constraints / 128;
}

size_t path_link_work(const struct candidate *child, const struct candidate *issuer)
{
	return issuer->key.work + (candidate_work(child) + candidate_work(issuer)) / 2 +
	       constraints_work(child, issuer);
}

/* A failure may take a second pass, to find the certificate that is at fault. */
size_t path_work(const struct path *path)
{
	size_t work = 0;

	for (size_t i = 1; i < path->length; i++)
		work += path->certs[i]->key.work + candidate_work(path->certs[i - 1]) +
			candidate_work(path->certs[i]) +
			2 * constraints_work(path->certs[0], path->certs[i]);
	return work;
}
