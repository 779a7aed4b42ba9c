/* Certificates and records, all the way to a verdict. The input is DER objects, then one record. */
#include "fuzz.h"
#include "match/der.h"

static dance_verifier *shared_verifier(void)
{
	static dance_verifier *verifier;

	if (verifier == NULL) {
		dance_config *const config = dance_config_new();

		dance_config_allow_any(config);
		dance_config_disable_dns(config);
		require(dance_verifier_new(&verifier, config) == DANCE_OK);
		dance_config_free(config);
	}
	return verifier;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	dance_bytes rest = {data, size}, chain[8];
	dance_result *result;
	struct der object;
	size_t count = 0;

	while (count < 8 && der_take(&rest, DER_SEQUENCE, &object))
		chain[count++] = object.whole;
	if (dance_verify_records(&result, shared_verifier(), "", chain, count, &rest, 1, 0) !=
	    DANCE_OK)
		return 0;
	require(is_printable(dance_result_message(result)));
	require(dance_result_untrusted_claim(result) == NULL ||
		is_printable(dance_result_untrusted_claim(result)));
	require((dance_result_name(result) != NULL) == (dance_result_alert(result) == 0));
	dance_result_free(result);
	return 0;
}
