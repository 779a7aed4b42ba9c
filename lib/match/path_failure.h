/* Finds which certificate made GnuTLS refuse a path. It only words a refusal, and admits nobody. */
#ifndef MATCH_PATH_FAILURE_H
#define MATCH_PATH_FAILURE_H

#include "match/path.h"

bool path_failure_is_signature(unsigned status);
/* `status` is GnuTLS's. Returns false, so that a caller can return its value. */
bool path_failure_explain(const struct path *path, unsigned status, struct finding *finding);

#endif
