#include "path.h"

#include "bounds.h"
#include "clock.h"

#include <gnutls/x509.h>

static struct path_verdict invalid(const char *note)
{
	return (struct path_verdict){.reason = DANCE_BAD_PATH, .note = note};
}

static int import(gnutls_x509_crt_t *parsed, const struct cert *cert)
{
	const gnutls_datum_t der = {(uint8_t *)cert->der.data, (unsigned)cert->der.size};
	const int status = gnutls_x509_crt_init(parsed);

	return status < 0 ? status : gnutls_x509_crt_import(*parsed, &der, GNUTLS_X509_FMT_DER);
}

static struct validity common_validity(const gnutls_x509_crt_t *parsed, size_t length)
{
	struct validity all = {0};

	for (size_t i = 0; i < length; i++) {
		const time_t from = gnutls_x509_crt_get_activation_time(parsed[i]);
		const time_t until = gnutls_x509_crt_get_expiration_time(parsed[i]);

		if (from > all.from)
			all.from = from;
		if (i == 0 || until < all.until)
			all.until = until;
	}
	return all;
}

static const char *describe(unsigned status)
{
	if (status & GNUTLS_CERT_SIGNER_NOT_CA)
		return "an issuer on the path is not a CA";
	if (status & GNUTLS_CERT_SIGNER_CONSTRAINTS_FAILURE)
		return "the path breaks a CA's name constraints, path length or key usage";
	if (status & GNUTLS_CERT_INSECURE_ALGORITHM)
		return "a signature on the path uses an insecure algorithm or key";
	if (status & GNUTLS_CERT_SIGNATURE_FAILURE)
		return "a signature on the path is wrong";
	if (status & GNUTLS_CERT_SIGNER_NOT_FOUND)
		return "a certificate on the path was signed by another key";
	return "the path is not valid";
}

static struct path_verdict judge(const gnutls_x509_crt_t *parsed, size_t length)
{
	const unsigned flags =
		GNUTLS_VERIFY_DO_NOT_ALLOW_SAME | GNUTLS_VERIFY_DO_NOT_ALLOW_X509_V1_CA_CRT;
	const struct validity validity = common_validity(parsed, length);
	const time_t now = (time_t)(clock_wall() / 1000);
	unsigned status = GNUTLS_CERT_INVALID;

	if (now > validity.until)
		return invalid("a certificate on the path has expired");
	if (now < validity.from)
		return invalid("a certificate on the path is not yet valid");
	/*
	 * The anchor is in the list too. GnuTLS drops a last certificate that looks self-issued
	 * without checking it, and that must not happen to any other.
	 */
	if (gnutls_x509_crt_list_verify(parsed, (unsigned)length, &parsed[length - 1], 1, NULL, 0,
					flags, &status) < 0 ||
	    status != 0)
		return (struct path_verdict){.reason = DANCE_BAD_PATH,
					     .note = describe(status),
					     .unsigned_by_issuer =
						     status & GNUTLS_CERT_SIGNATURE_FAILURE};
	return (struct path_verdict){.reason = DANCE_AUTHENTICATED, .validity = validity};
}

struct path_verdict path_validate(const struct cert *const *path, size_t length)
{
	struct path_verdict verdict = invalid("a certificate on the path is malformed");
	gnutls_x509_crt_t parsed[MAX_PATH_LENGTH] = {0};
	int status = 0;

	/* GnuTLS makes this check too, but not on the anchor. */
	for (size_t i = 0; i < length; i++)
		if (path[i]->has_unknown_critical)
			return invalid(
				"a certificate on the path has an unknown critical extension");
	for (size_t i = 0; i < length && status >= 0; i++)
		status = import(&parsed[i], path[i]);
	if (status >= 0)
		verdict = judge(parsed, length);
	else if (status == GNUTLS_E_MEMORY_ERROR)
		verdict = (struct path_verdict){.reason = DANCE_INTERNAL_ERROR,
						.note = "out of memory"};
	for (size_t i = 0; i < length; i++)
		gnutls_x509_crt_deinit(parsed[i]);
	return verdict;
}
