/*
 * A CONNECT packet. What we write must read back as itself, whatever name it had before.
 *
 * Needs: src/serve/mqtt.c src/tls/queue.c
 */
#include "serve/mqtt.h"
#include "fuzz.h"

static void check_same(dance_bytes sent, const char *name, const struct queue *wanted)
{
	struct queue out = {0};
	const char *flaw;

	require(mqtt_rewrite(&out, sent, name, &flaw) == MQTT_WHOLE);
	require(out.data != NULL && wanted->data != NULL);
	require(bytes_equal(queue_bytes(&out), queue_bytes(wanted)));
	queue_clear(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const dance_bytes sent = {data, size};
	struct queue named = {0}, other = {0}, guest = {0};
	const char *flaw = NULL;
	const enum mqtt_reading reading = mqtt_rewrite(&named, sent, "a.example", &flaw);

	require(mqtt_rewrite(&other, sent, "other.example", &flaw) == reading);
	require(mqtt_rewrite(&guest, sent, NULL, &flaw) == reading);
	if (reading == MQTT_WHOLE) {
		check_same(queue_bytes(&other), "a.example", &named);
		check_same(queue_bytes(&named), NULL, &guest);
	} else {
		require(queue_is_empty(&named) &&
			(reading == MQTT_INCOMPLETE || is_printable(flaw)));
	}
	queue_clear(&named);
	queue_clear(&other);
	queue_clear(&guest);
	return 0;
}
