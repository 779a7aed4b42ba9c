#include "zone/tsig_key.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
	MOST_TEXT = 4096
};

#define SEPARATORS " \t\r\n\"'{};"
#define BASE64 "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

struct field {
	char *text;
	size_t size;
};

/* Keys are ASCII, so this reads UTF-16 and byte-order marks too. */
static void keep_ascii(char text[MOST_TEXT + 1], dance_bytes content)
{
	for (size_t i = 0; i < content.size; i++)
		if ((content.data[i] >= ' ' && content.data[i] < 0x7f) || content.data[i] == '\t' ||
		    content.data[i] == '\r' || content.data[i] == '\n')
			*text++ = (char)content.data[i];
	*text = '\0';
}

static bool fill(struct field field, const char *value, size_t length)
{
	return field.text[0] == '\0' && length < field.size - 1 &&
	       snprintf(field.text, field.size, "%.*s", (int)length, value) > 0;
}

/* BIND's words, and the same with the colons of Knot's YAML. */
static struct field field_for(struct tsig_key *key, const char *word, size_t length)
{
	const size_t bare = length - (word[length - 1] == ':');

	if ((length == 3 && strncasecmp(word, "key", 3) == 0) ||
	    (length == 3 && strncasecmp(word, "id:", 3) == 0))
		return (struct field){key->name, sizeof(key->name)};
	if (bare == 9 && strncasecmp(word, "algorithm", bare) == 0)
		return (struct field){key->algorithm, sizeof(key->algorithm)};
	if (bare == 6 && strncasecmp(word, "secret", bare) == 0)
		return (struct field){key->secret, sizeof(key->secret)};
	return (struct field){0};
}

static bool take_triple(struct tsig_key *key, const char *word, size_t length)
{
	const char *const name = memchr(word, ':', length);
	const char *const secret = memrchr(word, ':', length);

	return name != secret &&
	       fill((struct field){key->algorithm, sizeof(key->algorithm)}, word,
		    (size_t)(name - word)) &&
	       fill((struct field){key->name, sizeof(key->name)}, name + 1,
		    (size_t)(secret - name - 1)) &&
	       fill((struct field){key->secret, sizeof(key->secret)}, secret + 1,
		    length - (size_t)(secret + 1 - word));
}

/* A secret may start as a comment does, so a value is never taken for one. */
static bool take_words(struct tsig_key *key, const char *text)
{
	struct field wanted = {0};

	for (size_t length; *(text += strspn(text, SEPARATORS)) != '\0'; text += length) {
		length = strcspn(text, SEPARATORS);
		if (wanted.text != NULL) {
			if (!fill(wanted, text, length))
				return false;
			wanted.text = NULL;
		} else if (text[0] == '#' || strncmp(text, "//", 2) == 0) {
			length = strcspn(text, "\r\n");
		} else if (strncasecmp(text, "hmac-", 5) == 0) {
			if (!take_triple(key, text, length))
				return false;
		} else {
			wanted = field_for(key, text, length);
		}
	}
	return true;
}

static void make_absolute(char *name)
{
	for (; *name != '\0'; name++)
		*name = (char)tolower((unsigned char)*name);
	if (name[-1] != '.')
		stpcpy(name, ".");
}

static bool is_base64(const char *text)
{
	const size_t digits = strspn(text, BASE64), padding = strspn(text + digits, "=");

	return text[digits + padding] == '\0' && padding < 3 && (digits + padding) % 4 == 0;
}

static const char *check(struct tsig_key *key)
{
	if (key->name[0] == '\0' || key->algorithm[0] == '\0' || key->secret[0] == '\0')
		return "it lacks a name, an algorithm or a secret";
	make_absolute(key->name);
	make_absolute(key->algorithm);
	if (strcmp(key->algorithm, "hmac-md5.") == 0)
		stpcpy(key->algorithm, "hmac-md5.sig-alg.reg.int.");
	else if (strcmp(key->algorithm, "hmac-sha1.") != 0 &&
		 strcmp(key->algorithm, "hmac-sha256.") != 0 &&
		 strcmp(key->algorithm, "hmac-sha384.") != 0 &&
		 strcmp(key->algorithm, "hmac-sha512.") != 0)
		return "its algorithm is unsupported; use hmac-sha256";
	return is_base64(key->secret) ? NULL : "its secret is not base64";
}

const char *tsig_key_parse(struct tsig_key *key, dance_bytes content)
{
	char text[MOST_TEXT + 1];

	*key = (struct tsig_key){.name = ""};
	if (content.size > MOST_TEXT)
		return "it is too long";
	keep_ascii(text, content);

	const bool taken = take_words(key, text);

	explicit_bzero(text, sizeof(text));
	return taken ? check(key) : "it has several keys, or a value that is too long";
}
