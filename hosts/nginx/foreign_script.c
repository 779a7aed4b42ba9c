#include "foreign_script.h"

#include "pool.h"
#include "recheck.h"

static void end_recheck(void *recheck)
{
	recheck_end(recheck);
}

/* A new one each time, so that the pool ends it before it lets go of the verdict. */
bool foreign_script_enter(ngx_http_request_t *request, struct verdict *verdict)
{
	foreign_script_leave(request);
	if (verdict->name == NULL)
		return true;

	struct recheck *const recheck = pool_add(request->pool, end_recheck, sizeof(*recheck));

	if (recheck == NULL)
		return false;
	slot_set(request, SLOT_SCRIPT_RECHECK, recheck);
	recheck_start(recheck, verdict, request->connection, place_of(request)->grace);
	return true;
}

void foreign_script_leave(const ngx_http_request_t *request)
{
	struct recheck *const recheck = slot_get(request, SLOT_SCRIPT_RECHECK);

	if (recheck != NULL && request == request->main)
		recheck_stop(recheck);
}
