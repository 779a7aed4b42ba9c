/* The flags that make a dance_config, and other input that subcommands share. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "cli/command.h"

#include <dance/input.h>

extern const struct flag dns_flags[], rule_flags[];

/* Each of these complains when it fails. */

bool settings_apply_dns(dance_config *config, const struct args *args);
bool settings_apply_rules(dance_config *config, const struct args *args);
bool settings_have_allow_list(const struct args *args);
dance_verifier *settings_verifier(dance_config *config);

void settings_show_warnings(const dance_config *config);
/* An empty name stays empty. */
bool settings_name(char name[DANCE_NAME_SIZE], const char *typed);
/* "-" is standard input. */
const char *settings_path(const char *path);

#endif
