#include "serve/mqtt.h"

#include "cli/bytes.h"

#include <string.h>

#define QUOTED(limit) QUOTED_TEXT(limit)
#define QUOTED_TEXT(limit) #limit

enum {
	CONNECT = 0x10,
	IS_BRIDGE = 0x80,
	VERSION_5 = 5
};

enum {
	RESERVED = 0x01,
	HAS_WILL = 0x04,
	WILL_QOS = 0x18,
	WILL_RETAIN = 0x20,
	HAS_PASSWORD = 0x40,
	HAS_USER = 0x80
};

struct connect {
	dance_bytes protocol; /* its name and level, as sent */
	uint32_t level, flags;
	dance_bytes middle;   /* from the keep-alive to the end of the will */
	dance_bytes password; /* with its length; empty if there is none */
};

enum value {
	NOT_ALLOWED,
	ONE_BYTE,
	TWO_BYTES,
	FOUR_BYTES,
	BINARY,
	TEXT,
	TEXT_PAIR
};

/* MQTT 5 sections 3.1.2.11 and 3.1.3.2, by identifier. */
enum {
	PROPERTY_COUNT = 0x28
};

static const uint8_t connect_properties[PROPERTY_COUNT] = {
	[0x11] = FOUR_BYTES, [0x15] = TEXT,      [0x16] = BINARY,
	[0x17] = ONE_BYTE,   [0x19] = ONE_BYTE,  [0x21] = TWO_BYTES,
	[0x22] = TWO_BYTES,  [0x26] = TEXT_PAIR, [0x27] = FOUR_BYTES};
static const uint8_t will_properties[PROPERTY_COUNT] = {
	[0x01] = ONE_BYTE, [0x02] = FOUR_BYTES, [0x03] = TEXT,     [0x08] = TEXT,
	[0x09] = BINARY,   [0x18] = FOUR_BYTES, [0x26] = TEXT_PAIR};

/* Seven bits a byte, the lowest first, in up to four bytes. */
static enum mqtt_reading take_length(dance_bytes *rest, uint32_t *length, bool *is_shortest)
{
	uint32_t byte;

	*length = 0;
	for (unsigned shift = 0; shift < 28; shift += 7) {
		if (!bytes_number(rest, 1, &byte))
			return MQTT_INCOMPLETE;
		*length |= (byte & 0x7f) << shift;
		*is_shortest = shift == 0 || byte != 0;
		if (byte < 0x80)
			return MQTT_WHOLE;
	}
	return MQTT_MALFORMED;
}

static bool take_binary(dance_bytes *rest, dance_bytes *value)
{
	uint32_t size;

	return bytes_number(rest, 2, &size) && bytes_take(rest, size, value);
}

/* RFC 3629, without U+0000. */
static bool take_character(dance_bytes *text)
{
	static const uint32_t least[] = {1, 0x80, 0x800, 0x10000};
	uint32_t c, next;

	bytes_number(text, 1, &c);
	if ((c & 0xc0) == 0x80 || c >= 0xf8)
		return false;

	const unsigned more = c < 0x80 ? 0 : c < 0xe0 ? 1 : c < 0xf0 ? 2 : 3;

	c &= more == 0 ? 0x7fU : 0x3fU >> more;
	for (unsigned i = 0; i < more; i++) {
		if (!bytes_number(text, 1, &next) || (next & 0xc0) != 0x80)
			return false;
		c = c << 6 | (next & 0x3f);
	}
	return c >= least[more] && c <= 0x10ffff && (c < 0xd800 || c > 0xdfff);
}

static bool take_text(dance_bytes *rest)
{
	dance_bytes text;
	bool sound = take_binary(rest, &text);

	while (sound && text.size > 0)
		sound = take_character(&text);
	return sound;
}

static bool take_value(dance_bytes *rest, enum value kind)
{
	dance_bytes value;

	if (kind == TEXT_PAIR && !take_text(rest))
		return false;
	if (kind == TEXT || kind == TEXT_PAIR)
		return take_text(rest);
	if (kind == BINARY)
		return take_binary(rest, &value);
	return kind != NOT_ALLOWED && bytes_take(rest, (size_t)1 << (kind - ONE_BYTE), &value);
}

static bool take_properties(dance_bytes *rest, const struct connect *connect,
			    const uint8_t kinds[PROPERTY_COUNT])
{
	dance_bytes list;
	uint64_t seen = 0;
	uint32_t length, id;
	bool is_shortest;

	if (connect->level != VERSION_5)
		return true;
	if (take_length(rest, &length, &is_shortest) != MQTT_WHOLE || !is_shortest ||
	    !bytes_take(rest, length, &list))
		return false;
	while (bytes_number(&list, 1, &id)) {
		if (id >= PROPERTY_COUNT || (kinds[id] != TEXT_PAIR && (seen >> id & 1)) ||
		    !take_value(&list, kinds[id]))
			return false;
		seen |= UINT64_C(1) << id;
	}
	return true;
}

static dance_bytes taken_between(dance_bytes before, dance_bytes after)
{
	return (dance_bytes){before.data, before.size - after.size};
}

static bool take_protocol(dance_bytes *rest, struct connect *connect)
{
	const dance_bytes start = *rest;
	dance_bytes name;

	if (!take_binary(rest, &name) || !bytes_number(rest, 1, &connect->level))
		return false;
	connect->protocol = taken_between(start, *rest);
	/* A bridge between brokers marks itself so. The packet is otherwise the same. */
	if (connect->level == (IS_BRIDGE | 3) || connect->level == (IS_BRIDGE | 4))
		connect->level -= IS_BRIDGE;
	return connect->level == 3 ? name.size == 6 && memcmp(name.data, "MQIsdp", 6) == 0
				   : (connect->level == 4 || connect->level == VERSION_5) &&
					     name.size == 4 && memcmp(name.data, "MQTT", 4) == 0;
}

static bool flags_hold(const struct connect *connect)
{
	const uint32_t flags = connect->flags;

	return !(flags & RESERVED) && (flags & WILL_QOS) != WILL_QOS &&
	       ((flags & HAS_WILL) || !(flags & (WILL_QOS | WILL_RETAIN))) &&
	       (connect->level == VERSION_5 || (flags & HAS_USER) || !(flags & HAS_PASSWORD));
}

static const char *parse(struct connect *connect, dance_bytes rest)
{
	dance_bytes skipped;

	if (!take_protocol(&rest, connect))
		return "the CONNECT is not of MQTT 3.1, 3.1.1 or 5";
	if (!bytes_number(&rest, 1, &connect->flags) || !flags_hold(connect))
		return "the CONNECT has flags that are not allowed";
	connect->middle = rest;
	if (!bytes_take(&rest, 2, &skipped) ||
	    !take_properties(&rest, connect, connect_properties) || !take_text(&rest))
		return "the CONNECT has malformed properties or a malformed client identifier";
	if ((connect->flags & HAS_WILL) && (!take_properties(&rest, connect, will_properties) ||
					    !take_text(&rest) || !take_binary(&rest, &skipped)))
		return "the CONNECT has a malformed will";
	connect->middle = taken_between(connect->middle, rest);
	if ((connect->flags & HAS_USER) && !take_text(&rest))
		return "the CONNECT has a malformed user name";
	connect->password = rest;
	if ((connect->flags & HAS_PASSWORD) && !take_binary(&rest, &skipped))
		return "the CONNECT has a malformed password";
	return rest.size == 0 ? NULL : "the CONNECT has bytes after its last field";
}

static bool add_bytes(struct queue *out, dance_bytes bytes)
{
	return queue_add(out, bytes.data, bytes.size);
}

static bool write_connect(struct queue *out, const struct connect *connect, const char *name)
{
	const size_t name_size = name != NULL ? strlen(name) : 0;
	const uint8_t flags =
		(uint8_t)(name != NULL ? connect->flags | HAS_USER
				       : connect->flags & ~(unsigned)(HAS_USER | HAS_PASSWORD));
	size_t length = connect->protocol.size + 1 + connect->middle.size +
			(name != NULL ? 2 + name_size + connect->password.size : 0);
	uint8_t header[5] = {CONNECT};
	size_t used = 1;

	for (; length > 0; length >>= 7)
		header[used++] = (uint8_t)((length & 0x7f) | (length > 0x7f ? 0x80 : 0));
	return queue_add(out, header, used) && add_bytes(out, connect->protocol) &&
	       queue_add(out, &flags, 1) && add_bytes(out, connect->middle) &&
	       (name == NULL ||
		(queue_add(out, (uint8_t[]){0, (uint8_t)name_size}, 2) &&
		 queue_add(out, name, name_size) && add_bytes(out, connect->password)));
}

enum mqtt_reading mqtt_rewrite(struct queue *out, dance_bytes sent, const char *name,
			       const char **flaw)
{
	struct connect connect;
	dance_bytes packet;
	uint32_t type, length;
	bool is_shortest;

	*flaw = "the first packet is not an MQTT CONNECT";
	if (!bytes_number(&sent, 1, &type))
		return MQTT_INCOMPLETE;

	const enum mqtt_reading reading =
		type == CONNECT ? take_length(&sent, &length, &is_shortest) : MQTT_MALFORMED;

	if (reading != MQTT_WHOLE)
		return reading;
	*flaw = "the CONNECT is larger than " QUOTED(MQTT_MOST_KIB) " KiB";
	if (length > MQTT_MOST_KIB * 1024)
		return MQTT_MALFORMED;
	if (!bytes_take(&sent, length, &packet))
		return MQTT_INCOMPLETE;
	if ((*flaw = parse(&connect, packet)) == NULL && connect.level == VERSION_5 && !is_shortest)
		*flaw = "the CONNECT's length is not in its shortest form";
	if (*flaw == NULL && !(write_connect(out, &connect, name) && add_bytes(out, sent)))
		*flaw = "there is no memory for the CONNECT";
	return *flaw == NULL ? MQTT_WHOLE : MQTT_MALFORMED;
}
