#include "match/candidate.h"

#include "base/bounds.h"
#include "match/agreement.h"
#include "match/structure.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The client chose it, so it is cut short and made printable. */
static void quote_common_name(char *text, size_t size, gnutls_x509_crt_t imported)
{
	char name[256];
	size_t length = sizeof(name);

	text[0] = '\0';
	if (imported == NULL || gnutls_x509_crt_get_dn_by_oid(imported, GNUTLS_OID_X520_COMMON_NAME,
							      0, 0, name, &length) < 0)
		return;
	for (size_t i = 0; i < length; i++)
		if (name[i] < ' ' || name[i] > '~' || name[i] == '"')
			name[i] = '?';
	snprintf(text, size, " (CN=%.48s)", name);
}

static int describe(char *text, size_t size, const struct candidate *candidate)
{
	char name[64];

	quote_common_name(name, sizeof(name), candidate->imported);
	if (candidate->origin == FROM_FILE)
		return snprintf(text, size,
				candidate->cert.raw_key ? "it%s " : "the certificate%s ", name);
	if (candidate->cert.raw_key)
		return snprintf(text, size, "the client ");
	if (candidate->origin == FROM_DNS)
		return snprintf(text, size, "the anchor in DNS%s ", name);
	if (candidate->origin == FROM_STORE)
		return snprintf(text, size, "the CA store's certificate%s ", name);
	if (candidate->position == 0)
		return snprintf(text, size, "the client's certificate%s ", name);
	return snprintf(text, size, "certificate %zu of the chain%s ", candidate->position + 1,
			name);
}

bool candidate_blame(const struct candidate *candidate, struct finding *finding,
		     dance_reason reason, const char *format, ...)
{
	const size_t used = (size_t)describe(finding->note, sizeof(finding->note), candidate);
	va_list arguments;

	finding->reason = reason;
	va_start(arguments, format);
	vsnprintf(finding->note + used, sizeof(finding->note) - used, format, arguments);
	va_end(arguments);
	return false;
}

bool finding_set(struct finding *finding, dance_reason reason, const char *note)
{
	finding->reason = reason;
	*(char *)mempcpy(finding->note, note, strnlen(note, NOTE_SIZE - 1)) = '\0';
	return false;
}

/* A flaw in the leaf is the certificate's; one above it is the path's. */
static dance_reason reason_for_flaw(const struct candidate *candidate)
{
	return candidate->origin == FROM_CLIENT && candidate->position == 0 ? DANCE_BAD_CERTIFICATE
									    : DANCE_BAD_PATH;
}

bool candidate_screen(struct candidate *candidate, struct finding *finding)
{
	const char *flaw = size_limits_check(&candidate->cert, &candidate->size);

	if (flaw != NULL)
		return candidate_blame(candidate, finding, DANCE_OVER_LIMIT, "%s", flaw);
	if ((flaw = structure_check(&candidate->cert, USE_KEY_AND_NAMES)) != NULL)
		return candidate_blame(candidate, finding, reason_for_flaw(candidate), "%s", flaw);
	return true;
}

static bool import(struct candidate *candidate, struct finding *finding)
{
	const dance_bytes der = candidate->cert.der;
	gnutls_x509_crt_t imported = NULL;
	int code = gnutls_x509_crt_init(&imported);

	if (code >= 0)
		code = gnutls_x509_crt_import(
			imported, &(gnutls_datum_t){(uint8_t *)der.data, (unsigned)der.size},
			GNUTLS_X509_FMT_DER);
	if (code < 0) {
		gnutls_x509_crt_deinit(imported);
		return candidate_blame(candidate, finding,
				       code == GNUTLS_E_MEMORY_ERROR ? DANCE_INTERNAL_ERROR
								     : reason_for_flaw(candidate),
				       "is not accepted by GnuTLS: %s", gnutls_strerror(code));
	}
	candidate->imported = imported;

	const char *const flaw = agreement_check(&candidate->cert, imported, USE_KEY_AND_NAMES);

	return flaw == NULL ||
	       candidate_blame(candidate, finding, reason_for_flaw(candidate), "%s", flaw);
}

static bool check_key(struct candidate *candidate, struct finding *finding)
{
	if (!key_examine(&candidate->key, candidate->cert.spki))
		return candidate_blame(candidate, finding, reason_for_flaw(candidate),
				       "has a key that is malformed or of an unsupported kind");
	if (candidate->key.work > MAX_KEY_WORK)
		return candidate_blame(candidate, finding, DANCE_OVER_LIMIT,
				       "has a %u-bit %s key whose size or exponent is too large",
				       candidate->key.bits,
				       gnutls_pk_get_name(candidate->key.algorithm));
	return true;
}

bool candidate_check_strength(const struct candidate *candidate, unsigned least_strength,
			      struct finding *finding)
{
	const struct key_facts *const key = &candidate->key;

	return key->strength >= least_strength ||
	       candidate_blame(candidate, finding, reason_for_flaw(candidate),
			       "has a %u-bit %s key%s, which is weaker than RSA-%u", key->bits,
			       gnutls_pk_get_name(key->algorithm),
			       key->strength == 0 ? " that anyone can sign for" : "",
			       least_strength);
}

bool candidate_examine(struct candidate *candidate, unsigned least_strength,
		       struct finding *finding)
{
	return (candidate->cert.raw_key || import(candidate, finding)) &&
	       check_key(candidate, finding) &&
	       candidate_check_strength(candidate, least_strength, finding);
}

bool candidate_examine_for_path(const struct candidate *candidate, enum cert_use use,
				struct finding *finding)
{
	const char *flaw = structure_check(&candidate->cert, use);

	if (flaw == NULL)
		flaw = agreement_check(&candidate->cert, candidate->imported, use);
	return flaw == NULL ||
	       candidate_blame(candidate, finding, reason_for_flaw(candidate), "%s", flaw);
}

/* libtasn1 finds an element by walking its list from the start. */
size_t candidate_work(const struct candidate *candidate)
{
	const size_t elements = candidate->size.elements;

	return elements + elements * elements / 1024 + candidate->cert.der.size / 64;
}

void candidate_release(struct candidate *candidate)
{
	gnutls_x509_crt_deinit(candidate->imported);
	candidate->imported = NULL;
}
