/*
 * Neither module has a header. Each keeps one pointer at the start of its configuration, and this
 * is the only file that knows it. tests/hosts/nginx-places.test fails if that changes.
 */
#include "scripts.h"

#include <ctype.h>

struct tried_file {
	const ngx_array_t *lengths, *values; /* NULL if the name has no variable */
	ngx_str_t name;                      /* if so, with its final zero; empty at the end */
	unsigned flags;
};

extern ngx_module_t ngx_http_rewrite_module, ngx_http_try_files_module;

static const void *first_pointer(void *const *loc_conf, const ngx_module_t *module)
{
	return *(void *const *)loc_conf[module->ctx_index];
}

bool scripts_exist(void *const *loc_conf)
{
	return first_pointer(loc_conf, &ngx_http_rewrite_module) != NULL;
}

static bool is_word(const u_char *text, size_t length, const char *word)
{
	return length == strlen(word) && memcmp(text, word, length) == 0;
}

size_t scripts_fixed_length(ngx_str_t text)
{
	for (size_t i = 0; i < text.len && text.data[i] != '?'; i++) {
		if (text.data[i] != '$')
			continue;

		const size_t start = i + 1 + (i + 1 < text.len && text.data[i + 1] == '{');
		size_t end = start;

		while (end < text.len && (isalnum(text.data[end]) || text.data[end] == '_'))
			end++;
		if (!is_word(text.data + start, end - start, "status") &&
		    !is_word(text.data + start, end - start, "dance_reason"))
			return i;
	}
	return text.len;
}

bool scripts_has_path(ngx_str_t uri, ngx_str_t path)
{
	return path.len > 0 && uri.len >= path.len && memcmp(uri.data, path.data, path.len) == 0 &&
	       (uri.len == path.len || uri.data[path.len] == '?');
}

static bool names_file(const struct tried_file *file, ngx_http_request_t *request, ngx_str_t target)
{
	ngx_str_t name = file->name;

	if (file->lengths == NULL)
		name.len--;
	else if (scripts_fixed_length(name) < name.len ||
		 ngx_http_script_run(request, &name, file->lengths->elts, 0, file->values->elts) ==
			 NULL)
		return false;
	return scripts_has_path(name, target);
}

static bool is_end(const struct tried_file *file)
{
	return file == NULL || (file->lengths == NULL && file->name.len == 0);
}

bool scripts_try_file(void *const *loc_conf, ngx_http_request_t *request, ngx_str_t path)
{
	for (const struct tried_file *file = first_pointer(loc_conf, &ngx_http_try_files_module);
	     !is_end(file) && !is_end(file + 1); file++)
		if (names_file(file, request, path))
			return true;
	return false;
}

bool scripts_fall_back_on(void *const *loc_conf, ngx_http_request_t *request, ngx_str_t target)
{
	const struct tried_file *file = first_pointer(loc_conf, &ngx_http_try_files_module);

	while (!is_end(file) && !is_end(file + 1))
		file++;
	return !is_end(file) && names_file(file, request, target);
}

static ngx_http_script_code_pt code_at(const u_char *at)
{
	return *(const ngx_http_script_code_pt *)at;
}

/* A fixed target is compiled to one copy of text, and then the rewrite's end or its arguments. */
static bool read_fixed_target(const ngx_http_script_regex_code_t *rewrite, ngx_str_t *target)
{
	const ngx_http_script_copy_code_t *const copy = (const void *)(rewrite + 1);

	if (copy->code != ngx_http_script_copy_code)
		return false;
	*target = (ngx_str_t){copy->len, (u_char *)(copy + 1)};

	const ngx_http_script_code_pt next =
		code_at(target->data + ngx_align(target->len, sizeof(uintptr_t)));

	return next == ngx_http_script_regex_end_code || next == ngx_http_script_start_args_code;
}

bool scripts_rewrite_to(void *const *loc_conf, ngx_str_t target)
{
	const ngx_array_t *const codes = first_pointer(loc_conf, &ngx_http_rewrite_module);
	bool is_found = false;

	for (size_t i = 0; codes != NULL && i < codes->nelts; i += sizeof(uintptr_t)) {
		const u_char *const at = (const u_char *)codes->elts + i;
		const ngx_http_script_regex_code_t *const rewrite = (const void *)at;
		ngx_str_t fixed;

		if (code_at(at) != ngx_http_script_regex_start_code || rewrite->test ||
		    rewrite->redirect)
			continue;
		if (!read_fixed_target(rewrite, &fixed))
			return false;
		is_found |= fixed.len == target.len && scripts_has_path(fixed, target);
	}
	return is_found;
}
