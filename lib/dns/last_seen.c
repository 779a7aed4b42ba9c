#include "dns/last_seen.h"

#include "base/bounds.h"

#include <sys/mman.h>

enum {
	SLOTS = 1 << 16
};

struct last_seen {
	_Atomic int64_t slots[SLOTS]; /* on the steady clock; 0 for never */
};

struct last_seen *last_seen_new(void)
{
	void *const mapped = mmap(NULL, sizeof(struct last_seen), PROT_READ | PROT_WRITE,
				  MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	return mapped == MAP_FAILED ? NULL : mapped;
}

void last_seen_free(struct last_seen *last_seen)
{
	if (last_seen != NULL)
		munmap(last_seen, sizeof(*last_seen));
}

static size_t slot_of(const struct name_hash *hash)
{
	return hash->words[1] % SLOTS;
}

/* After a denial, another server's resolver can go on giving out the old record for its TTL. */
void last_seen_note(struct last_seen *last_seen, const struct answer *answer)
{
	const int64_t when = answer->asked +
			     (answer->reason == DANCE_AUTHENTICATED ? 0 : MAX_TTL * INT64_C(1000));
	_Atomic int64_t *const slot = &last_seen->slots[slot_of(&answer->entry.hash)];

	for (int64_t known = *slot;
	     known < when && !atomic_compare_exchange_weak(slot, &known, when);)
		continue;
}

bool last_seen_is_after(const struct last_seen *last_seen, const struct name_hash *hash,
			int64_t asked)
{
	const int64_t when = last_seen->slots[slot_of(hash)];

	return when != 0 && when > asked;
}
