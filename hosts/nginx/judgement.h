/* What a verdict means for one request, or for a session in one server. */
#ifndef NGINX_JUDGEMENT_H
#define NGINX_JUDGEMENT_H

#include "recheck.h"
#include "settings.h"

enum access {
	ACCESS_WAITING,
	ACCESS_GRANTED,
	ACCESS_FORBIDDEN,
	ACCESS_UNAVAILABLE
};

enum variable {
	VARIABLE_NAME,
	VARIABLE_REASON,
	VARIABLE_COUNT
};

/* It begins zeroed. */
struct judgement {
	struct inquiry inquiry;
	struct recheck recheck;
	bool logged_guest, logged_refusal;
};

extern ngx_str_t judgement_variable_names[VARIABLE_COUNT];

enum access judgement_access(const struct judgement *judgement, ngx_uint_t mode);
/* Each logs once, and the first only a client with no name. */
void judgement_note_guest(struct judgement *judgement, const ngx_connection_t *connection);
void judgement_refuse(struct judgement *judgement, const ngx_connection_t *connection);
/* If the place says so, `connection` is closed once its client no longer passes. */
void judgement_recheck(struct judgement *judgement, const struct place *place,
		       ngx_connection_t *connection);
/* `judgement` may be NULL. */
ngx_int_t judgement_variable(const struct judgement *judgement, ngx_variable_value_t *value,
			     uintptr_t variable);
void judgement_end(struct judgement *judgement);

#endif
