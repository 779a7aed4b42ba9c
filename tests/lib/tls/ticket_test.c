#include "base/clock.h"
#include "base/cursor.h"
#include "base/process.h"
#include "support/suite.h"
#include "tls/ticket.h"

/* Version 1, from another machine: "a.b", with 300 s left at the start of 2040. */
#define STORED                                                                                     \
	BYTES("\1\1\1\3a.b"                                                                        \
	      "\0\0\x02\x02\x51\xfe\x24\x00"                                                       \
	      "elsewher"                                                                           \
	      "\0\0\0\0\0\0\0\1"                                                                   \
	      "\0\x04\x93\xe0"                                                                     \
	      "\0\4\3\1\1x")

static int64_t seconds_left_at(int64_t age)
{
	struct ticket ticket;

	wall_clock_steps(2208988800 + age - time(NULL));
	ck_assert(process_init() && ticket_parse(&ticket, STORED));
	ck_assert(ticket.id.present && bytes_equal(clientid_name(&ticket.id), BYTES("a.b")));
	ck_assert(bytes_equal(ticket.record.framed, BYTES("\0\4\3\1\1x")));
	return (ticket.record.expires - clock_steady()) / 1000;
}

START_TEST(another_machines_ticket_ages_by_the_wall_clock)
{
	ck_assert_double_eq_tol((double)seconds_left_at(100), 200, 5);
	ck_assert_int_le(seconds_left_at(301), 0);
	ck_assert_double_eq_tol((double)seconds_left_at(-30), 300, 5);
	ck_assert_int_le(seconds_left_at(-100), 0);
}
END_TEST

START_TEST(other_versions_and_lengths_are_not_read)
{
	struct ticket ticket;

	ck_assert(process_init() && ticket_parse(&ticket, BYTES("\1\3")));
	ck_assert(!ticket_parse(&ticket, BYTES("\3\3")) && !ticket_parse(&ticket, BYTES("\1\3x")));
	for (size_t size = 0; size < STORED.size; size++)
		ck_assert(!ticket_parse(&ticket, (dance_bytes){STORED.data, size}));
}
END_TEST

SUITE(ticket)
{
	ADD(another_machines_ticket_ages_by_the_wall_clock);
	ADD(other_versions_and_lengths_are_not_read);
}
