#include "tls/clientid.h"

#include "base/cursor.h"
#include "base/name.h"

void clientid_set(struct clientid *id, dance_bytes name)
{
	id->present = true;
	id->wire[0] = (uint8_t)name.size;
	if (name.size > 0)
		memcpy(id->wire + 1, name.data, name.size);
}

bool clientid_parse(struct clientid *id, dance_bytes extension)
{
	dance_bytes name = {0};

	/* The draft's "empty" can be read as no bytes or as a zero length; peers do both. */
	if (extension.size > 0 && (!cursor_vector(&extension, 1, &name) || extension.size > 0))
		return false;
	clientid_set(id, name);
	return true;
}

bool clientid_make(struct clientid *id, const char *typed)
{
	char name[DANCE_NAME_SIZE] = "";

	if (typed == NULL || (typed[0] != '\0' && dance_name_normalize(name, typed) != DANCE_OK))
		return false;
	clientid_set(id, bytes_of(name));
	return true;
}

enum alert clientid_check_request(dance_bytes extension)
{
	struct clientid id;

	if (!clientid_parse(&id, extension))
		return ALERT_DECODE_ERROR;
	return clientid_name(&id).size == 0 ? ALERT_NONE : ALERT_ILLEGAL_PARAMETER;
}
