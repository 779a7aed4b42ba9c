#include "judgement.h"

ngx_str_t judgement_variable_names[] = {
	[VARIABLE_NAME] = ngx_string("dance_name"), [VARIABLE_REASON] = ngx_string("dance_reason")};

enum access judgement_access(const struct judgement *judgement, ngx_uint_t mode)
{
	const struct verdict *const verdict = judgement->inquiry.verdict;

	if (mode == MODE_OFF)
		return ACCESS_GRANTED;
	if (verdict == NULL)
		return ACCESS_WAITING;
	if (verdict->name != NULL || (mode == MODE_OPTIONAL && verdict->may_be_guest))
		return ACCESS_GRANTED;
	return verdict->is_temporary ? ACCESS_UNAVAILABLE : ACCESS_FORBIDDEN;
}

static void log_verdict(ngx_uint_t level, const ngx_connection_t *connection, const char *outcome,
			const struct verdict *verdict)
{
	ngx_log_error(level, connection->log, 0, "dance: %s reason=%s claim=\"%s\": %s", outcome,
		      dance_reason_name(verdict->reason),
		      verdict->claim != NULL ? verdict->claim : "", verdict->message);
}

void judgement_note_guest(struct judgement *judgement, const ngx_connection_t *connection)
{
	if (judgement->inquiry.verdict->name == NULL && !judgement->logged_guest)
		log_verdict(NGX_LOG_INFO, connection, "unauthenticated",
			    judgement->inquiry.verdict);
	judgement->logged_guest = true;
}

void judgement_refuse(struct judgement *judgement, const ngx_connection_t *connection)
{
	if (!judgement->logged_refusal)
		log_verdict(NGX_LOG_ERR, connection, "refused", judgement->inquiry.verdict);
	judgement->logged_refusal = true;
}

void judgement_recheck(struct judgement *judgement, const struct place *place,
		       ngx_connection_t *connection)
{
	if (place->recheck && judgement->inquiry.verdict->name != NULL)
		recheck_start(&judgement->recheck, judgement->inquiry.verdict, connection,
			      place->grace);
}

ngx_int_t judgement_variable(const struct judgement *judgement, ngx_variable_value_t *value,
			     uintptr_t variable)
{
	const struct verdict *const verdict = judgement == NULL ? NULL : judgement->inquiry.verdict;
	const char *const text = verdict == NULL             ? NULL
				 : variable == VARIABLE_NAME ? verdict->name
							     : dance_reason_name(verdict->reason);

	if (text == NULL)
		*value = (ngx_variable_value_t){.not_found = 1};
	else
		*value = (ngx_variable_value_t){
			.len = strlen(text) & 0xfffffff, .valid = 1, .data = (u_char *)text};
	return NGX_OK;
}

void judgement_end(struct judgement *judgement)
{
	recheck_end(&judgement->recheck);
	inquiry_end(&judgement->inquiry);
}
