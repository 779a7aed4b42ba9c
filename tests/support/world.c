#include "support/world.h"

#include <unistd.h>

struct world world;

void world_publish(bool with_sensor)
{
	static const char *const owners[] = {"*.ee.example.com",       "a.keyed.example.com",
					     "a.unsigned.example.com", "a.bogus.example.com",
					     "a.stale.example.com",    "a.fleet.test",
					     "a.slow.example.com",     "big.example.com",
					     "*.wild.example.com",     "a.new.example.com"};
	const dance_bytes record = rdata_for(world.sensor, 3, 1, 1);
	const dance_bytes other = rdata_for(world.impostor, 3, 1, 1);

	lab_clear();
	if (with_sensor)
		lab_publish(SENSOR, 300, record);
	for (size_t i = 0; i < COUNT(owners); i++)
		lab_publish(owners[i], 300, record);
	for (int i = 0; i < 100; i++)
		lab_add("big.example.com. 300 IN TLSA 3 1 1 %064d", i);
	lab_publish("fleeting.example.com", 0, record);
	lab_publish("*.fleet.example.com", 86400, rdata_for(world.ca, 2, 0, 1));
	lab_add("host.example.com. 300 IN A 127.0.0.1");
	lab_add("alias.example.com. 100 IN CNAME a.keyed.example.com.");
	lab_add("to-unsigned.example.com. 300 IN CNAME a.unsigned.example.com.");
	lab_add("to-bogus.example.com. 300 IN CNAME a.bogus.example.com.");
	lab_add("alias.unsigned.example.com. 300 IN CNAME a.keyed.example.com.");
	lab_publish("partner.example.com", 300, other);
	lab_publish("revoked.wild.example.com", 300, other);
	lab_publish("*.other.wild.example.com", 300, other);
	lab_add("*.inner.wild.example.com. 300 IN CNAME partner.example.com.");
	lab_add("empty.wild.example.com. 300 IN TXT none");
	lab_add("old.example.com. 300 IN DNAME new.example.com.");
	lab_do("start");
	if (with_sensor)
		unlink(scratch_path("withdrawn"));
	else
		scratch_text("withdrawn", "");
}

void world_create(void)
{
	if (world.sensor != NULL)
		return;
	world.sensor = PKI(.names = {SENSOR});
	world.impostor = PKI(.names = {SENSOR});
	world.ca = PKI(.ca = true);
	world.pump = PKI(.names = {PUMP}, .issuer = world.ca, .from_day = -1, .until_day = 2);
	world_publish(true);
}

void world_enter(void)
{
	if (access(scratch_path("withdrawn"), F_OK) == 0 || access(scratch_path("pid"), F_OK) != 0)
		world_publish(true);
	world.port = dns_relay_start(lab_port());
}

void world_leave(void)
{
	dance_verifier_free(world.verifier);
	world.verifier = NULL;
}

dance_config *world_config(const struct rules_order *order)
{
	dance_config *const config = lab_config(world.port);

	if (order->allow != NULL)
		dance_config_allow(config, order->allow);
	else
		dance_config_allow_any(config);
	dance_config_set_optional(config, order->optional);
	dance_config_set_unsignalled(config, order->unsignalled);
	dance_config_set_draft(config, order->draft != 0 ? order->draft : 10);
	dance_config_set_dns_timeout(config, order->timeout_ms != 0 ? order->timeout_ms : 30000);
	if (order->max_lookups != 0)
		dance_config_set_max_lookups(config, order->max_lookups);
	return config;
}

dance_verifier *world_verifier(dance_config *config)
{
	world_leave();
	return world.verifier = verifier_from(config);
}

dance_reason ask(const char *name, const struct pki *pki)
{
	dance_result *result;

	dance_verify(&result, world.verifier, name, (dance_bytes[]){pki->der, world.ca->der}, 2);

	const dance_reason reason = dance_result_reason(result);

	dance_result_free(result);
	return reason;
}

bool recovers_within(const char *name, int seconds)
{
	for (const time_t end = time(NULL) + seconds; time(NULL) <= end; usleep(100000))
		if (ask(name, world.sensor) == DANCE_AUTHENTICATED)
			return true;
	return false;
}
