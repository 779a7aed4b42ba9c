#include "settings.h"

enum inheritance {
	GROUP_ALONE,
	GROUP_ALLOW,
	GROUP_SOURCE,
	GROUP_ADDS_UP
};

enum {
	DEFAULT_GRACE_MS = 300000
};

/* DANCE_E_INVALID with no message in the configuration means that the value is malformed. */
typedef dance_error setter_fn(dance_config *config, const char *value);

struct rule {
	const char *name;
	enum inheritance group;
	setter_fn *set;
};

struct given {
	const struct rule *rule;
	const char *value;
	const u_char *file;
	ngx_uint_t line;
};

ngx_conf_enum_t settings_modes[] = {{ngx_string("off"), MODE_OFF},
				    {ngx_string("on"), MODE_ON},
				    {ngx_string("optional"), MODE_OPTIONAL},
				    {ngx_null_string, 0}};

static dance_error set_flag(dance_config *config, const char *value,
			    dance_error (*set)(dance_config *config, bool on))
{
	return strcasecmp(value, "on") == 0 || strcasecmp(value, "off") == 0
		       ? set(config, strcasecmp(value, "on") == 0)
		       : DANCE_E_INVALID;
}

static dance_error set_number(dance_config *config, const char *value,
			      dance_error (*set)(dance_config *config, unsigned number))
{
	const ngx_int_t number = ngx_atoi((u_char *)value, strlen(value));

	return number < 0 || number > INT32_MAX ? DANCE_E_INVALID : set(config, (unsigned)number);
}

static dance_error allow_any_if(dance_config *config, bool on)
{
	return on ? dance_config_allow_any(config) : DANCE_OK;
}

static dance_error set_allow_any(dance_config *config, const char *value)
{
	return set_flag(config, value, allow_any_if);
}

/* Emptying the file must shut everyone out, and not fail the reload. */
static dance_error add_allow_file(dance_config *config, const char *path)
{
	dance_config_allow_empty(config);
	return dance_config_allow_file(config, path);
}

static dance_error set_unsignalled(dance_config *config, const char *value)
{
	return set_flag(config, value, dance_config_set_unsignalled);
}

static dance_error set_server_eku(dance_config *config, const char *value)
{
	return set_flag(config, value, dance_config_set_server_eku);
}

static dance_error set_draft(dance_config *config, const char *value)
{
	return set_number(config, value, dance_config_set_draft);
}

static dance_error set_min_key_bits(dance_config *config, const char *value)
{
	return set_number(config, value, dance_config_set_min_key_bits);
}

static dance_error set_max_lookups(dance_config *config, const char *value)
{
	return set_number(config, value, dance_config_set_max_lookups);
}

/* As nginx writes a time, or in seconds as the command takes it. */
static dance_error set_dns_timeout(dance_config *config, const char *value)
{
	ngx_str_t text = {strlen(value), (u_char *)value};
	const ngx_int_t milliseconds = strchr(value, '.') != NULL
					       ? ngx_atofp(text.data, text.len, 3)
					       : ngx_parse_time(&text, 0);

	return milliseconds < 0 || milliseconds > INT32_MAX
		       ? DANCE_E_INVALID
		       : dance_config_set_dns_timeout(config, (unsigned)milliseconds);
}

/* As nginx writes a size, or with no unit in MiB as the command takes it. */
static dance_error set_cache_size(dance_config *config, const char *value)
{
	ngx_str_t text = {strlen(value), (u_char *)value};
	const bool has_unit = value[strspn(value, "0123456789")] != '\0';
	const ssize_t size = text.len == 0 ? -1 : ngx_parse_size(&text);

	return size < 0 || (!has_unit && size > 1 << 20)
		       ? DANCE_E_INVALID
		       : dance_config_set_cache_size(config, (size_t)size << (has_unit ? 0 : 20));
}

#define AS_RULE(name, arguments, group, set) {"dance_" #name, group, set},

static const struct rule rules[] = {RULE_DIRECTIVES(AS_RULE)};

static bool takes_path(const struct rule *rule)
{
	return strstr(rule->name, "_file") != NULL || rule->set == dance_config_add_trust_anchor;
}

static bool add_value(ngx_conf_t *cf, struct settings *settings, const struct rule *rule,
		      ngx_str_t value)
{
	struct given *const given = ngx_array_push(&settings->given);

	if (given == NULL ||
	    (takes_path(rule) && ngx_conf_full_name(cf->cycle, &value, 1) != NGX_OK))
		return false;
	*given = (struct given){rule, (const char *)value.data, cf->conf_file->file.name.data,
				cf->conf_file->line};
	return true;
}

static bool join_words(ngx_conf_t *cf, ngx_str_t *joined)
{
	const ngx_str_t *const words = cf->args->elts;
	size_t size = 1;

	for (ngx_uint_t i = 1; i < cf->args->nelts; i++)
		size += words[i].len + 1;
	if ((joined->data = ngx_pcalloc(cf->pool, size)) == NULL)
		return false;
	for (ngx_uint_t i = 1; i < cf->args->nelts; i++)
		joined->len = (size_t)(ngx_sprintf(joined->data + joined->len, "%V ", &words[i]) -
				       joined->data);
	return true;
}

char *settings_add(ngx_conf_t *cf, ngx_command_t *command, void *conf)
{
	const ngx_str_t *const words = cf->args->elts;
	const struct rule *rule = rules;
	ngx_str_t joined = ngx_null_string;
	bool added = true;

	while (ngx_strcmp(rule->name, command->name.data) != 0)
		rule++;
	if (cf->args->nelts == 1)
		added = add_value(cf, conf, rule, (ngx_str_t)ngx_string("on"));
	else if (rule->set == dance_config_set_usage_list)
		added = join_words(cf, &joined) && add_value(cf, conf, rule, joined);
	else
		for (ngx_uint_t i = 1; added && i < cf->args->nelts; i++)
			added = add_value(cf, conf, rule, words[i]);
	return added ? NGX_CONF_OK : NGX_CONF_ERROR;
}

void *settings_create(ngx_conf_t *cf)
{
	struct settings *const settings = ngx_pcalloc(cf->pool, sizeof(*settings));

	if (settings == NULL ||
	    ngx_array_init(&settings->given, cf->pool, 1, sizeof(struct given)) != NGX_OK)
		return NULL;
	settings->mode = NGX_CONF_UNSET_UINT;
	settings->grace = NGX_CONF_UNSET_MSEC;
	return settings;
}

static bool is_overridden(const struct rule *rule, const struct settings *heir)
{
	const struct given *const given = heir->given.elts;

	for (ngx_uint_t i = 0; rule->group != GROUP_ADDS_UP && i < heir->given.nelts; i++)
		if (given[i].rule == rule ||
		    (rule->group != GROUP_ALONE && given[i].rule->group == rule->group))
			return true;
	return false;
}

struct allowing {
	bool any, some;
};

/* `heir` is NULL for a server's own directives. */
static bool apply(ngx_conf_t *cf, dance_config *config, const struct settings *settings,
		  const struct settings *heir, struct allowing *allowing)
{
	const struct given *const all = settings->given.elts;

	for (const struct given *given = all; given < all + settings->given.nelts; given++) {
		if (heir != NULL && is_overridden(given->rule, heir))
			continue;
		allowing->any |=
			given->rule->set == set_allow_any && strcasecmp(given->value, "on") == 0;
		allowing->some |=
			given->rule->set != set_allow_any && given->rule->group == GROUP_ALLOW;

		const char *flaw = allowing->any && allowing->some
					   ? "dance_allow_any can't be used with a list of names"
					   : NULL;

		if (flaw == NULL && given->rule->set(config, given->value) != DANCE_OK)
			flaw = dance_config_error(config) != NULL ? dance_config_error(config)
								  : "invalid value";
		if (flaw != NULL) {
			ngx_log_error(NGX_LOG_EMERG, cf->log, 0, "\"%s\": %s in %s:%ui",
				      given->rule->name, flaw, given->file, given->line);
			return false;
		}
	}
	return true;
}

static void free_verifier(void *verifier)
{
	dance_verifier_free(verifier);
}

/* It is made in the master, which can read the files. It starts its thread only in a worker. */
static bool make_verifier(ngx_conf_t *cf, struct settings *settings, dance_config *config,
			  bool allows_any)
{
	ngx_pool_cleanup_t *const cleanup = ngx_pool_cleanup_add(cf->pool, 0);

	dance_config_set_optional(config, settings->mode == MODE_OPTIONAL);
	if (cleanup == NULL)
		return false;
	if (dance_verifier_new(&settings->verifier, config) != DANCE_OK) {
		ngx_log_error(NGX_LOG_EMERG, cf->log, 0, "dance: %s", dance_config_error(config));
		return false;
	}
	cleanup->handler = free_verifier;
	cleanup->data = settings->verifier;
	for (size_t i = 0; dance_config_warning(config, i) != NULL; i++)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0, "dance: %s",
			      dance_config_warning(config, i));
	if (!allows_any &&
	    dance_verifier_count(settings->verifier, DANCE_COUNT_ALLOW_PATTERNS) == 0)
		ngx_log_error(NGX_LOG_WARN, cf->log, 0,
			      "dance: the allow-list is empty, so nobody is authenticated");
	return true;
}

char *settings_merge(ngx_conf_t *cf, void *parent, void *child)
{
	struct settings *const outer = parent, *const settings = child;
	struct allowing allowing = {0};

	ngx_conf_merge_uint_value(settings->mode, outer->mode, MODE_OFF);
	ngx_conf_merge_msec_value(settings->grace, outer->grace, DEFAULT_GRACE_MS);
	if (settings->given.nelts == 0 &&
	    (settings->verifier = outer->for_heirs[settings->mode]) != NULL)
		return NGX_CONF_OK;

	dance_config *const config = dance_config_new();
	const bool made =
		apply(cf, config, outer, settings, &allowing) &&
		apply(cf, config, settings, NULL, &allowing) &&
		(settings->mode == MODE_OFF || make_verifier(cf, settings, config, allowing.any));

	dance_config_free(config);
	if (settings->given.nelts == 0)
		outer->for_heirs[settings->mode] = settings->verifier;
	return made ? NGX_CONF_OK : NGX_CONF_ERROR;
}
