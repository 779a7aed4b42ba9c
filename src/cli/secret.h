/* Passwords and PINs, and files that may hold secrets. None is ever an argument, or printed. */
#ifndef CLI_SECRET_H
#define CLI_SECRET_H

#include "cli/command.h"

#include <dance/dance.h>

extern const struct flag password_flags[];

/* Where secret_password looks. */
void secret_take_flags(const struct args *args);
/* From --password-file, or else the terminal. NULL, after a complaint, if neither gives one. */
const char *secret_password(const char *needed_for);

/* A NUL follows the bytes. "-" is standard input. False, with errno set, if it can't be read. */
bool secret_read_file(dance_bytes *content, const char *path);
/* Wipes the bytes. */
void secret_free(dance_bytes content);

#endif
