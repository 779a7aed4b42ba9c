#include "cli/secret.h"

#include "cli/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
	FIRST_SIZE = 4096,
	MOST_BYTES = 64 << 20,
	PASSWORD_SIZE = 1024
};

const struct flag password_flags[] = {
	{"password-file", "FILE",
	 "its first line opens a key, PKCS #12 file or token (default: ask)"},
	{0},
};

static const char *password_path;
/* One that was typed is kept, for the next file and for reloads. */
static char password[PASSWORD_SIZE];
static bool was_typed;

void secret_take_flags(const struct args *args)
{
	password_path = args_value(args, "password-file");
}

void secret_free(dance_bytes content)
{
	if (content.data != NULL)
		explicit_bzero((void *)content.data, content.size);
	free((void *)content.data);
}

/* realloc would leave a copy behind. */
static bool enlarge(dance_bytes *content, size_t *capacity)
{
	uint8_t *const larger =
		*capacity > MOST_BYTES ? NULL : malloc(2 * *capacity + FIRST_SIZE + 1);

	if (larger == NULL) {
		errno = *capacity > MOST_BYTES ? EFBIG : ENOMEM;
		return false;
	}
	if (content->size > 0)
		memcpy(larger, content->data, content->size);
	secret_free(*content);
	content->data = larger;
	*capacity = 2 * *capacity + FIRST_SIZE;
	return true;
}

bool secret_read_file(dance_bytes *content, const char *path)
{
	const int fd =
		strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	size_t capacity = 0;
	ssize_t size = -1;

	*content = (dance_bytes){0};
	if (fd < 0)
		return false;
	do {
		size = content->size < capacity || enlarge(content, &capacity)
			       ? read(fd, (uint8_t *)content->data + content->size,
				      capacity - content->size)
			       : -1;
		content->size += size > 0 ? (size_t)size : 0;
	} while (size > 0 && content->size <= MOST_BYTES);

	const int error = size > 0 ? EFBIG : errno;

	close(fd);
	if (size == 0) {
		((uint8_t *)content->data)[content->size] = '\0';
		return true;
	}
	secret_free(*content);
	*content = (dance_bytes){0};
	errno = error;
	return false;
}

static bool read_password_file(void)
{
	dance_bytes content;

	if (!secret_read_file(&content, password_path))
		return complain("--password-file: %s", strerror(errno));

	const char *line = (const char *)content.data;

	if (strlen(line) < content.size && strcspn(line, "\r\n") == strlen(line)) {
		secret_free(content);
		return complain("--password-file: it looks like UTF-16; save it as UTF-8");
	}
	if (strncmp(line, "\xef\xbb\xbf", 3) == 0)
		line += 3;
	/* A pipe is empty the second time. */
	if (content.size > 0)
		snprintf(password, sizeof(password), "%.*s", (int)strcspn(line, "\r\n"), line);
	secret_free(content);
	return true;
}

static bool ask_terminal(const char *needed_for)
{
	const int terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
	char *typed = NULL;

	if (terminal >= 0) {
		close(terminal);
		typed = getpass("Password or PIN: ");
	}
	if (typed == NULL)
		return complain("%s is encrypted or locked, and there is no terminal to ask at; "
				"give --password-file",
				needed_for);
	snprintf(password, sizeof(password), "%s", typed);
	explicit_bzero(typed, strlen(typed));
	return was_typed = true;
}

const char *secret_password(const char *needed_for)
{
	if (password_path != NULL)
		return read_password_file() ? password : NULL;
	return was_typed || ask_terminal(needed_for) ? password : NULL;
}
