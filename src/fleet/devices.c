#include "fleet/devices.h"

#include "cli/array.h"
#include "cli/keys.h"
#include "cli/log.h"
#include "cli/settings.h"

#include <errno.h>
#include <fts.h>
#include <gnutls/x509.h>
#include <string.h>
#include <sys/stat.h>

static bool import(gnutls_x509_crt_t *cert, dance_bytes der)
{
	const gnutls_datum_t datum = {(uint8_t *)der.data, (unsigned)der.size};

	return gnutls_x509_crt_init(cert) == 0 &&
	       gnutls_x509_crt_import(*cert, &datum, GNUTLS_X509_FMT_DER) == 0;
}

bool certificate_is_ca(dance_bytes der)
{
	gnutls_x509_crt_t cert = NULL;
	const bool is_ca = import(&cert, der) && gnutls_x509_crt_get_ca_status(cert, NULL) > 0;

	gnutls_x509_crt_deinit(cert);
	return is_ca;
}

bool certificate_is_raw_key(dance_bytes der)
{
	dance_file *file;
	const bool is_key = dance_file_parse(&file, der, "", DANCE_FILE_CERTIFICATES) != DANCE_OK;

	dance_file_free(file);
	return is_key;
}

bool certificate_issued(dance_bytes issuer, dance_bytes child)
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
		if (certificate_issued(items[index], items[i]))
			return true;
	return false;
}

static bool add(struct device **list, size_t *count, const char *name, struct device device)
{
	struct device *const larger = array_with_room(*list, *count, sizeof(**list));

	if (larger == NULL)
		return complain("out of memory");
	*list = larger;
	device.name = strdup(name);
	device.path = strdup(device.path);
	larger[(*count)++] = device;
	return (device.name != NULL && device.path != NULL) || complain("out of memory");
}

static bool add_under_name(struct devices *devices, struct device device)
{
	const char *const typed = args_value(devices->args, "name");
	const size_t prefix = strncmp(typed, "*.", 2) == 0 ? 2 : 0;
	char name[2 + DANCE_NAME_SIZE] = "*.";

	if (!settings_name(name + prefix, typed + prefix))
		return false;
	if (name[prefix] == '\0')
		return complain("a record needs a name");
	device.count = dance_file_count(device.file);
	for (size_t i = 1; i < device.count; i++)
		if (!issued_one_before(dance_file_items(device.file), i))
			return complain("%s: certificate %zu issued none before it, so this is not "
					"one chain with the leaf first; give each client a file, "
					"or leave out --name",
					device.path, i + 1);
	return add(&devices->all, &devices->count, name, device);
}

/* In a folder, a key or a CA is taken to be lying beside the devices' certificates. */
static bool add_nameless(struct devices *devices, struct device device, bool in_folder)
{
	const dance_bytes *const items = dance_file_items(device.file);
	const bool is_ca = certificate_is_ca(items[device.first]);
	struct device *const last = devices->count > 0 ? &devices->all[devices->count - 1] : NULL;

	if (is_ca && issued_one_before(items, device.first)) {
		if (last != NULL && last->file == device.file &&
		    last->first + last->count == device.first)
			last->count++;
		return !devices->keeps_cas || last == NULL ||
		       last->first + last->count > device.first ||
		       add(&devices->cas, &devices->ca_count, "", device);
	}
	if (is_ca && devices->keeps_cas)
		return add(&devices->cas, &devices->ca_count, "", device);
	if (in_folder && (is_ca || certificate_is_raw_key(items[device.first]))) {
		devices->passed_over += device.first == 0;
		return true;
	}
	if (certificate_is_raw_key(items[device.first]))
		return complain("%s: a key has no name of its own, so give --name", device.path);
	return complain("%s: certificate %zu has 0 dNSNames, not one, so give --name", device.path,
			device.first + 1);
}

static bool add_under_dns_name(struct devices *devices, struct device device, bool in_folder)
{
	const char *const service = args_value(devices->args, "service");
	char host[DANCE_NAME_SIZE], joined[4 * DANCE_NAME_SIZE], name[DANCE_NAME_SIZE];
	const size_t count = dance_file_name(device.file, device.first, host);

	if (count == 0)
		return add_nameless(devices, device, in_folder);
	if (count > 1)
		return complain("%s: certificate %zu has %zu dNSNames, not one, so give --name",
				device.path, device.first + 1, count);
	snprintf(joined, sizeof(joined), "%.255s%s%s", service != NULL ? service : "",
		 service != NULL ? "." : "", host);
	if (host[0] == '\0' || dance_name_normalize(name, joined) != DANCE_OK)
		return complain("%s: the dNSName of certificate %zu does not make a client name, "
				"so give --name",
				device.path, device.first + 1);
	return add(&devices->all, &devices->count, name, device);
}

/* Takes the file. */
static bool add_file(struct devices *devices, dance_file *file, const char *path, bool in_folder)
{
	dance_file **const files =
		array_with_room(devices->files, devices->file_count, sizeof(dance_file *));
	struct device device = {.path = (char *)path, .file = file, .count = 1};

	if (files == NULL) {
		dance_file_free(file);
		return complain("out of memory");
	}
	devices->files = files;
	files[devices->file_count++] = file;
	if (args_has(devices->args, "name"))
		return add_under_name(devices, device);
	for (; device.first < dance_file_count(file); device.first++)
		if (!add_under_dns_name(devices, device, in_folder))
			return false;
	return true;
}

static bool is_named_as_certificate(const char *name)
{
	static const char *const endings[] = {".pem", ".crt", ".cer", ".cert",
					      ".der", ".csr", ".p12", ".pfx"};
	const char *const ending = strrchr(name, '.');

	for (size_t i = 0; ending != NULL && i < sizeof(endings) / sizeof(endings[0]); i++)
		if (strcasecmp(ending, endings[i]) == 0)
			return true;
	return false;
}

/* A folder may hold notes too. Only what is named as a certificate has to be readable as one. */
static bool add_entry(struct devices *devices, const FTSENT *entry)
{
	const bool must_read = is_named_as_certificate(entry->fts_name);
	dance_file *const file =
		(must_read ? keys_read : keys_try)(entry->fts_path, DANCE_FILE_CHAIN);

	devices->passed_over += file == NULL;
	return file != NULL ? add_file(devices, file, entry->fts_path, true) : !must_read;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
	return strcmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_folder(struct devices *devices, const char *path)
{
	FTS *const walk =
		fts_open((char *[]){(char *)path, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
	bool done = walk != NULL || complain("%s: %s", path, strerror(errno));

	for (FTSENT *entry; done && (entry = fts_read(walk)) != NULL;) {
		if (entry->fts_level > 0 && entry->fts_name[0] == '.')
			fts_set(walk, entry, FTS_SKIP);
		else if (entry->fts_info == FTS_F)
			done = add_entry(devices, entry);
		else if (entry->fts_info == FTS_SLNONE)
			done = complain("%s: the link leads nowhere", entry->fts_path);
		else if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR ||
			 entry->fts_info == FTS_NS)
			done = complain("%s: %s", entry->fts_path, strerror(entry->fts_errno));
	}
	if (walk != NULL)
		fts_close(walk);
	return done;
}

static bool add_operand(struct devices *devices, const char *path)
{
	struct stat status;

	if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
		return add_folder(devices, path);

	dance_file *const file = keys_read(path, DANCE_FILE_CHAIN);

	return file != NULL && add_file(devices, file, path, false);
}

bool devices_read(struct devices *devices)
{
	const struct args *const args = devices->args;
	size_t position = 0;

	if (!args_has(args, NULL))
		return complain(
			"a certificate or key file, or a folder, is needed; see 'dance %s --help'",
			args->command->name);
	for (const char *path; (path = args_next(args, NULL, &position)) != NULL;)
		if (!add_operand(devices, path))
			return false;
	if (devices->passed_over > 0)
		notice("files passed over, as they hold no device's certificate: %zu",
		       devices->passed_over);
	return devices->count > 0 || devices->keeps_cas ||
	       complain("found no device's certificate");
}

static void free_list(struct device *list, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		free(list[i].name);
		free(list[i].path);
	}
	free(list);
}

void devices_free(struct devices *devices)
{
	free_list(devices->all, devices->count);
	free_list(devices->cas, devices->ca_count);
	for (size_t i = 0; i < devices->file_count; i++)
		dance_file_free(devices->files[i]);
	free(devices->files);
}
