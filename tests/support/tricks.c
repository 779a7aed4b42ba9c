#include "support/tricks.h"

#include "match/agreement.h"

#include <fcntl.h>
#include <stdatomic.h>
#include <stddef.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static _Atomic int64_t wall_offset, steady_offset;
static atomic_long allocations_left;
static atomic_bool has_failed;
static bool structure_stands = true, agreement_stands = true;

void time_passes(int64_t seconds)
{
	wall_offset += seconds;
	steady_offset += seconds;
}

void wall_clock_steps(int64_t seconds)
{
	wall_offset += seconds;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): these replace libc's. */
int clock_gettime(clockid_t clock, struct timespec *now)
{
	const int status = (int)syscall(SYS_clock_gettime, clock, now);

	if (clock == CLOCK_REALTIME || clock == CLOCK_BOOTTIME)
		now->tv_sec += clock == CLOCK_REALTIME ? wall_offset : steady_offset;
	return status;
}

int gettimeofday(struct timeval *restrict now, void *restrict zone)
{
	struct timespec precise;

	(void)zone;
	clock_gettime(CLOCK_REALTIME, &precise);
	*now = (struct timeval){precise.tv_sec, precise.tv_nsec / 1000};
	return 0;
}

time_t time(time_t *copy)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);
	if (copy != NULL)
		*copy = now.tv_sec;
	return now.tv_sec;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

void fail_allocation(long nth)
{
	allocations_left = nth;
	if (nth > 0)
		has_failed = false;
}

bool allocation_has_failed(void)
{
	return has_failed;
}

static bool must_fail(void)
{
	if (allocations_left <= 0 || --allocations_left != 0)
		return false;
	has_failed = true;
	return true;
}

void walls_stand(bool structure, bool agreement)
{
	structure_stands = structure;
	agreement_stands = agreement;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the names that the linker's --wrap uses. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
const char *__real_structure_check(const struct cert *cert, enum cert_use use);
const char *__real_agreement_check(const struct cert *cert, gnutls_x509_crt_t imported,
				   enum cert_use use);
const char *__wrap_structure_check(const struct cert *cert, enum cert_use use);
const char *__wrap_agreement_check(const struct cert *cert, gnutls_x509_crt_t imported,
				   enum cert_use use);

const char *__wrap_structure_check(const struct cert *cert, enum cert_use use)
{
	return structure_stands ? __real_structure_check(cert, use) : NULL;
}

const char *__wrap_agreement_check(const struct cert *cert, gnutls_x509_crt_t imported,
				   enum cert_use use)
{
	return agreement_stands ? __real_agreement_check(cert, imported, use) : NULL;
}

void *__wrap_malloc(size_t size)
{
	return must_fail() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
	return must_fail() ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

int open_descriptors(void)
{
	int count = 0;

	for (int fd = 0; fd < 1024; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}
