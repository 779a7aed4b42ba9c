/*
 * What the live tests share: a few devices, their published records, and a relay to count queries.
 */
#ifndef WORLD_H
#define WORLD_H

#include "support/dns_relay.h"
#include "support/peer.h"
#include "support/suite.h"

#define SENSOR "sensor.example.com"
#define PUMP "pump.fleet.example.com"

extern struct world {
	/*
	 * sensor's key is published for 300 s at SENSOR and under "*.ee.", and ca under "*.fleet."
	 */
	const struct pki *sensor, *impostor, *ca, *pump;
	uint16_t port;
	dance_verifier *verifier; /* the last that world_verifier made */
} world;

/* Fixtures: for a suite, and for each test. */
void world_create(void);
void world_enter(void);
void world_leave(void);
/*
 * Serves the records again, with or without SENSOR's. A test that withdraws it needs no clean-up.
 */
void world_publish(bool with_sensor);

struct rules_order {
	const char *allow; /* any by default */
	bool optional, unsignalled;
	unsigned draft, timeout_ms, max_lookups;
};

#define CONFIG(...) world_config(&(struct rules_order){__VA_ARGS__})
#define VERIFIER(...) world_verifier(CONFIG(__VA_ARGS__))
dance_config *world_config(const struct rules_order *order);
/* Frees the one before. */
dance_verifier *world_verifier(dance_config *config);
/* A blocking verdict by world.verifier. */
dance_reason ask(const char *name, const struct pki *pki);
/* Whether SENSOR's key is accepted under `name` within this many real seconds. */
bool recovers_within(const char *name, int seconds);

#endif
