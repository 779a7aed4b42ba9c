/* Key-share prediction (draft-ietf-tls-key-share-prediction section 3.3). It takes no hook. */
#include <dance/svcb.h>
#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

/* From patches/gnutls. It refuses a group that the session doesn't offer; 0 is the default. */
static int (*set_key_share)(gnutls_session_t session, unsigned group);

static void find_setter(void)
{
	void *const setter = dlsym(RTLD_DEFAULT, "gnutls_session_set_key_share");

	memcpy(&set_key_share, &setter, sizeof(setter));
}

bool dance_gnutls_can_predict(void)
{
	static pthread_once_t searched = PTHREAD_ONCE_INIT;

	pthread_once(&searched, find_setter);
	return set_key_share != NULL;
}

/* GnuTLS offers no unknown or GREASE value, so those are skipped with the rest. */
static uint16_t set_first_common(gnutls_session_t session, const dance_svcb_record *record)
{
	for (size_t i = 0; record != NULL && record->usable && i < record->group_count; i++)
		if (record->groups[i] != 0 && set_key_share(session, record->groups[i]) == 0)
			return record->groups[i];
	return 0;
}

static bool is_among(uint16_t group, const uint16_t *groups, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (groups[i] == group)
			return true;
	return false;
}

/* Section 4. A later group of the record is no substitute: the server would not pick it. */
uint16_t dance_gnutls_client_predict(gnutls_session_t session, const dance_svcb_record *record,
				     const uint16_t *only, size_t only_count)
{
	if (session == NULL || !dance_gnutls_can_predict())
		return 0;

	const uint16_t group = set_first_common(session, record);

	if (group != 0 && (only == NULL || is_among(group, only, only_count)))
		return group;
	set_key_share(session, 0);
	return 0;
}
