/* Stands on loopback in front of nsd, counts queries, and misbehaves to order. */
#ifndef DNS_RELAY_H
#define DNS_RELAY_H

#include <stdatomic.h>
#include <stdint.h>
#include <sys/types.h>

enum relay_mode {
	PASS,
	HANG,
	TRUNCATE,
	GARBLE,
	INFLATE_TTL,
	STRIP_DNSSEC
};

/* Queries with a label "dead" are never answered, and those with a label "slow" only late. */
extern struct dns_relay {
	_Atomic enum relay_mode mode;
	void (*_Atomic alter)(uint8_t *packet, ssize_t *size); /* each reply over UDP, if set */
	atomic_uint slow_ms;
	atomic_uint queries, tlsa_queries, dead_queries, tcp_queries;
} dns_relay;

/* It runs until the process ends. Returns its port. */
uint16_t dns_relay_start(uint16_t upstream);
/* Port 0 binds any port, and is replaced by it. */
int loopback_socket(int type, uint16_t *port);
int loopback_connect(int type, uint16_t port);

#endif
