#include "support/lab.h"

#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[] = "/tmp/libdance-XXXXXX";
static pid_t owner;

int run_program(const char *const *words)
{
	pid_t child;
	int status;

	MUST(posix_spawnp(&child, words[0], NULL, NULL, (char *const *)words, environ) == 0);
	MUST(waitpid(child, &status, 0) == child);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static void clean_up(void)
{
	if (getpid() != owner)
		return;
	if (access(scratch_path("pid"), F_OK) == 0)
		lab_do("stop");
	run_program((const char *[]){"rm", "-rf", folder, NULL});
}

void scratch_open(void)
{
	owner = getpid();
	setenv("LAB_MINIMUM", "300", 1); /* these tests can move the clock */
	MUST(mkdtemp(folder) != NULL && atexit(clean_up) == 0);
}

const char *scratch_path(const char *name)
{
	return text_kept("%s/%s", folder, name);
}

const char *scratch_write(const char *name, dance_bytes content)
{
	FILE *const file = fopen(scratch_path(name), "w");

	MUST(file != NULL && fwrite(content.data, 1, content.size, file) == content.size &&
	     fclose(file) == 0);
	return scratch_path(name);
}

const char *scratch_text(const char *name, const char *text)
{
	return scratch_write(name, (dance_bytes){(const uint8_t *)text, strlen(text)});
}

void lab_clear(void)
{
	scratch_text("records", "");
}

void lab_add(const char *format, ...)
{
	FILE *const file = fopen(scratch_path("records"), "a");
	va_list arguments;

	MUST(file != NULL);
	va_start(arguments, format);
	vfprintf(file, format, arguments);
	va_end(arguments);
	MUST(fputc('\n', file) != EOF && fclose(file) == 0);
}

void lab_publish(const char *name, unsigned ttl, dance_bytes rdata)
{
	lab_add("%s. %u IN TLSA %u %u %u %s", name, ttl, rdata.data[0], rdata.data[1],
		rdata.data[2], hex_of((dance_bytes){rdata.data + 3, rdata.size - 3}));
}

void lab_do(const char *action)
{
	MUST(run_program((const char *[]){SOURCE_DIR "/testdata/lab", action, folder, NULL}) == 0);
}

uint16_t lab_port(void)
{
	FILE *const file = fopen(scratch_path("port"), "r");
	char line[16];

	MUST(file != NULL && fgets(line, sizeof(line), file) != NULL && fclose(file) == 0);
	return (uint16_t)strtoul(line, NULL, 10);
}

dance_config *lab_config(uint16_t port)
{
	dance_config *const config = dance_config_new();

	dance_config_add_trust_anchor(config, scratch_path("anchor"));
	dance_config_add_resolver(config, text_kept("127.0.0.1:%u", port));
	return config;
}

dance_verifier *verifier_from(dance_config *config)
{
	dance_verifier *verifier;

	dance_verifier_new(&verifier, config);
	if (verifier == NULL)
		give_up(dance_config_error(config), __FILE__, __LINE__);
	dance_config_free(config);
	return verifier;
}
