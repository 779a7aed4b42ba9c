/* From a nameserver's weights to the transport of one query. */
#include "svcb/oots.h"

static const dance_transport encrypted[] = {DANCE_DOQ, DANCE_DOT, DANCE_DOH};

enum {
	ENCRYPTED_COUNT = sizeof(encrypted) / sizeof(encrypted[0])
};

unsigned dance_oots_weight(const dance_svcb *svcb, dance_transport transport)
{
	const dance_svcb_record *record;

	if ((unsigned)transport > DANCE_DOQ)
		return 0;
	for (size_t i = 0; (record = dance_svcb_get(svcb, i)) != NULL && record->usable; i++)
		if (record->weights != NULL)
			return record->weights[transport];
	return oots_weight((dance_bytes){0}, transport);
}

static bool supports(unsigned bits, dance_transport transport)
{
	return (bits & DANCE_TRANSPORT_BIT(transport)) != 0;
}

/* Draft section 4: no weight may prevent resolution, not even do53:0. */
static dance_transport last_resort(const dance_svcb *svcb, unsigned bits)
{
	dance_transport best = DANCE_DO53;

	for (size_t i = 0; i < ENCRYPTED_COUNT && !supports(bits, DANCE_DO53); i++)
		if (supports(bits, encrypted[i]) &&
		    (best == DANCE_DO53 ||
		     dance_oots_weight(svcb, encrypted[i]) > dance_oots_weight(svcb, best)))
			best = encrypted[i];
	return best;
}

/*
 * Of every hundred turns, each transport takes its weight's worth from those still free, evenly
 * spaced. A random draw would keep to the share only on average.
 */
dance_transport dance_oots_pick(const dance_svcb *svcb, unsigned transport_bits, uint64_t turn)
{
	unsigned slot = (unsigned)(turn % FULL_WEIGHT), slots = FULL_WEIGHT;

	for (size_t i = 0; i < ENCRYPTED_COUNT; i++) {
		const unsigned share = supports(transport_bits, encrypted[i])
					       ? dance_oots_weight(svcb, encrypted[i])
					       : 0;

		if (share >= slots || (slot + 1) * share / slots > slot * share / slots)
			return encrypted[i];
		slot -= slot * share / slots;
		slots -= share;
	}
	return last_resort(svcb, transport_bits);
}
