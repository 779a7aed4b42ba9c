/* Keeps the certificate screen in place under HTTP/3. */
#ifndef NGINX_QUIC_H
#define NGINX_QUIC_H

#include "settings.h"

/* False if it can't, because another module has the callback that it needs. */
bool quic_keep_screen(SSL_CTX *context);

#endif
