#include "foreign_script.h"

#include "pool.h"
#include "recheck.h"

/* A request's or a subrequest's time in the script. */
struct run {
	const ngx_http_request_t *request;
	struct run *older;
	struct recheck recheck;
};

static void end_run(void *run)
{
	recheck_end(&((struct run *)run)->recheck);
}

bool foreign_script_enter(ngx_http_request_t *request, struct verdict *verdict)
{
	foreign_script_leave(request);
	if (verdict->name == NULL)
		return true;

	struct run *const run = pool_add(request->pool, end_run, sizeof(*run));

	if (run == NULL)
		return false;
	run->request = request;
	run->older = slot_get(request, SLOT_SCRIPT_RUNS);
	slot_set(request, SLOT_SCRIPT_RUNS, run);
	recheck_start(&run->recheck, verdict, request->connection, place_of(request)->grace);
	return true;
}

void foreign_script_leave(const ngx_http_request_t *request)
{
	struct run *newer = NULL, *run = slot_get(request, SLOT_SCRIPT_RUNS);

	for (; run != NULL && run->request != request; run = run->older)
		newer = run;
	if (run == NULL)
		return;
	recheck_stop(&run->recheck);
	if (newer != NULL)
		newer->older = run->older;
	else
		slot_set(request, SLOT_SCRIPT_RUNS, run->older);
}
