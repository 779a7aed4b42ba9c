/* The little of TLS that the command needs, on a non-blocking socket. */
#ifndef TLS_TLS_H
#define TLS_TLS_H

#include "cli/command.h"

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
	TICKET_KEY_SIZE = 64
};

/* X25519 is first because nearly every client sends a share for it unasked. */
#define DEFAULT_PRIORITY                                                                           \
	"NORMAL:-GROUP-ALL:+GROUP-X25519:+GROUP-SECP256R1:+GROUP-SECP384R1:"                       \
	"+GROUP-SECP521R1:+GROUP-X448"

#define CUT_OFF_MESSAGE "the peer closed the connection without close_notify"

struct tls_settings {
	const dance_file *chain, *key;
	const char *chain_path, *key_path;
	const char *priority; /* GnuTLS's; NULL for the default */

	/* a server's */
	dance_verifier *verifier;
	bool unsignalled;
	uint8_t ticket_key[TICKET_KEY_SIZE];

	/* a client's; the strings last as long as the context */
	const char *name; /* NULL to send no extension */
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
};

struct tls {
	const struct tls_stack *stack;
	struct tls_context *context;
	int fd;
	char error[200]; /* why a call gave TLS_FAILED or TLS_CUT_OFF */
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
	struct tls *(*open)(struct tls_context *context, int fd, const struct tls_waker *waker);
	void (*close)(struct tls *tls);

	/* 0 when done, bytes moved, or one of the codes above. A read gives 0 at a clean end. */
	ssize_t (*handshake)(struct tls *tls);
	ssize_t (*read)(struct tls *tls, void *data, size_t size);
	ssize_t (*write)(struct tls *tls, const void *data, size_t size);
	ssize_t (*end_writing)(struct tls *tls);

	const dance_result *(*result)(struct tls *tls);
	bool (*resumed)(struct tls *tls);
	const char *(*version)(struct tls *tls);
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

#endif
