/* Subcommands and their flags. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

enum {
	EXIT_REFUSED = 1,
	EXIT_USAGE = 2
};

struct flag {
	const char *name;
	const char *value; /* what its argument is called; NULL if it has none */
	const char *help;
};

struct command;

struct args {
	const struct command *command;
	size_t count;
	struct given {
		const char *name; /* NULL for an operand */
		const char *value;
	} * given;
};

struct command {
	const char *name, *synopsis, *summary;
	const struct flag *const *flags; /* tables, each ended by a NULL name; then NULL */
	size_t max_operands;
	int (*run)(const struct args *args);
};

/* Parses `words`, which follow the subcommand's name, and runs it. Returns the exit status. */
int command_run(const struct command *command, int count, char **words);

/* Steps through a flag's values, or the operands if `name` is NULL. Start `position` at 0. */
const char *args_next(const struct args *args, const char *name, size_t *position);
/* The last value given, or NULL. */
const char *args_value(const struct args *args, const char *name);
bool args_has(const struct args *args, const char *name);

/* These complain and return false if the flag is wrong. One that is absent leaves its default. */
bool args_require(const struct args *args, const char *name);
bool args_exclude(const struct args *args, const char *name, const char *other);
bool args_number(const struct args *args, const char *name, unsigned least, unsigned most,
		 unsigned *number);
bool args_seconds(const struct args *args, const char *name, unsigned *milliseconds);

#endif
