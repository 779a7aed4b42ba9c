#include "zone/channel.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <unistd.h>

enum {
	PATIENT_MS = 120000, /* a primary signs an update before it answers */
	CONNECT_MS = 5000,
	FUDGE_SECONDS = 300,
	MOST_MESSAGE = 65535,
	/* libldns gathers a message and its key's name in one buffer of the size above. */
	MOST_SIGNED_MESSAGE = MOST_MESSAGE - 300
};

enum {
	TSIG_ALGORITHM = 0,
	TSIG_MAC = 3,
	TSIG_ERROR = 5,
	TSIG_FIELDS = 7
};
enum {
	BADSIG = 16,
	BADKEY = 17,
	BADTIME = 18
};

struct channel channel_to(const struct primary *primary)
{
	return (struct channel){
		.primary = primary, .timeout_ms = PATIENT_MS, .cancel_fd = -1, .fd = -1};
}

void channel_close(struct channel *channel)
{
	if (channel->fd >= 0)
		close(channel->fd);
	channel->fd = -1;
	ldns_rdf_deep_free(channel->mac);
	channel->mac = NULL;
}

bool channel_fail(struct channel *channel, const char *format, ...)
{
	const size_t used = (size_t)snprintf(channel->error, sizeof(channel->error),
					     "the primary %s: ", channel->primary->shown);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(channel->error + used, sizeof(channel->error) - used, format, arguments);
	va_end(arguments);
	channel_close(channel);
	return false;
}

bool channel_fail_for(struct channel *channel, const ldns_pkt *reply, const char *what)
{
	const ldns_pkt_rcode rcode = ldns_pkt_get_rcode(reply);
	const ldns_lookup_table *const known = ldns_lookup_by_id(ldns_rcodes, (int)rcode);
	const char *advice = "";

	if (rcode == LDNS_RCODE_REFUSED || rcode == LDNS_RCODE_NOTAUTH)
		advice = channel->primary->key.name[0] == '\0'
				 ? "; check the zone's name, and give --tsig if it wants a key"
				 : "; check the zone's name, and that its access list allows this "
				   "key to do that";
	return channel_fail(channel, "%s got %s%s", what, known != NULL ? known->name : "an error",
			    advice);
}

static bool await(struct channel *channel, short events, unsigned timeout_ms)
{
	struct pollfd fds[] = {{channel->fd, events, 0}, {channel->cancel_fd, POLLIN, 0}};

	return (poll(fds, 2, (int)timeout_ms) > 0 && fds[1].revents == 0) ||
	       channel_fail(channel, "no answer came within %u ms", timeout_ms);
}

static bool open_socket(struct channel *channel)
{
	const struct endpoint *const to = &channel->primary->endpoint;

	channel->fd = socket(
		to->storage.ss_family,
		(channel->over_udp ? SOCK_DGRAM : SOCK_STREAM) | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (channel->fd < 0 ||
	    (connect(channel->fd, (const struct sockaddr *)&to->storage, to->size) < 0 &&
	     errno != EINPROGRESS))
		return channel_fail(channel, "%s", strerror(errno));
	if (!channel->over_udp)
		socket_tune(channel->fd);
	return await(channel, POLLOUT,
		     channel->timeout_ms < CONNECT_MS ? channel->timeout_ms : CONNECT_MS);
}

static bool send_all(struct channel *channel, const uint8_t *data, size_t size, int flags)
{
	for (ssize_t sent; size > 0; data += sent, size -= (size_t)sent) {
		if (!await(channel, POLLOUT, channel->timeout_ms))
			return false;
		if ((sent = send(channel->fd, data, size, flags | MSG_NOSIGNAL)) < 0)
			return channel_fail(channel, "%s", strerror(errno));
	}
	return true;
}

static void keep_mac(struct channel *channel, const ldns_pkt *message)
{
	ldns_rdf_deep_free(channel->mac);
	channel->mac = ldns_rdf_clone(ldns_rr_rdf(ldns_pkt_tsig(message), TSIG_MAC));
}

static bool sign(struct channel *channel, ldns_pkt *message)
{
	const struct tsig_key *const key = &channel->primary->key;

	ldns_pkt_set_random_id(message);
	channel->id = ldns_pkt_id(message);
	channel->has_had_reply = channel->was_refused = false;
	if (key->name[0] == '\0')
		return true;

	const ldns_status status = ldns_pkt_tsig_sign(message, key->name, key->secret,
						      FUDGE_SECONDS, key->algorithm, NULL);

	if (status != LDNS_STATUS_OK)
		return channel_fail(channel, "libldns can't sign with the TSIG key: %s",
				    ldns_get_errorstr_by_id(status));
	keep_mac(channel, message);
	return channel->mac != NULL || channel_fail(channel, "out of memory");
}

bool channel_send(struct channel *channel, ldns_pkt *message)
{
	uint8_t *wire = NULL;
	size_t size = 0;
	const bool sent =
		(message != NULL || channel_fail(channel, "out of memory")) &&
		sign(channel, message) &&
		((ldns_pkt2wire(&wire, message, &size) == LDNS_STATUS_OK && size <= MOST_MESSAGE) ||
		 channel_fail(channel, "the message is too large")) &&
		(channel->fd >= 0 || open_socket(channel)) &&
		(channel->over_udp ||
		 send_all(channel, (uint8_t[]){(uint8_t)(size >> 8), (uint8_t)size}, 2,
			  MSG_MORE)) &&
		send_all(channel, wire, size, 0);

	free(wire);
	ldns_pkt_free(message);
	return sent;
}

/* Returns how many bytes came: over TCP, all that were asked for. 0 on failure. */
static size_t receive_bytes(struct channel *channel, uint8_t *data, size_t size)
{
	size_t done = 0;

	do {
		if (!await(channel, POLLIN, channel->timeout_ms))
			return 0;

		const ssize_t got = recv(channel->fd, data + done, size - done, 0);

		if (got <= 0)
			return channel_fail(channel, "%s",
					    got < 0 ? strerror(errno) : "it closed the connection");
		done += (size_t)got;
	} while (done < size && !channel->over_udp);
	return done;
}

static bool is_signed_as(const ldns_rr *tsig, const struct channel *channel)
{
	char algorithm[OWNER_SIZE];

	name_from_rdf(algorithm, ldns_rr_rdf(tsig, TSIG_ALGORITHM));
	return strlen(algorithm) + 1 == strlen(channel->primary->key.algorithm) &&
	       strncmp(algorithm, channel->primary->key.algorithm, strlen(algorithm)) == 0 &&
	       ldns_rdf_size(ldns_rr_rdf(tsig, TSIG_MAC)) == ldns_rdf_size(channel->mac);
}

/* RFC 8945 section 5.3. Each message of a transfer must be signed, as Knot's and BIND's are. */
static bool check_signature(struct channel *channel, ldns_pkt *reply, dance_bytes wire)
{
	const struct tsig_key *const key = &channel->primary->key;
	const ldns_rr *const tsig = ldns_pkt_tsig(reply);

	if (key->name[0] == '\0')
		return true;
	if (tsig == NULL || ldns_rr_rd_count(tsig) < TSIG_FIELDS)
		return ldns_pkt_get_rcode(reply) != LDNS_RCODE_NOERROR
			       ? channel_fail_for(channel, reply, "the request")
			       : channel_fail(channel,
					      "its answer is not signed with the TSIG key");
	switch (ldns_rdf2native_int16(ldns_rr_rdf(tsig, TSIG_ERROR))) {
	case BADSIG:
		return channel_fail(channel, "it has another secret for the TSIG key %s (BADSIG)",
				    key->name);
	case BADKEY:
		return channel_fail(
			channel,
			"it does not know the TSIG key %s, or does not allow it that (BADKEY)",
			key->name);
	case BADTIME:
		return channel_fail(
			channel,
			"its clock and this machine's are too far apart for TSIG (BADTIME)");
	default:
		break;
	}
	if (wire.size > MOST_SIGNED_MESSAGE || !is_signed_as(tsig, channel) ||
	    !ldns_pkt_tsig_verify_next(reply, wire.data, wire.size, key->name, key->secret,
				       channel->mac, channel->has_had_reply))
		return channel_fail(channel, "its answer has a wrong TSIG signature");
	keep_mac(channel, reply);
	return channel->mac != NULL || channel_fail(channel, "out of memory");
}

ldns_pkt *channel_receive(struct channel *channel)
{
	uint8_t wire[MOST_MESSAGE];
	ldns_pkt *reply = NULL;
	size_t size = sizeof(wire);

	if (!channel->over_udp) {
		if (receive_bytes(channel, wire, 2) == 0)
			return NULL;
		size = (size_t)wire[0] << 8 | wire[1];
	}
	if ((size = receive_bytes(channel, wire, size)) == 0)
		return NULL;
	if (ldns_wire2pkt(&reply, wire, size) != LDNS_STATUS_OK) {
		channel_fail(channel, "its answer is malformed");
		return NULL;
	}
	channel->was_refused = ldns_pkt_get_rcode(reply) != LDNS_RCODE_NOERROR;
	if (((ldns_pkt_id(reply) == channel->id && ldns_pkt_qr(reply)) ||
	     channel_fail(channel, "its answer is to another question")) &&
	    check_signature(channel, reply, (dance_bytes){wire, size})) {
		channel->has_had_reply = true;
		return reply;
	}
	ldns_pkt_free(reply);
	return NULL;
}

ldns_pkt *channel_query(struct channel *channel, const char *name, ldns_rr_type type)
{
	ldns_pkt *const question = question_new(name, type);

	if (question != NULL && !channel->over_udp) {
		ldns_pkt_set_edns_udp_size(question, 1232);
		ldns_pkt_set_edns_do(question, true);
	}

	ldns_pkt *const reply = channel_send(channel, question) ? channel_receive(channel) : NULL;

	if (reply == NULL || ldns_pkt_get_rcode(reply) == LDNS_RCODE_NOERROR ||
	    ldns_pkt_get_rcode(reply) == LDNS_RCODE_NXDOMAIN)
		return reply;
	channel_fail_for(channel, reply, "a query");
	ldns_pkt_free(reply);
	return NULL;
}

ldns_pkt *question_new(const char *name, ldns_rr_type type)
{
	ldns_pkt *question = NULL;

	return ldns_pkt_query_new_frm_str(&question, name, type, LDNS_RR_CLASS_IN, 0) ==
			       LDNS_STATUS_OK
		       ? question
		       : NULL;
}

/* A byte that no client's name has becomes '?', as in the library's reader of zone files. */
void name_from_rdf(char name[OWNER_SIZE], const ldns_rdf *rdf)
{
	const uint8_t *const wire = rdf == NULL ? NULL : ldns_rdf_data(rdf);
	const size_t size = rdf == NULL || ldns_rdf_get_type(rdf) != LDNS_RDF_TYPE_DNAME
				    ? 0
				    : ldns_rdf_size(rdf);
	char *end = name;

	for (size_t i = 0, next_label = 0; i + 1 < size && i < OWNER_SIZE; i++) {
		if (i != next_label) {
			*end++ = (char)(isgraph(wire[i]) && wire[i] != '.' && wire[i] != '\\'
						? tolower(wire[i])
						: '?');
			continue;
		}
		next_label += wire[i] + 1U;
		if (i > 0)
			*end++ = '.';
	}
	*end = '\0';
}
