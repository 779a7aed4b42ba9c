/*
 * The CONNECT packet of MQTT 3.1, 3.1.1 and 5. Every field is checked to its end, so that no broker
 * can find a user name where we found something else.
 */
#ifndef SERVE_MQTT_H
#define SERVE_MQTT_H

#include "tls/queue.h"

#define MQTT_MOST_KIB 512

enum mqtt_reading {
	MQTT_INCOMPLETE,
	MQTT_MALFORMED,
	MQTT_WHOLE
};

/*
 * Appends `sent` to `out`, with `name` as the user name of the CONNECT at its start. A NULL name
 * removes the user name and the password. `flaw` is set if it is malformed.
 */
enum mqtt_reading mqtt_rewrite(struct queue *out, dance_bytes sent, const char *name,
			       const char **flaw);

#endif
