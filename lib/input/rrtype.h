#ifndef INPUT_RRTYPE_H
#define INPUT_RRTYPE_H

#include <dance/dance.h>

enum {
	TYPE_NS = 2,
	TYPE_CNAME = 5,
	TYPE_SOA = 6,
	TYPE_DNAME = 39,
	TYPE_DS = 43,
	TYPE_RRSIG = 46,
	TYPE_DNSKEY = 48,
	TYPE_TSIG = 250,
	TYPE_OF_PROVIDER = 65535 /* a word of a DNS provider's own, such as ALIAS */
};

/* The number for a mnemonic or TYPEnnn, or 0. */
uint16_t rrtype_parse(dance_bytes word);

#endif
