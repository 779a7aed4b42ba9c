#include "match/curves.h"

#include "match/der.h"

enum {
	UNCOMPRESSED = 4
};

static bool starts_with(dance_bytes oid, dance_bytes arcs)
{
	dance_bytes start;

	return cursor_take(&oid, arcs.size, &start) && bytes_equal(start, arcs);
}

static const char *name_caveat(dance_bytes oid)
{
	if (bytes_equal(oid, OID_P256) || bytes_equal(oid, OID_P384) || bytes_equal(oid, OID_P521))
		return NULL;
	if (starts_with(oid, BYTES("\x2b\x24\x03\x03\x02\x08")))
		return "is on a brainpool curve, which is unsupported in GnuTLS; use P-256";
	if (bytes_equal(oid, BYTES("\x2b\x81\x04\x00\x0a")))
		return "is on the curve secp256k1, which is unsupported in TLS 1.3; use P-256";
	if (bytes_equal(oid, BYTES("\x2a\x81\x1c\xcf\x55\x01\x82\x2d")))
		return "is on the curve SM2, which is unsupported in GnuTLS; use P-256";
	return "is on a curve that is unsupported in TLS 1.3; use P-256, P-384 or P-521";
}

const char *curve_caveat(dance_bytes spki)
{
	struct der algorithm, oid, curve;
	dance_bytes fields, point;

	if (!der_open(spki, DER_SEQUENCE, &fields) || !der_next(&fields, &algorithm) ||
	    !der_next(&algorithm.content, &oid) || !bytes_equal(oid.content, OID_EC_KEY) ||
	    !der_open(fields, DER_BIT_STRING, &point) || point.size < 2)
		return NULL;
	if (!der_take(&algorithm.content, DER_OID, &curve))
		return "has explicit curve parameters, which are unsupported in GnuTLS; 'openssl "
		       "ec -param_enc named_curve' names the curve, and a certificate must then be "
		       "made again";
	if (name_caveat(curve.content) == NULL && point.data[1] != UNCOMPRESSED)
		return "has a compressed or hybrid curve point, which is unsupported in GnuTLS; "
		       "'openssl ec -conv_form uncompressed' expands it, and a certificate must "
		       "then be made again";
	return name_caveat(curve.content);
}
