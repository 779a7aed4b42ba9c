/* The deny-list, lists of service labels and of usages, and warnings about the allow-list. */
#include "support/world.h"

#define OK DANCE_AUTHENTICATED

START_TEST(a_denial_outweighs_whatever_allows)
{
	dance_config *const config = CONFIG(.optional = false);

	dance_config_deny(config, "A.ee.example.com.");
	dance_config_deny(config, ".site.ee.example.com");
	world_verifier(config);
	ck_assert_int_eq(ask("a.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_int_eq(ask("b.site.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_uint_eq(dns_relay.queries, 0);
	ck_assert_int_eq(ask("site.ee.example.com", world.sensor), OK);
	ck_assert_int_eq(ask("b.a.ee.example.com", world.sensor), OK);
}
END_TEST

/* Under "*.ee." every name has the sensor's key. Elsewhere only the second label has a record. */
static void use_labels(const char *denied)
{
	dance_config *const config = CONFIG(.unsignalled = true);

	dance_config_add_service(config, "_none._client");
	dance_config_add_service(config, "a");
	if (denied != NULL)
		dance_config_deny(config, denied);
	world_verifier(config);
}

START_TEST(a_name_may_have_any_of_the_labels)
{
	const struct pki *const host = PKI(.names = {"keyed.example.com"}, .key = world.sensor);

	use_labels(NULL);
	ck_assert_int_eq(ask("a.x.ee.example.com", world.sensor), OK);
	ck_assert_int_eq(ask("_none._client.x.ee.example.com", world.sensor), OK);
	ck_assert_int_eq(ask("_none.x.ee.example.com", world.sensor), DANCE_WRONG_SERVICE);
	ck_assert_int_eq(ask("", host), OK);
	ck_assert_int_eq(ask(NULL, host), OK);
	use_labels("a.keyed.example.com");
	ck_assert_int_ne(ask("", host), OK);
}
END_TEST

START_TEST(a_host_that_is_denied_under_one_label_is_denied_under_all)
{
	use_labels("a.x.ee.example.com");
	ck_assert_int_eq(ask("_none._client.x.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_int_eq(ask("_none._client.y.ee.example.com", world.sensor), OK);
}
END_TEST

static const char *const label_orders[][2] = {{"a", "a.b"}, {"a.b", "a"}};

START_TEST(the_longest_label_that_fits_is_the_names)
{
	dance_config *const config = CONFIG(.optional = false);

	dance_config_add_service(config, label_orders[_i][0]);
	dance_config_add_service(config, label_orders[_i][1]);
	dance_config_deny(config, "a.x.ee.example.com");
	world_verifier(config);
	ck_assert_int_eq(ask("a.b.x.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
}
END_TEST

START_TEST(only_a_label_that_makes_an_allowed_name_is_tried)
{
	const struct pki *const host = PKI(.names = {"x.ee.example.com"}, .key = world.sensor);
	dance_config *const config = CONFIG(.allow = "b.x.ee.example.com");

	dance_config_allow(config, "a.none.example.com");
	dance_config_allow(config, "c.none.example.com");
	dance_config_add_service(config, "a");
	dance_config_add_service(config, "b");
	dance_config_add_service(config, "c");
	world_verifier(config);
	ck_assert_int_eq(ask("", host), OK);
	ck_assert_int_eq(ask("", PKI(.names = {"none.example.com"})), DANCE_DNS_ABSENT);
	ck_assert_uint_eq(dance_verifier_count(world.verifier, DANCE_COUNT_LOOKUPS), 3);
	/* A name that was sent is tried as it is, and under no other label. */
	use_labels(NULL);
	ck_assert_int_eq(ask("_none._client.keyed.example.com", world.sensor), DANCE_DNS_ABSENT);
}
END_TEST

START_TEST(a_file_denies_after_an_exclamation_mark)
{
	dance_config *const config = CONFIG(.allow = ".example.com");

	ck_assert_int_eq(
		dance_config_allow_file(
			config, scratch_text("list", "!a.ee.example.com\n! \tb.ee.example.com\n")),
		DANCE_OK);
	world_verifier(config);
	ck_assert_int_eq(ask("a.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_int_eq(ask("b.ee.example.com", world.sensor), DANCE_NOT_ALLOWED);
	ck_assert_int_eq(ask("c.ee.example.com", world.sensor), OK);
}
END_TEST

START_TEST(a_ticket_keeps_the_label_that_passed)
{
	const struct pki *const host = PKI(.names = {"keyed.example.com"}, .key = world.sensor);

	use_labels(NULL);

	struct pair *pair = PAIR(world.verifier, .chain = {host}, .name = "");

	ck_assert(pair_shake(pair));

	const gnutls_datum_t ticket = pair_ticket(pair);

	pair_close(pair);
	use_labels(NULL);
	pair = PAIR(world.verifier, .ticket = ticket);
	ck_assert(pair_shake(pair) && gnutls_session_is_resumed(pair->server.session));
	ck_assert_pstr_eq(dance_result_name(pair_result(pair)), "a.keyed.example.com");
	pair_close(pair);
	VERIFIER(.optional = false);
	pair = PAIR(world.verifier, .ticket = ticket);
	ck_assert(!pair_shake(pair));
	pair_close(pair);
}
END_TEST

START_TEST(usages_can_be_named)
{
	dance_config *config = CONFIG(.optional = false);

	ck_assert_int_eq(dance_config_set_usage_list(config, "dane-ta, 2"), DANCE_OK);
	world_verifier(config);
	ck_assert(ask(PUMP, world.pump) == OK &&
		  ask(SENSOR, world.sensor) == DANCE_NO_USABLE_RECORD);
	config = dance_config_new();
	ck_assert_int_eq(dance_config_set_usage_list(config, "3,4"), DANCE_E_INVALID);
	dance_config_free(config);
}
END_TEST

static const struct {
	const char *pattern, *warning;
} patterns[] = {
	{".example.com", NULL},
	{SENSOR, NULL},
	{".com", NULL},
	{".example.org", "no trust anchor covers"},
	{"example.com", "leading dot"},
	{"_device.site.example.com", "leading dot"},
	{"wild.example.com", "leading dot"},
};

START_TEST(a_likely_slip_gets_a_warning)
{
	dance_config *const config = dance_config_new();

	dance_config_add_trust_anchor(config, scratch_path("anchor"));
	dance_config_add_zone_file(config, scratch_path("example.com.zone.signed"));
	dance_config_allow(config, patterns[_i].pattern);
	ck_assert_int_eq(dance_verifier_new(&world.verifier, config), DANCE_OK);
	if (patterns[_i].warning != NULL)
		assert_contains(dance_config_warning(config, 0), patterns[_i].warning);
	ck_assert_ptr_null(dance_config_warning(config, patterns[_i].warning != NULL));
	dance_config_free(config);
}
END_TEST

START_TEST(a_denied_domain_without_its_dot_gets_a_warning)
{
	const char *const warning = patterns[_i].warning;
	const bool lacks_dot = warning != NULL && strcmp(warning, "leading dot") == 0;
	dance_config *const config = dance_config_new();

	dance_config_add_trust_anchor(config, scratch_path("anchor"));
	dance_config_add_zone_file(config, scratch_path("example.com.zone.signed"));
	dance_config_allow(config, ".example.com");
	dance_config_deny(config, patterns[_i].pattern);
	ck_assert_int_eq(dance_verifier_new(&world.verifier, config), DANCE_OK);
	if (lacks_dot)
		assert_contains(dance_config_warning(config, 0), "denies only that one name");
	ck_assert_ptr_null(dance_config_warning(config, lacks_dot));
	dance_config_free(config);
}
END_TEST

START_TEST(a_key_that_rfc_5011_holds_back_is_no_anchor)
{
	for (int state = 0; state <= 5; state++) {
		dance_config *const config = dance_config_new();
		const char *const line = text_kept("example.com. 60 IN DNSKEY 257 3 13 AAAA ;{id = "
						   "1 (ksk)} ;;state=%d [ X ]\n",
						   state);

		ck_assert_int_eq(
			dance_config_add_trust_anchor(config, scratch_text("tracked", line)),
			state == 2 || state == 3 ? DANCE_OK : DANCE_E_FILE);
		dance_config_free(config);
	}
}
END_TEST

SUITE(lists)
{
	tcase_add_unchecked_fixture(tests, world_create, NULL);
	tcase_add_checked_fixture(tests, world_enter, world_leave);
	ADD(a_denial_outweighs_whatever_allows);
	ADD(a_name_may_have_any_of_the_labels);
	ADD_IF_PATCHED(ADD(a_ticket_keeps_the_label_that_passed));
	ADD(a_host_that_is_denied_under_one_label_is_denied_under_all);
	ADD_EACH(the_longest_label_that_fits_is_the_names, label_orders);
	ADD(only_a_label_that_makes_an_allowed_name_is_tried);
	ADD(a_file_denies_after_an_exclamation_mark);
	ADD(usages_can_be_named);
	ADD_EACH(a_likely_slip_gets_a_warning, patterns);
	ADD_EACH(a_denied_domain_without_its_dot_gets_a_warning, patterns);
	ADD(a_key_that_rfc_5011_holds_back_is_no_anchor);
}
