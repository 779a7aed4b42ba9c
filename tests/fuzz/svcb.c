/* SVCB RDATA, and a parameter as text. What is printed of ours must parse to the same text. */
#include "base/buffer.h"
#include "fuzz.h"

#include <dance/svcb.h>

static void check_round_trip(const dance_svcb_record *record)
{
	const char *const printed = record->text + strlen("1 . ");
	dance_svcb *again;

	/* Of the other keys, most are printed by a name that we don't read. */
	if (dance_svcb_make(&again, 1, ".", &printed, 1) == DANCE_OK)
		require(strcmp(dance_svcb_get(again, 0)->text, record->text) == 0);
	else
		require(record->params[0].key < 9);
	dance_svcb_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buffer text = {0};
	dance_svcb *svcb;

	if (dance_svcb_parse(&svcb, &(dance_bytes){data, size}, 1) == DANCE_OK)
		require(is_printable(dance_svcb_get(svcb, 0)->text));
	require(dance_oots_weight(svcb, dance_oots_pick(svcb, (unsigned)size, size)) <= 100);
	dance_svcb_free(svcb);

	buffer_add(&text, data, size);
	if (dance_svcb_make(&svcb, 1, ".", &(const char *){buffer_text(&text)}, 1) == DANCE_OK)
		check_round_trip(dance_svcb_get(svcb, 0));
	dance_svcb_free(svcb);
	buffer_free(&text);
	return 0;
}
