#include "cli/command.h"

#include "cli/log.h"
#include "cli/secret.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int print_help(const struct command *command)
{
	printf("Usage: dance %s %s\n\n%s\n\n", command->name, command->synopsis, command->summary);
	for (const struct flag *const *table = command->flags; *table != NULL; table++) {
		for (const struct flag *flag = *table; flag->name != NULL; flag++) {
			const int width = printf("  --%s %s", flag->name,
						 flag->value != NULL ? flag->value : "");

			printf("%*s%s\n", width < 30 ? 30 - width : 1, "", flag->help);
		}
	}
	printf("\nExit status: 0 done or authenticated, 1 refused or failed, 2 bad usage or "
	       "input.\n");
	return EXIT_SUCCESS;
}

/* Whole names only: with abbreviations, each new flag could break somebody's script. */
static const struct flag *find_flag(const struct command *command, const char *word)
{
	const size_t length = strcspn(word, "=");

	for (const struct flag *const *table = command->flags; *table != NULL && word[1] == '-';
	     table++)
		for (const struct flag *flag = *table; flag->name != NULL; flag++)
			if (strlen(flag->name) + 2 == length &&
			    strncmp(flag->name, word + 2, length - 2) == 0)
				return flag;
	return NULL;
}

/* `words` ends with NULL, and is left at the last word taken. */
static bool parse_flag(struct args *args, char ***words)
{
	const struct flag *const flag = find_flag(args->command, **words);
	const char *const equals = strchr(**words, '=');
	const char *value = equals != NULL ? equals + 1 : "";

	if (flag == NULL)
		return complain("there is no flag %s; see 'dance %s --help'", **words,
				args->command->name);
	if (flag->value == NULL && equals != NULL)
		return complain("--%s takes no value", flag->name);
	/* In a script, an empty variable leaves the next flag where the value should be. */
	if (flag->value != NULL && equals == NULL &&
	    ((value = *++*words) == NULL || strncmp(value, "--", 2) == 0))
		return complain("--%s needs a value: %s", flag->name, flag->value);
	args->given[args->count++] = (struct given){flag->name, value};
	return true;
}

static bool parse(struct args *args, char **words)
{
	bool flags_ended = false;
	size_t operands = 0;

	for (; *words != NULL; words++) {
		if (!flags_ended && strcmp(*words, "--") == 0)
			flags_ended = true;
		else if (flags_ended || (*words)[0] != '-' || (*words)[1] == '\0')
			args->given[args->count++] = (struct given){NULL, *words}, operands++;
		else if (!parse_flag(args, &words))
			return false;
		if (operands > args->command->max_operands)
			return complain("did not expect '%s'; see 'dance %s --help'", *words,
					args->command->name);
	}
	return true;
}

int command_run(const struct command *command, int count, char **words)
{
	for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++)
		if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
			return print_help(command);

	struct args args = {command, 0, calloc((size_t)count + 1, sizeof(*args.given))};
	const bool parsed = args.given != NULL ? parse(&args, words) : complain("out of memory");

	secret_take_flags(&args);

	const int status = parsed ? command->run(&args) : EXIT_USAGE;

	free(args.given);
	return status;
}

const char *args_next(const struct args *args, const char *name, size_t *position)
{
	while (*position < args->count) {
		const struct given *const given = &args->given[(*position)++];

		if (given->name == name ||
		    (given->name != NULL && name != NULL && strcmp(given->name, name) == 0))
			return given->value;
	}
	return NULL;
}

const char *args_value(const struct args *args, const char *name)
{
	const char *last = NULL;
	size_t position = 0;

	for (const char *value; (value = args_next(args, name, &position)) != NULL;)
		last = value;
	return last;
}

bool args_has(const struct args *args, const char *name)
{
	return args_value(args, name) != NULL;
}

bool args_require(const struct args *args, const char *name)
{
	return args_has(args, name) ||
	       complain("--%s is needed; see 'dance %s --help'", name, args->command->name);
}

bool args_exclude(const struct args *args, const char *name, const char *other)
{
	return !args_has(args, name) || !args_has(args, other) ||
	       complain("--%s and --%s can't be used together", name, other);
}

bool args_number(const struct args *args, const char *name, unsigned least, unsigned most,
		 unsigned *number)
{
	const char *const text = args_value(args, name);
	char *end;

	if (text == NULL)
		return true;
	errno = 0;

	const unsigned long value = strtoul(text, &end, 10);

	if (text[0] < '0' || text[0] > '9' || *end != '\0' || errno != 0 || value < least ||
	    value > most)
		return complain("--%s takes a number from %u to %u, not '%s'", name, least, most,
				text);
	*number = (unsigned)value;
	return true;
}

bool args_seconds(const struct args *args, const char *name, unsigned *milliseconds)
{
	enum {
		WEEK = 7 * 86400
	};
	const char *const text = args_value(args, name);
	char *end;

	if (text == NULL)
		return true;

	const double seconds = strtod(text, &end);

	if (end == text || *end != '\0' || !(seconds >= 0 && seconds <= WEEK))
		return complain("--%s takes seconds, from 0 to %d, not '%s'", name, WEEK, text);
	*milliseconds = (unsigned)(seconds * 1000);
	return true;
}
