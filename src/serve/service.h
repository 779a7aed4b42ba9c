/* What a client gets once it is admitted: an echo or the back end, until its record goes. */
#ifndef SERVE_SERVICE_H
#define SERVE_SERVICE_H

#include "serve/connection.h"

void service_start(struct connection *connection);

#endif
