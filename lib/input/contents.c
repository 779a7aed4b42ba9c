#include "input/contents.h"

#include "input/private_key.h"
#include "match/cert.h"
#include "match/der.h"
#include "match/public_key.h"

#include <gnutls/x509.h>
#include <stdarg.h>
#include <stdio.h>

static void add_request_names(struct contents *contents, dance_bytes der)
{
	gnutls_x509_crq_t request = NULL;
	gnutls_datum_t value = {0};
	dance_bytes names;

	if (gnutls_x509_crq_init(&request) == 0 &&
	    gnutls_x509_crq_import(request,
				   &(gnutls_datum_t){(uint8_t *)der.data, (unsigned)der.size},
				   GNUTLS_X509_FMT_DER) == 0 &&
	    gnutls_x509_crq_get_extension_by_oid2(request, GNUTLS_X509EXT_OID_SAN, 0, &value,
						  NULL) == 0 &&
	    der_open((dance_bytes){value.data, value.size}, DER_SEQUENCE, &names))
		buffer_add(&contents->request_names, names.data, names.size);
	gnutls_free(value.data);
	gnutls_x509_crq_deinit(request);
}

/* RFC 2986 section 4 */
static bool add_request(struct contents *contents, dance_bytes der)
{
	struct der info, version, subject, spki;
	dance_bytes fields;
	struct cert key;

	if (!der_open(der, DER_SEQUENCE, &fields) || !der_take(&fields, DER_SEQUENCE, &info) ||
	    !der_take(&info.content, DER_INTEGER, &version) ||
	    !der_take(&info.content, DER_SEQUENCE, &subject) ||
	    !der_take(&info.content, DER_SEQUENCE, &spki) || !cert_parse_key(&key, spki.whole))
		return false;
	buffer_add(&contents->public_keys, spki.whole.data, spki.whole.size);
	add_request_names(contents, der);
	return true;
}

const char *contents_add(struct contents *contents, dance_bytes der)
{
	struct private_key key;
	struct cert cert;

	if (cert_parse_either(&cert, der)) {
		buffer_add(cert.raw_key ? &contents->public_keys : &contents->certs, der.data,
			   der.size);
		return NULL;
	}
	if (add_request(contents, der) || rsa_public_key_parse(&contents->public_keys, der))
		return NULL;

	const char *const flaw = private_key_parse(&key, der);

	if (flaw == NULL) {
		buffer_add(&contents->private_keys, key.pkcs8.data, key.pkcs8.size);
		buffer_add(&contents->public_halves, key.spki.data, key.spki.size);
		contents->private_keys.failed |= key.pkcs8.failed || key.spki.failed;
	}
	private_key_free(&key);
	return flaw;
}

void contents_pass_over(struct contents *contents, unsigned line, const char *format, ...)
{
	va_list arguments;

	if (contents->other_line != 0)
		return;
	contents->other_line = line;
	va_start(arguments, format);
	vsnprintf(contents->other, sizeof(contents->other), format, arguments);
	va_end(arguments);
}

static bool explain_absence(const struct contents *contents)
{
	const char *const wanted = contents->kind == DANCE_FILE_PRIVATE_KEY ? "private key"
				   : contents->kind == DANCE_FILE_CHAIN     ? "certificate or key"
									    : "certificate";

	if (contents->other_line != 0)
		return report_error(contents->report, DANCE_E_FILE,
				    "%s:%u: found %s, but need a plain %s", contents->path,
				    contents->other_line, contents->other, wanted);
	return report_error(contents->report, DANCE_E_FILE,
			    "%s:1: found no %s, as PEM (-----BEGIN) or as DER", contents->path,
			    wanted);
}

/* The number of the first certificate for that key, from 1; or 0. */
static size_t find_holder(const struct contents *contents, dance_bytes spki)
{
	dance_bytes rest = buffer_bytes(&contents->certs);
	struct der element;
	struct cert cert;

	for (size_t number = 1; der_next(&rest, &element); number++)
		if (cert_parse(&cert, element.whole) && key_encodings_agree(cert.spki, spki))
			return number;
	return 0;
}

/* The first certificate stands for the client. A lone key in the file shows if that is wrong. */
static bool check_leaf(const struct contents *contents)
{
	const dance_bytes keys =
		buffer_bytes(contents->public_halves.size > 0 ? &contents->public_halves
							      : &contents->public_keys);
	const size_t holder = der_count(keys) == 1 ? find_holder(contents, keys) : 1;

	if (holder == 0)
		return report_error(
			contents->report, DANCE_E_FILE,
			"%s: the key or request in the file does not match any certificate in it",
			contents->path);
	return holder == 1 || report_error(contents->report, DANCE_E_FILE,
					   "%s: the order is wrong: the key belongs to certificate "
					   "%zu, which must come first",
					   contents->path, holder);
}

/* A public key may be saved beside its own private key, but beside no other. */
static bool is_beside_another(const struct contents *contents, dance_bytes spki)
{
	dance_bytes halves = buffer_bytes(&contents->public_halves);
	struct der half;

	return der_next(&halves, &half) && !key_encodings_agree(spki, half.whole);
}

static bool choose_key(const struct contents *contents, const struct buffer *keys,
		       struct buffer *der)
{
	dance_bytes rest = buffer_bytes(keys);
	struct der first;

	if (!der_next(&rest, &first))
		return explain_absence(contents);
	if (rest.size > 0 ||
	    (keys == &contents->public_keys && is_beside_another(contents, first.whole)))
		return report_error(contents->report, DANCE_E_FILE,
				    "%s: found several keys, where one is needed", contents->path);
	buffer_add(der, first.whole.data, first.whole.size);
	return true;
}

static bool choose(const struct contents *contents, struct buffer *der)
{
	if (contents->kind == DANCE_FILE_PRIVATE_KEY)
		return choose_key(contents, &contents->private_keys, der);
	if (contents->certs.size > 0) {
		buffer_add(der, contents->certs.data, contents->certs.size);
		return contents->kind == DANCE_FILE_CERTIFICATES || check_leaf(contents);
	}
	if (contents->kind != DANCE_FILE_CHAIN)
		return explain_absence(contents);
	return choose_key(contents,
			  contents->public_keys.size > 0 ? &contents->public_keys
							 : &contents->public_halves,
			  der);
}

bool contents_choose(const struct contents *contents, struct buffer *der)
{
	if (contents->certs.failed || contents->public_keys.failed ||
	    contents->private_keys.failed || contents->public_halves.failed ||
	    contents->request_names.failed)
		return report_no_memory(contents->report);
	return choose(contents, der) && (!der->failed || report_no_memory(contents->report));
}

void contents_free(struct contents *contents)
{
	buffer_free(&contents->certs);
	buffer_free(&contents->public_keys);
	buffer_free(&contents->private_keys);
	buffer_free(&contents->public_halves);
	buffer_free(&contents->request_names);
}
