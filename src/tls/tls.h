/* The little of TLS that the command needs, on a non-blocking socket. */
#ifndef TLS_TLS_H
#define TLS_TLS_H

#include "cli/command.h"
#include "tls/wire.h"

#include <dance/input.h>
#include <stdatomic.h>
#include <sys/types.h>

enum {
	TLS_WANT_READ = -1,
	TLS_WANT_WRITE = -2,
	TLS_WANT_LOOKUP = -3,
	TLS_FAILED = -4,
	TLS_CUT_OFF = -5
};
enum {
	TICKET_KEY_SIZE = 64,
	MOST_PROTOCOLS = 8, /* these two are GnuTLS's limits on ALPN */
	PROTOCOL_SIZE = 32
};

/* X25519 is first because nearly every client sends a share for it unasked. */
#define DEFAULT_PRIORITY                                                                           \
	"NORMAL:-GROUP-ALL:+GROUP-X25519:+GROUP-SECP256R1:+GROUP-SECP384R1:"                       \
	"+GROUP-SECP521R1:+GROUP-X448"

#define CUT_OFF_MESSAGE "the peer closed the connection without close_notify"

struct tls_settings {
	const dance_file *chain, *key; /* the key is NULL if it is on a token */
	const char *chain_path, *key_path;
	const char *priority; /* GnuTLS's; NULL for the default */

	char protocols[MOST_PROTOCOLS][PROTOCOL_SIZE]; /* for ALPN, the preferred first */
	size_t protocol_count;

	/* a server's */
	dance_verifier *verifier;
	bool unsignalled;
	uint8_t ticket_key[TICKET_KEY_SIZE];

	/* a client's; the strings last as long as the context */
	bool sends_name, name_from_certificate;
	char name[DANCE_NAME_SIZE];
	const char *server_name;
	bool raw_key, insecure, send_sni;
	const dance_file *cas; /* NULL for the system's */
	/* Called with each new GnuTLS session, unless NULL. */
	void (*prepare_session)(void *context, void *session);
	void *prepare_context;
};

/* Each stack's own structures begin with these two. */
struct tls_context {
	const struct tls_stack *stack;
	atomic_uint references;
	time_t expires; /* its first certificate does; 0 for a raw key */
};

struct tls {
	const struct tls_stack *stack;
	struct tls_context *context;
	struct wire wire;
	bool shaken;       /* the library has finished the handshake */
	bool peer_left;    /* it has closed both ways, so nothing more can be written */
	ssize_t last_read; /* what ended the reading, which is then given again; 1 until then */
	char error[200];   /* why a call gave TLS_FAILED or TLS_CUT_OFF */
};

struct tls_waker {
	dance_loop *loop;
	dance_ready_fn *ready;
	void *context;
};

struct tls_stack {
	const char *name;
	/* Complains if it fails. */
	struct tls_context *(*new_context)(const struct tls_settings *settings);
	void (*free_context)(struct tls_context *context);
	struct tls *(*open)(struct tls_context *context, const struct tls_waker *waker);
	void (*close)(struct tls *tls);

	/* As tls_handshake and the rest, but what they write stays in the wire. */
	ssize_t (*handshake)(struct tls *tls);
	ssize_t (*read)(struct tls *tls, void *data, size_t size);
	ssize_t (*write)(struct tls *tls, const void *data, size_t size);
	ssize_t (*end_writing)(struct tls *tls);

	const dance_result *(*result)(struct tls *tls);
	bool (*resumed)(struct tls *tls);
	const char *(*version)(struct tls *tls);
	dance_bytes (*protocol)(struct tls *tls); /* that ALPN chose; or empty */
};

extern const struct tls_stack gnutls_stack, openssl_stack;
extern const struct flag tls_flags[];

/* The one that --stack names, or else one that can carry the extension. Complains if it fails. */
const struct tls_stack *tls_stack_named(const struct args *args);

/* Reads the files that --cert and --key name into `settings`, and makes the context. */
struct tls_context *tls_context_new(const struct tls_stack *stack, struct tls_settings *settings,
				    const struct args *args);
struct tls_context *tls_context_hold(struct tls_context *context);
void tls_context_release(struct tls_context *context);

/* The socket stays the caller's. A client has no waker. */
struct tls *tls_open(struct tls_context *context, int fd, const struct tls_waker *waker);
void tls_close(struct tls *tls);

/* These give 0 when done, or one of the codes above. */
ssize_t tls_handshake(struct tls *tls);
ssize_t tls_flush(struct tls *tls);
/* These two take everything at once. tls_flush sends it. */
ssize_t tls_write(struct tls *tls, dance_bytes data);
ssize_t tls_end_writing(struct tls *tls);
/*
 * Appends what has arrived, up to a burst. It gives 0 at a clean end, and 1 if there may be more.
 */
ssize_t tls_read(struct tls *tls, struct queue *queue);
/* NULL if ALPN chose none. */
const char *tls_protocol(struct tls *tls, char text[PROTOCOL_SIZE]);

#endif
