/* Moves the clocks of the whole process, and makes parts of the library fail. */
#ifndef TRICKS_H
#define TRICKS_H

#include <stdbool.h>
#include <stdint.h>

void time_passes(int64_t seconds);
void wall_clock_steps(int64_t seconds);

/* The nth allocation from now fails, counting from 1; 0 for none. */
void fail_allocation(long nth);
bool allocation_has_failed(void);

/* Takes either wall down, as only a test program can: its link wraps the two checks. */
void walls_stand(bool structure, bool agreement);

int open_descriptors(void);

#endif
