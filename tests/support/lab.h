/* A scratch folder, and in it the zones of testdata/lab, served by a real nsd. */
#ifndef LAB_H
#define LAB_H

#include "support/pki.h"

/* The process that makes the folder removes it, and stops nsd, when it exits. */
void scratch_open(void);
const char *scratch_path(const char *name);
const char *scratch_write(const char *name, dance_bytes content);
const char *scratch_text(const char *name, const char *text);

void lab_clear(void);
void lab_add(const char *format, ...) __attribute__((format(printf, 1, 2)));
void lab_publish(const char *name, unsigned ttl, dance_bytes rdata);
/* "sign", "start", "stop" or "roll" */
void lab_do(const char *action);
uint16_t lab_port(void);
/* With the lab's anchors, and a resolver at this port of loopback. It allows nobody yet. */
dance_config *lab_config(uint16_t port);
/* Takes the configuration. */
dance_verifier *verifier_from(dance_config *config);

/* Runs a program to its end, and returns its exit status. */
int run_program(const char *const *words);

#endif
