#include "input/rrtype.h"

#include "base/cursor.h"
#include "base/name.h"
#include "input/text.h"

/* From IANA's registry. A word that is none of these is a mistake, not a record to pass over. */
static const struct {
	const char *mnemonic;
	uint16_t number;
} types[] = {
	{"a", 1},           {"ns", 2},        {"cname", 5},       {"soa", 6},
	{"mb", 7},          {"mg", 8},        {"mr", 9},          {"null", 10},
	{"wks", 11},        {"ptr", 12},      {"hinfo", 13},      {"minfo", 14},
	{"mx", 15},         {"txt", 16},      {"rp", 17},         {"afsdb", 18},
	{"x25", 19},        {"isdn", 20},     {"rt", 21},         {"nsap", 22},
	{"sig", 24},        {"key", 25},      {"px", 26},         {"gpos", 27},
	{"aaaa", 28},       {"loc", 29},      {"nxt", 30},        {"srv", 33},
	{"naptr", 35},      {"kx", 36},       {"cert", 37},       {"a6", 38},
	{"dname", 39},      {"apl", 42},      {"ds", 43},         {"sshfp", 44},
	{"ipseckey", 45},   {"rrsig", 46},    {"nsec", 47},       {"dnskey", 48},
	{"dhcid", 49},      {"nsec3", 50},    {"nsec3param", 51}, {"tlsa", 52},
	{"smimea", 53},     {"hip", 55},      {"cds", 59},        {"cdnskey", 60},
	{"openpgpkey", 61}, {"csync", 62},    {"zonemd", 63},     {"svcb", 64},
	{"https", 65},      {"dsync", 66},    {"spf", 99},        {"nid", 104},
	{"l32", 105},       {"l64", 106},     {"lp", 107},        {"eui48", 108},
	{"eui64", 109},     {"tsig", 250},    {"uri", 256},       {"caa", 257},
	{"amtrelay", 260},  {"resinfo", 261}, {"wallet", 262},    {"cla", 263},
	{"ipn", 264},       {"avc", 258},     {"doa", 259},       {"ninfo", 56},
	{"talink", 58},     {"hhit", 67},     {"brid", 68},       {"nxname", 128},
	{"dlv", 32769},
};

static const char *const words_of_providers[] = {
	"alias", "aname", "apexalias", "aws", "cdn",    "frame",  "fwd", "httpredirect",
	"lua",   "pool",  "redirect",  "url", "url301", "url302", "wr"};

uint16_t rrtype_parse(dance_bytes word)
{
	dance_bytes prefix;
	uint32_t number;

	for (size_t i = 0; i < sizeof(types) / sizeof(types[0]); i++)
		if (name_equals(types[i].mnemonic, word))
			return types[i].number;
	for (size_t i = 0; i < sizeof(words_of_providers) / sizeof(words_of_providers[0]); i++)
		if (name_equals(words_of_providers[i], word))
			return TYPE_OF_PROVIDER;
	if (cursor_take(&word, 4, &prefix) && name_equals("type", prefix) &&
	    text_to_number(word, UINT16_MAX, &number))
		return (uint16_t)number;
	return 0;
}
