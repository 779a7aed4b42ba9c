/* dance record: prints the zone-file lines to publish. */
#include "cli/log.h"
#include "cli/settings.h"

#include <gnutls/x509.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct job {
	const struct args *args;
	unsigned usage, selector, matching, ttl;
	FILE *out;
	const char *path;
};

struct summary {
	bool is_cert, is_ca;
	unsigned dns_names;
	char dns_name[2 * DANCE_NAME_SIZE];
};

static void note_dns_name(struct summary *summary, const char *name, size_t size)
{
	summary->dns_names++;
	snprintf(summary->dns_name, sizeof(summary->dns_name), "%s",
		 strlen(name) == size ? name : "");
}

static bool import(gnutls_x509_crt_t *cert, dance_bytes der)
{
	const gnutls_datum_t datum = {(uint8_t *)der.data, (unsigned)der.size};

	return gnutls_x509_crt_init(cert) == 0 &&
	       gnutls_x509_crt_import(*cert, &datum, GNUTLS_X509_FMT_DER) == 0;
}

static bool issued(dance_bytes issuer, dance_bytes child)
{
	gnutls_x509_crt_t certs[2] = {0};
	const bool linked = import(&certs[0], child) && import(&certs[1], issuer) &&
			    gnutls_x509_crt_check_issuer(certs[0], certs[1]);

	gnutls_x509_crt_deinit(certs[0]);
	gnutls_x509_crt_deinit(certs[1]);
	return linked;
}

/* The nearest come first, so that a long file of chains is not read again for each. */
static bool issued_one_before(const dance_bytes *items, size_t index)
{
	for (size_t i = index; i-- > 0;)
		if (issued(items[index], items[i]))
			return true;
	return false;
}

static struct summary summarize(dance_bytes der)
{
	struct summary summary = {0};
	gnutls_x509_crt_t cert = NULL;
	int type = 0;

	summary.is_cert = import(&cert, der);
	summary.is_ca = summary.is_cert && gnutls_x509_crt_get_ca_status(cert, NULL) > 0;
	for (unsigned i = 0; summary.is_cert && (type >= 0 || type == GNUTLS_E_SHORT_MEMORY_BUFFER);
	     i++) {
		char name[sizeof(summary.dns_name)];
		size_t size = sizeof(name);

		if ((type = gnutls_x509_crt_get_subject_alt_name(cert, i, name, &size, NULL)) ==
		    GNUTLS_SAN_DNSNAME)
			note_dns_name(&summary, name, size);
	}
	gnutls_x509_crt_deinit(cert);
	return summary;
}

static bool names_an_issuer(const struct job *job)
{
	return job->usage == DANCE_DANE_TA || job->usage == DANCE_PKIX_TA;
}

static bool print_line(const struct job *job, const char *prefix, const char *name,
		       const dance_file *file, size_t index)
{
	const dance_bytes der = dance_file_items(file)[index];
	dance_file *record;

	if (dance_file_make_tlsa(&record, der, (uint8_t)job->usage, (uint8_t)job->selector,
				 (uint8_t)job->matching) != DANCE_OK) {
		complain("%s: %s", job->path, dance_file_error(record));
		dance_file_free(record);
		return false;
	}

	const dance_bytes rdata = dance_file_items(record)[0];

	settings_warn_of_weak_key(job->path, file, index);
	fprintf(job->out, "%s%s. ", prefix, name);
	if (args_has(job->args, "ttl"))
		fprintf(job->out, "%u ", job->ttl);
	fprintf(job->out, "IN TLSA %u %u %u ", job->usage, job->selector, job->matching);
	print_hex(job->out, rdata.data + 3, rdata.size - 3);
	fputc('\n', job->out);
	dance_file_free(record);
	return true;
}

/* Of a chain, the record is for the leaf, or under usages 0 and 2 for the last CA. */
static bool print_under_name(const struct job *job, const dance_file *file)
{
	const char *const typed = args_value(job->args, "name");
	const bool wildcard = strncmp(typed, "*.", 2) == 0;
	const dance_bytes *const items = dance_file_items(file);
	const size_t count = dance_file_count(file);
	const size_t chosen = names_an_issuer(job) ? count - 1 : 0;
	const struct summary summary = summarize(items[chosen]);
	char name[DANCE_NAME_SIZE];

	if (!settings_name(name, wildcard ? typed + 2 : typed))
		return false;
	if (name[0] == '\0')
		return complain("a record needs a name");
	for (size_t i = 1; i < count; i++)
		if (!issued_one_before(items, i))
			return complain("%s: certificate %zu issued none before it, so this is not "
					"one chain with the leaf first; give each client a file, "
					"or leave out --name",
					job->path, i + 1);
	if (names_an_issuer(job) && summary.is_cert && !summary.is_ca)
		return complain("%s: usage %u names a CA, and this certificate is not one",
				job->path, job->usage);
	return print_line(job, wildcard ? "*." : "", name, file, chosen);
}

static bool print_under_dns_name(const struct job *job, const dance_file *file, size_t index)
{
	const dance_bytes *const items = dance_file_items(file);
	const size_t number = index + 1;
	const char *const service = args_value(job->args, "service");
	const struct summary summary = summarize(items[index]);
	char joined[4 * DANCE_NAME_SIZE], name[DANCE_NAME_SIZE];

	if (summary.is_ca && summary.dns_names == 0 && issued_one_before(items, index))
		return true;
	if (!summary.is_cert)
		return complain("%s: a key has no name of its own, so give --name", job->path);
	if (summary.dns_names != 1)
		return complain("%s: certificate %zu has %u dNSNames, not one, so give --name",
				job->path, number, summary.dns_names);
	snprintf(joined, sizeof(joined), "%.255s%s%s", service != NULL ? service : "",
		 service != NULL ? "." : "", summary.dns_name);
	if (dance_name_normalize(name, joined) != DANCE_OK)
		return complain("%s: the dNSName of certificate %zu does not make a client name, "
				"so give --name",
				job->path, number);
	return print_line(job, "", name, file, index);
}

static bool print_file(struct job *job, const char *path)
{
	dance_file *const file = settings_file(path, DANCE_FILE_CHAIN);
	bool done = file != NULL;

	job->path = path;
	if (done && args_has(job->args, "name"))
		done = print_under_name(job, file);
	else
		for (size_t i = 0; done && i < dance_file_count(file); i++)
			done = print_under_dns_name(job, file, i);
	dance_file_free(file);
	return done;
}

static bool read_flags(struct job *job, const struct args *args)
{
	if (!args_number(args, "usage", 0, 3, &job->usage) ||
	    !args_number(args, "selector", 0, 1, &job->selector) ||
	    !args_number(args, "matching", 0, 2, &job->matching) ||
	    !args_number(args, "ttl", 0, INT32_MAX, &job->ttl) ||
	    !args_exclude(args, "name", "service"))
		return false;
	if (!args_has(args, NULL))
		return complain("a certificate or key file is needed; see 'dance record --help'");
	return !names_an_issuer(job) || args_require(args, "name");
}

/* Nothing is printed unless all is well: the output is often appended to a zone. */
static int run(const struct args *args)
{
	struct job job = {.args = args, .usage = DANCE_DANE_EE, .selector = 1, .matching = 1};
	size_t position = 0, size;
	char *text;

	if (!read_flags(&job, args) || (job.out = open_memstream(&text, &size)) == NULL)
		return EXIT_USAGE;

	bool done = true;

	for (const char *path; done && (path = args_next(args, NULL, &position)) != NULL;)
		done = print_file(&job, path);
	if (fclose(job.out) != 0)
		done = complain("out of memory");
	if (done)
		fputs(text, stdout);
	free(text);
	return done ? EXIT_SUCCESS : EXIT_USAGE;
}

static const struct flag flags[] = {
	{"name", "NAME", "the owner, or *.DOMAIN (default: each certificate's dNSName)"},
	{"usage", "N", "0 PKIX-TA, 1 PKIX-EE, 2 DANE-TA, 3 DANE-EE (default: 3)"},
	{"selector", "N", "0 the certificate, 1 its public key (default: 1)"},
	{"matching", "N", "0 the data itself, 1 SHA-256, 2 SHA-512 (default: 1)"},
	{"service", "LABEL", "put this label in front of each dNSName"},
	{"ttl", "SECONDS", "give the record a TTL (default: the zone's)"},
	{0},
};

const struct command record_command = {
	.name = "record",
	.synopsis = "[--name NAME] [FLAG...] FILE...",
	.summary = "Print the TLSA line to publish for each certificate or key.",
	.flags = (const struct flag *const[]){flags, NULL},
	.max_operands = SIZE_MAX,
	.run = run,
};
