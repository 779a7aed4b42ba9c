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

bool settings_init(struct settings *settings, ngx_pool_t *pool)
{
	*settings = (struct settings){.weakest_mode = MODE_ON, .strictest.mode = MODE_OFF};
	return ngx_array_init(&settings->given, pool, 1, sizeof(struct given)) == NGX_OK &&
	       ngx_array_init(&settings->error_pages, pool, 1, sizeof(void *)) == NGX_OK;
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

/* `heir` is NULL for a server's own directives. */
static bool add_all(ngx_array_t *merged, const struct settings *settings,
		    const struct settings *heir)
{
	const struct given *const all = settings->given.elts;

	for (const struct given *given = all; given < all + settings->given.nelts; given++) {
		if (heir != NULL && is_overridden(given->rule, heir))
			continue;

		struct given *const copy = ngx_array_push(merged);

		if (copy == NULL)
			return false;
		*copy = *given;
	}
	return true;
}

char *settings_merge(ngx_conf_t *cf, void *parent, void *child)
{
	const struct settings *const outer = parent;
	struct settings *const settings = child;
	ngx_array_t merged = outer->given;

	settings->has_own = settings->given.nelts > 0;
	if (settings->has_own &&
	    (ngx_array_init(&merged, cf->pool, outer->given.nelts + settings->given.nelts,
			    sizeof(struct given)) != NGX_OK ||
	     !add_all(&merged, outer, settings) || !add_all(&merged, settings, NULL)))
		return NGX_CONF_ERROR;
	settings->given = merged;
	return NGX_CONF_OK;
}

bool settings_are_used(const struct settings *settings)
{
	return settings->strictest.mode != MODE_OFF;
}

bool settings_are_alike(const struct settings *a, const struct settings *b)
{
	const struct given *const of_a = a->given.elts, *const of_b = b->given.elts;
	bool alike = a->given.nelts == b->given.nelts &&
		     settings_are_used(a) == settings_are_used(b) && a->has_guests == b->has_guests;

	for (ngx_uint_t i = 0; alike && of_a != of_b && i < a->given.nelts; i++)
		alike = of_a[i].rule == of_b[i].rule && strcmp(of_a[i].value, of_b[i].value) == 0;
	return alike;
}

/* `value` is NULL for any. */
static bool has_given(const struct settings *settings, setter_fn *set, const char *value)
{
	const struct given *const all = settings->given.elts;

	for (const struct given *given = all; given < all + settings->given.nelts; given++)
		if (given->rule->set == set &&
		    (value == NULL || strcasecmp(given->value, value) == 0))
			return true;
	return false;
}

bool settings_allow_any(const struct settings *settings)
{
	return has_given(settings, set_allow_any, "on");
}

bool settings_recheck_zone_file(const struct settings *settings)
{
	return settings->strictest.recheck && has_given(settings, dance_config_add_zone_file, NULL);
}

bool settings_apply(const struct settings *settings, dance_config *config, ngx_log_t *log)
{
	const struct given *const all = settings->given.elts;
	const bool allows_any = settings_allow_any(settings);

	dance_config_set_optional(config, settings->has_guests);
	for (const struct given *given = all; given < all + settings->given.nelts; given++) {
		const char *flaw = NULL;

		if (allows_any && given->rule->group == GROUP_ALLOW &&
		    given->rule->set != set_allow_any)
			flaw = "dance_allow_any can't be used with a list of names";
		else if (given->rule->set(config, given->value) != DANCE_OK)
			flaw = dance_config_error(config) != NULL ? dance_config_error(config)
								  : "invalid value";
		if (flaw != NULL) {
			ngx_log_error(NGX_LOG_EMERG, log, 0, "\"%s\": %s in %s:%ui",
				      given->rule->name, flaw, given->file, given->line);
			return false;
		}
	}
	return true;
}

void settings_warn_of_disuse(const struct settings *settings, ngx_log_t *log)
{
	if (settings->given.nelts == 0)
		return;

	const struct given *const last =
		(const struct given *)settings->given.elts + settings->given.nelts - 1;

	ngx_log_error(NGX_LOG_WARN, log, 0,
		      "dance: \"%s\" has no effect, because \"dance\" is off, in %s:%ui",
		      last->rule->name, last->file, last->line);
}

void place_init(struct place *place)
{
	*place = (struct place){.mode = NGX_CONF_UNSET_UINT,
				.recheck = NGX_CONF_UNSET,
				.grace = NGX_CONF_UNSET_MSEC};
}

static bool are_alike(const struct place *a, const struct place *b)
{
	return a->mode == b->mode && a->recheck == b->recheck && a->grace == b->grace;
}

static void tighten(struct place *strictest, const struct place *place)
{
	strictest->mode = ngx_max(strictest->mode, place->mode);
	if (place->mode != MODE_OFF && place->recheck &&
	    (!strictest->recheck || place->grace < strictest->grace)) {
		strictest->recheck = true;
		strictest->grace = place->grace;
	}
}

void place_merge(struct place *place, const struct place *outer, struct settings *settings,
		 bool rechecks_by_default)
{
	ngx_conf_merge_uint_value(place->mode, outer->mode, MODE_OFF);
	ngx_conf_merge_value(place->recheck, outer->recheck, rechecks_by_default);
	ngx_conf_merge_msec_value(place->grace, outer->grace, DEFAULT_GRACE_MS);
	if (place->mode_origin == NULL)
		place->mode_origin = outer->mode_origin;
	if (settings->first_place == NULL)
		settings->first_place = place;
	settings->has_unlike_places |= !are_alike(place, settings->first_place);
	settings->weakest_mode = ngx_min(settings->weakest_mode, place->mode);
	settings->has_guests |= place->mode == MODE_OPTIONAL;
	tighten(&settings->strictest, place);
}
