/*
 * Things are freed, forked and starved at the worst moment. Leaks are for the sanitizers to find.
 */
#include "support/world.h"

#include <dance/input.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define OK DANCE_AUTHENTICATED

static dance_loop *loop;
static int calls;

static void tear_down(void)
{
	dance_loop_free(loop);
}

static void count_call(void *unused)
{
	(void)unused;
	calls++;
}

static struct pair *waiting_on(const char *name)
{
	struct pair *const pair =
		PAIR(world.verifier, .chain = {PKI(.key = world.sensor, .names = {name})});

	if (loop == NULL)
		ck_assert_int_eq(dance_loop_new(&loop), DANCE_OK);
	dance_gnutls_server_set_loop(pair->server.session, loop, count_call, NULL);
	ck_assert(!pair_shake(pair));
	assert_reason(pair_result(pair), DANCE_PENDING);
	return pair;
}

START_TEST(a_session_may_be_freed_during_its_lookup)
{
	VERIFIER(.unsignalled = true);
	pair_close(waiting_on("a.slow.example.com"));

	struct pair *const answered = waiting_on("a.slow.example.com");

	ck_assert_int_eq(ask("a.slow.example.com", world.sensor), OK);
	pair_close(answered);
	dance_loop_process(loop);
	ck_assert_int_eq(calls, 0);
}
END_TEST

START_TEST(the_verifier_may_be_freed_with_lookups_pending)
{
	const int descriptors = open_descriptors();

	VERIFIER(.unsignalled = true, .max_lookups = 16);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);

	struct pair *pairs[11] = {PAIR(world.verifier, .chain = {world.sensor})};

	for (size_t i = 1; i < COUNT(pairs); i++)
		pairs[i] = waiting_on(text_kept("n%zu.dead.example.com", i));
	world_leave();
	while (calls < 10)
		loop_turn(loop);
	dance_loop_free(loop);
	loop = NULL;
	for (size_t i = 0; i < COUNT(pairs); i++) {
		ck_assert(!pair_shake(pairs[i]));
		assert_reason(pair_result(pairs[i]), DANCE_INTERNAL_ERROR);
		pair_close(pairs[i]);
	}
	ck_assert_int_eq(open_descriptors(), descriptors);
}
END_TEST

static bool passes_in_a_child(bool (*check)(void))
{
	const pid_t child = fork();
	int status;

	if (child == 0) {
		const bool passed = check();

		world_leave();
		_exit(!passed);
	}
	return waitpid(child, &status, 0) == child && status == 0;
}

static bool looks_up(void)
{
	return ask("child.ee.example.com", world.sensor) == OK &&
	       ask("child.ee.example.com", world.impostor) == DANCE_NO_MATCH;
}

static struct pair *inherited;

static bool fails_the_inherited_lookup(void)
{
	loop_turn(loop);
	return calls == 1 && dance_result_reason(pair_result(inherited)) == DANCE_INTERNAL_ERROR &&
	       ask("parent.ee.example.com", world.sensor) == OK;
}

START_TEST(the_host_may_fork_before_during_and_after_use)
{
	dns_relay.slow_ms = 1000;
	VERIFIER(.unsignalled = true);
	ck_assert(passes_in_a_child(looks_up));
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert(passes_in_a_child(looks_up));
	dns_relay.mode = HANG;
	inherited = waiting_on("parent.ee.example.com");
	usleep(50000);

	const pid_t child = fork();
	int status;

	if (child == 0)
		_exit(!fails_the_inherited_lookup());
	dns_relay.mode = PASS;
	ck_assert(waitpid(child, &status, 0) == child && status == 0);
	inherited->loop = loop;
	ck_assert(pair_shake(inherited));
	pair_close(inherited);
}
END_TEST

START_TEST(its_descriptors_close_on_exec_and_the_signal_mask_is_kept)
{
	bool open_before[256];
	sigset_t signals;

	for (int fd = 0; fd < 256; fd++)
		open_before[fd] = fcntl(fd, F_GETFD) >= 0;
	VERIFIER(.unsignalled = true);

	struct pair *const pair = waiting_on("a.dead.example.com");

	while (dns_relay.dead_queries == 0)
		usleep(1000);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	for (int fd = 0; fd < 256; fd++)
		ck_assert(open_before[fd] || fcntl(fd, F_GETFD) != 0);
	ck_assert(pthread_sigmask(SIG_SETMASK, NULL, &signals) == 0 &&
		  !sigismember(&signals, SIGTERM));
	pair_close(pair);
}
END_TEST

START_TEST(descriptors_may_run_out)
{
	dance_config *const config = CONFIG(.optional = false);
	struct rlimit plenty;
	dance_verifier *another;

	world.port = lab_port();
	VERIFIER(.timeout_ms = 1000);
	getrlimit(RLIMIT_NOFILE, &plenty);
	for (int started = 0; started <= 1; started++) {
		const char *const name = text_kept("n%d.ee.example.com", started);

		setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, plenty.rlim_max});

		const dance_reason reason = ask(name, world.sensor);
		const dance_error errors[] = {dance_loop_new(&loop),
					      dance_verifier_new(&another, config)};

		setrlimit(RLIMIT_NOFILE, &plenty);
		ck_assert_int_eq(reason, started ? DANCE_DNS_FAILED : DANCE_INTERNAL_ERROR);
		ck_assert(errors[0] == DANCE_E_SYSTEM && errors[1] == DANCE_OK);
		dance_verifier_free(another);
		ck_assert(recovers_within(name, 20));
	}
	dance_config_free(config);
}
END_TEST

static const char *name_from(struct pair *pair, dance_verifier *verifier, gnutls_datum_t *ticket)
{
	const bool attached =
		dance_gnutls_server_attach(pair->server.session, verifier) == DANCE_OK;

	if (attached && loop != NULL &&
	    dance_gnutls_server_set_loop(pair->server.session, loop, count_call, NULL) == DANCE_OK)
		pair->loop = loop;

	const bool admitted = attached && pair_shake(pair);
	const char *const name =
		admitted ? text_kept("%s", dance_result_name(pair_result(pair))) : NULL;

	if (admitted && ticket != NULL && dance_gnutls_is_patched())
		*ticket = pair_ticket(pair);
	pair_close(pair);
	return name;
}

/* Check's own assertions allocate, so they can't be used here. */
static void use_everything(const char *ca_file, const char *tlsa_file)
{
	dance_config *const config = CONFIG(.unsignalled = true, .allow = ".example.com");
	const dance_bytes bare_key = rdata_for(world.ca, 2, 1, 0);
	gnutls_datum_t ticket = {0};
	dance_verifier *verifier;
	dance_result *result;
	dance_file *file;

	dance_config_add_ca_file(config, ca_file);
	dance_verifier_new(&verifier, config);
	dance_verifier_reconfigure(verifier, config);
	dance_config_free(config);
	dance_loop_new(&loop);
	MUST(name_from(PAIR(NULL, .chain = {world.impostor}), verifier, NULL) == NULL);
	for (int visit = 0; visit < 2; visit++) {
		const char *const name =
			name_from(PAIR(NULL, .chain = {world.pump, world.ca}, .ticket = ticket),
				  verifier, &ticket);

		MUST(name != NULL ? strcmp(name, PUMP) == 0 : allocation_has_failed());
	}
	dance_verify_records(&result, verifier, PUMP, &world.pump->der, 1, &bare_key, 1, 0);
	MUST(dance_result_name(result) != NULL || allocation_has_failed());
	dance_result_free(result);
	MUST(dance_file_read_tlsa(&file, tlsa_file, SENSOR) != DANCE_OK ||
	     dance_file_count(file) == 1);
	dance_file_free(file);
	dance_loop_free(loop);
	loop = NULL;
	dance_verifier_free(verifier);
}

START_TEST(each_allocation_may_fail)
{
	const char *const ca_file = scratch_text("ca.pem", pem_of(world.ca)),
			  *const tlsa_file = scratch_text("tlsa", "3 1 1 ab");
	long nth = 0;

	world.port = lab_port();
	do {
		fail_allocation(++nth);
		use_everything(ca_file, tlsa_file);
		fail_allocation(0);
	} while (allocation_has_failed());
	ck_assert_int_gt(nth, 60);
}
END_TEST

SUITE(lifetime)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, NULL, tear_down);
	ADD(a_session_may_be_freed_during_its_lookup);
	ADD(the_verifier_may_be_freed_with_lookups_pending);
	ADD(the_host_may_fork_before_during_and_after_use);
	ADD(its_descriptors_close_on_exec_and_the_signal_mask_is_kept);
	ADD(descriptors_may_run_out);
	ADD(each_allocation_may_fail);
}
