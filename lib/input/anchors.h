/* DNSSEC trust anchors. One that libunbound would ignore makes every zone look unsigned. */
#ifndef INPUT_ANCHORS_H
#define INPUT_ANCHORS_H

#include "base/buffer.h"
#include "base/error_report.h"

/* Each appends one string for each usable DS or DNSKEY record, and fails if there is none. */
bool anchors_parse(struct buffer *anchors, dance_bytes text, const char *path,
		   struct error_report *report);
bool anchors_read(struct buffer *anchors, const char *path, struct error_report *report);
bool anchors_read_default(struct buffer *anchors, const char *path, struct error_report *report);

/* RSA with SHA-1, SHA-256 or SHA-512, ECDSA and Ed25519: what every build of libunbound has. */
bool anchors_know_algorithm(uint8_t algorithm);

#endif
