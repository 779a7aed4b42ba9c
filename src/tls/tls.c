#include "tls/tls.h"

#include "cli/log.h"
#include "cli/settings.h"

#include <dance/gnutls.h>
#include <string.h>

const struct flag tls_flags[] = {
	{"stack", "gnutls|openssl", "(default: GnuTLS if it is patched, and otherwise OpenSSL)"},
	{"priority", "STRING", "a GnuTLS priority string (default: NORMAL, X25519 first)"},
	{0},
};

const struct tls_stack *tls_stack_named(const struct args *args)
{
	const char *const name = args_value(args, "stack");

	if (name == NULL && !dance_gnutls_is_patched()) {
		notice("the GnuTLS that is loaded is not patched, so OpenSSL is used, which has no "
		       "raw keys");
		return &openssl_stack;
	}
	if (name == NULL || strcmp(name, gnutls_stack.name) == 0)
		return &gnutls_stack;
	if (strcmp(name, openssl_stack.name) == 0)
		return &openssl_stack;
	complain("--stack is gnutls or openssl, not '%s'", name);
	return NULL;
}

struct tls_context *tls_context_new(const struct tls_stack *stack, struct tls_settings *settings,
				    const struct args *args)
{
	struct tls_context *context = NULL;
	dance_file *chain = NULL, *key = NULL;

	settings->chain_path = args_value(args, args_has(args, "cert") ? "cert" : "key");
	settings->key_path = args_value(args, args_has(args, "key") ? "key" : "cert");
	if ((settings->raw_key || args_require(args, "cert")) &&
	    (settings->key_path != NULL || args_require(args, "key")) &&
	    (chain = settings_file(settings->chain_path,
				   settings->raw_key ? DANCE_FILE_CHAIN
						     : DANCE_FILE_CERTIFICATES)) != NULL &&
	    (key = settings_file(settings->key_path, DANCE_FILE_PRIVATE_KEY)) != NULL) {
		settings->chain = chain;
		settings->key = key;
		context = stack->new_context(settings);
	}
	if (context != NULL) {
		context->stack = stack;
		atomic_init(&context->references, 1);
	}
	settings->chain = settings->key = NULL;
	dance_file_free(chain);
	dance_file_free(key);
	return context;
}

struct tls_context *tls_context_hold(struct tls_context *context)
{
	context->references++;
	return context;
}

void tls_context_release(struct tls_context *context)
{
	if (context != NULL && --context->references == 0)
		context->stack->free_context(context);
}

struct tls *tls_open(struct tls_context *context, int fd, const struct tls_waker *waker)
{
	struct tls *const tls = context->stack->open(context, fd, waker);

	if (tls != NULL)
		*tls = (struct tls){context->stack, tls_context_hold(context), fd, ""};
	return tls;
}

void tls_close(struct tls *tls)
{
	if (tls == NULL)
		return;

	struct tls_context *const context = tls->context;

	tls->stack->close(tls);
	tls_context_release(context);
}
