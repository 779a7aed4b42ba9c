/* Verifiers that share a resolver and a cache, and those that must not. */
#include "support/world.h"
#include "verify/verifier.h"

#define OK DANCE_AUTHENTICATED

static dance_verifier *other;

static void tear_down(void)
{
	dance_verifier_free(other);
}

static void make_other(dance_config *config)
{
	ck_assert_int_eq(dance_verifier_new_sharing(&other, config,
						    (dance_verifier *[]){NULL, world.verifier}, 2),
			 DANCE_OK);
	dance_config_free(config);
}

static dance_reason ask_other(const char *name)
{
	dance_result *result;

	dance_verify(&result, other, name, &world.sensor->der, 1);

	const dance_reason reason = dance_result_reason(result);

	dance_result_free(result);
	return reason;
}

START_TEST(one_lookup_serves_both_and_each_keeps_its_rules)
{
	dance_config *const config = CONFIG(.allow = ".ee.example.com");

	VERIFIER(.optional = false);
	dance_config_set_min_key_bits(config, 15360);
	make_other(config);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_int_eq(ask_other(SENSOR), DANCE_NOT_ALLOWED);
	for (int turn = 0; turn < 2; turn++) {
		ck_assert_int_eq(ask("a.ee.example.com", world.sensor), OK);
		ck_assert_int_eq(ask_other("a.ee.example.com"), DANCE_BAD_CERTIFICATE);
	}
	ck_assert_uint_eq(dns_relay.tlsa_queries, 2);
}
END_TEST

static void add_resolver(dance_config *config)
{
	dance_config_add_resolver(config, text_kept("127.0.0.1:%u", lab_port()));
}

static void add_primary(dance_config *config)
{
	dance_config_add_primary(config, "fleet.test", text_kept("127.0.0.1:%u", lab_port()));
}

static void add_anchor(dance_config *config)
{
	dance_config_add_trust_anchor(config, scratch_path("keyed.example.com.ds"));
}

static void change_timeout(dance_config *config)
{
	dance_config_set_dns_timeout(config, 29000);
}

static void change_cap(dance_config *config)
{
	dance_config_set_max_lookups(config, 64);
}

static void change_cache_size(dance_config *config)
{
	dance_config_set_cache_size(config, 1 << 20);
}

static void disable_dns(dance_config *config)
{
	dance_config_disable_dns(config);
}

static void (*const differences[])(dance_config *config) = {
	add_resolver, add_primary,       add_anchor, change_timeout,
	change_cap,   change_cache_size, disable_dns};

START_TEST(any_other_dns_setting_keeps_them_apart)
{
	dance_config *const config = CONFIG(.optional = false);

	VERIFIER(.optional = false);
	differences[_i](config);
	make_other(config);
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_uint_eq(dance_verifier_count(other, DANCE_COUNT_CACHE_NAMES), 0);
}
END_TEST

static void require_strong_keys(dance_config *config)
{
	dance_config_set_min_key_bits(config, 15360);
}

static void require_dane_ee(dance_config *config)
{
	dance_config_set_usage_list(config, "3");
}

static void accept_server_eku(dance_config *config)
{
	dance_config_set_server_eku(config, true);
}

static void add_ca(dance_config *config)
{
	dance_config_add_ca_file(config, scratch_write("ca.der", world.ca->der));
}

static void add_service(dance_config *config)
{
	dance_config_add_service(config, "_a");
}

static void change_draft(dance_config *config)
{
	dance_config_set_draft(config, 13);
}

static void (*const other_rules[])(dance_config *config) = {
	NULL,   require_strong_keys, require_dane_ee, accept_server_eku,
	add_ca, add_service,         change_draft};

START_TEST(a_passed_check_is_shared_only_by_rules_that_judge_chains_alike)
{
	dance_config *const config = CONFIG(.allow = PUMP, .optional = true);

	VERIFIER(.optional = false);
	if (other_rules[_i] != NULL)
		other_rules[_i](config);
	make_other(config);
	ck_assert_int_eq(other->policy->rules.matching.serial ==
				 world.verifier->policy->rules.matching.serial,
			 other_rules[_i] == NULL);
}
END_TEST

START_TEST(the_first_may_be_freed_before_the_second)
{
	const int descriptors = open_descriptors();

	VERIFIER(.optional = false);
	make_other(CONFIG(.optional = true));
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	world_leave();
	ck_assert_int_eq(ask_other(SENSOR), OK);
	ck_assert_int_eq(ask_other("a.ee.example.com"), OK);
	ck_assert_uint_eq(dns_relay.tlsa_queries, 2);
	dance_verifier_free(other);
	other = NULL;
	ck_assert_int_eq(open_descriptors(), descriptors);
}
END_TEST

static dance_error reload_with_anchor(void)
{
	dance_config *const config = CONFIG(.optional = false);

	add_anchor(config);

	const dance_error error = dance_verifier_reload(world.verifier, config);

	dance_config_free(config);
	return error;
}

START_TEST(a_reload_never_changes_whom_another_verifier_trusts)
{
	VERIFIER(.optional = false);
	make_other(CONFIG(.optional = false));
	ck_assert_int_eq(reload_with_anchor(), DANCE_E_INVALID);
	dance_verifier_free(other);
	ck_assert_int_eq(reload_with_anchor(), DANCE_OK);
	ck_assert_int_eq(reload_with_anchor(), DANCE_OK);
	make_other(CONFIG(.optional = false));
	ck_assert_int_eq(ask(SENSOR, world.sensor), OK);
	ck_assert_uint_eq(dance_verifier_count(other, DANCE_COUNT_CACHE_NAMES), 0);
}
END_TEST

START_TEST(a_missing_list_is_an_error)
{
	dance_config *const config = CONFIG(.optional = false);

	ck_assert_int_eq(dance_verifier_new_sharing(&other, config, NULL, 1), DANCE_E_INVALID);
	dance_config_free(config);
}
END_TEST

SUITE(sharing)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	tcase_add_checked_fixture(tests, NULL, tear_down);
	ADD(one_lookup_serves_both_and_each_keeps_its_rules);
	ADD_EACH(any_other_dns_setting_keeps_them_apart, differences);
	ADD_EACH(a_passed_check_is_shared_only_by_rules_that_judge_chains_alike, other_rules);
	ADD(the_first_may_be_freed_before_the_second);
	ADD(a_reload_never_changes_whom_another_verifier_trusts);
	ADD(a_missing_list_is_an_error);
}
