/* dance verify: judges a certificate with no connection. */
#include "cli/keys.h"
#include "cli/log.h"
#include "cli/secret.h"
#include "cli/settings.h"

#include <stdlib.h>

static void print_text(const dance_result *result)
{
	const dance_record *record;

	if (dance_result_name(result) != NULL)
		printf("authenticated %s: ", dance_result_name(result));
	else
		printf("refused %s: ", dance_reason_name(dance_result_reason(result)));
	puts(dance_result_message(result));
	for (size_t i = 0; (record = dance_result_record(result, i)) != NULL; i++) {
		const size_t shown = record->data.size < 16 ? record->data.size : 16;

		printf("  TLSA %u %u %u ", record->usage, record->selector, record->matching);
		print_hex(stdout, record->data.data, shown);
		printf("%s  %s: %s\n", shown < record->data.size ? "..." : "",
		       dance_outcome_name(record->outcome), record->note);
	}
}

static void print_member(const char *key, const char *value)
{
	printf(", \"%s\": ", key);
	print_quoted(stdout, value);
}

static void print_json(const dance_result *result)
{
	const bool authenticated = dance_result_name(result) != NULL;
	const dance_record *record;

	printf("{\"authenticated\": %s", authenticated ? "true" : "false");
	print_member("name", dance_result_name(result));
	print_member("claim", dance_result_untrusted_claim(result));
	print_member("reason", dance_reason_name(dance_result_reason(result)));
	print_member("message", dance_result_message(result));
	printf(", \"temporary\": %s", dance_result_is_temporary(result) ? "true" : "false");
	if (authenticated)
		printf(", \"expires\": %lld", (long long)dance_result_expires(result));
	else
		print_member("expires", NULL);
	printf(", \"records\": [");
	for (size_t i = 0; (record = dance_result_record(result, i)) != NULL; i++) {
		printf("%s{\"usage\": %u, \"selector\": %u, \"matching\": %u, \"data\": \"",
		       i > 0 ? ", " : "", record->usage, record->selector, record->matching);
		print_hex(stdout, record->data.data, record->data.size);
		putchar('"');
		print_member("outcome", dance_outcome_name(record->outcome));
		print_member("note", record->note);
		putchar('}');
	}
	puts("]}");
}

static int report(const struct args *args, dance_error error, dance_result *result)
{
	const int status = dance_result_name(result) != NULL ? EXIT_SUCCESS : EXIT_REFUSED;

	if (error != DANCE_OK)
		complain("%s", dance_strerror(error));
	else if (args_has(args, "json"))
		print_json(result);
	else
		print_text(result);
	dance_result_free(result);
	return status;
}

static int judge_by_file(const struct args *args, dance_verifier *verifier, const char *name,
			 const dance_file *chain)
{
	const dance_bytes *const items = dance_file_items(chain);
	dance_result *result;
	dance_file *records;
	/* A first verdict, on no records, settles which name is to be looked for in the file. */
	dance_error error = dance_verify_records(&result, verifier, name, items,
						 dance_file_count(chain), NULL, 0, 0);

	if (dance_result_reason(result) != DANCE_DNS_ABSENT)
		return report(args, error, result);
	error = dance_file_read_tlsa(&records, settings_path(args_value(args, "tlsa")),
				     dance_result_untrusted_claim(result));
	dance_result_free(result);
	if (error != DANCE_OK) {
		complain("%s", dance_file_error(records));
		dance_file_free(records);
		return EXIT_USAGE;
	}
	error = dance_verify_records(&result, verifier, name, items, dance_file_count(chain),
				     dance_file_items(records), dance_file_count(records),
				     dance_file_ttl(records));
	dance_file_free(records);
	return report(args, error, result);
}

static int judge(const struct args *args, dance_verifier *verifier, const char *name,
		 const dance_file *chain)
{
	dance_result *result;

	for (size_t i = 0; i < dance_file_count(chain); i++)
		keys_warn(args_value(args, "chain"), chain, i);
	if (args_has(args, "tlsa"))
		return judge_by_file(args, verifier, name, chain);

	const dance_error error = dance_verify(&result, verifier, name, dance_file_items(chain),
					       dance_file_count(chain));

	return report(args, error, result);
}

static dance_verifier *make_verifier(const struct args *args)
{
	dance_config *const config = dance_config_new();
	dance_verifier *verifier = NULL;

	if (!settings_have_allow_list(args))
		dance_config_allow_any(config);
	if (args_has(args, "tlsa"))
		dance_config_disable_dns(config);
	if (settings_apply_rules(config, args) && settings_apply_dns(config, args))
		verifier = settings_verifier(config);
	dance_config_free(config);
	return verifier;
}

/*
 * A server puts its service label only in front of a name that it takes from the certificate
 * itself.
 */
static bool name_from_certificate(char name[DANCE_NAME_SIZE], const struct args *args,
				  const dance_file *chain)
{
	const bool found = keys_name(name, args_value(args, "chain"), chain);

	if (args_has(args, "service"))
		name[0] = '\0';
	return found;
}

static int run(const struct args *args)
{
	const char *const typed = args_value(args, "name");
	const bool is_unsignalled = typed == NULL && args_has(args, "unsignalled");
	char name[DANCE_NAME_SIZE];
	dance_verifier *verifier = NULL;
	dance_file *chain = NULL;
	int status = EXIT_USAGE;

	if (args_require(args, "chain") && args_exclude(args, "tlsa", "resolver") &&
	    args_exclude(args, "tlsa", "zone-file") &&
	    (typed == NULL || settings_name(name, typed)) &&
	    (chain = keys_read(args_value(args, "chain"), DANCE_FILE_CHAIN)) != NULL &&
	    (typed != NULL || is_unsignalled || name_from_certificate(name, args, chain)) &&
	    (verifier = make_verifier(args)) != NULL)
		status = judge(args, verifier, is_unsignalled ? NULL : name, chain);
	dance_verifier_free(verifier);
	dance_file_free(chain);
	return status;
}

static const struct flag flags[] = {
	{"name", "NAME",
	 "the name that the client sends; '' for an empty one (default: the one dNSName)"},
	{"chain", "FILE", "its certificates, the leaf first; or its raw key"},
	{"tlsa", "FILE", "take these records as validated, and ask no DNS"},
	{"json", NULL, "print one JSON object"},
	{0},
};

const struct command verify_command = {
	.name = "verify",
	.synopsis = "[--name NAME] --chain FILE [FLAG...]",
	.summary =
		"Judge a certificate as a server would, and explain the verdict record by record.",
	.flags = (const struct flag *const[]){flags, password_flags, dns_flags, rule_flags, NULL},
	.run = run,
};
