/* Reads files, and decodes text however it was saved. */
#ifndef INPUT_TEXT_H
#define INPUT_TEXT_H

#include "base/buffer.h"
#include "base/error_report.h"

bool text_read_bytes(struct buffer *bytes, const char *path, struct error_report *report);
/* To lines that end in '\n', with no byte-order mark and no NUL. */
bool text_decode(struct buffer *text, dance_bytes bytes, const char *path,
		 struct error_report *report);
bool text_read(struct buffer *text, const char *path, struct error_report *report);

/* Without its end, and without blanks around it. */
bool text_next_line(dance_bytes *text, dance_bytes *line);
bool text_starts_with(dance_bytes text, const char *prefix);
bool text_is_padding(dance_bytes bytes);
bool text_is_blank(uint8_t c);
bool text_to_number(dance_bytes text, uint32_t most, uint32_t *number);
/* Both append to `bytes`. */
bool text_from_hex(struct buffer *bytes, dance_bytes hex);
bool text_from_base64(struct buffer *bytes, dance_bytes base64);

#endif
