/*
 * What an adapter in another library needs of this one. It is no public interface: the two
 * libraries must be of one version.
 */
#ifndef TLS_ADAPTER_H
#define TLS_ADAPTER_H

#include "tls/collected.h"
#include "tls/handshake.h"
#include "verify/loop.h"

struct adapter {
	__typeof__(handshake_init) *init;
	__typeof__(handshake_destroy) *destroy;
	__typeof__(handshake_set_loop) *set_loop;
	__typeof__(handshake_negotiated) *negotiated;
	__typeof__(handshake_receive) *receive;
	__typeof__(handshake_misplaced) *misplaced;
	__typeof__(handshake_refuse) *refuse;
	__typeof__(handshake_verify) *verify;
	__typeof__(handshake_is_outdated) *is_outdated;
	__typeof__(handshake_update) *update;
	__typeof__(handshake_conclude) *conclude;
	__typeof__(handshake_forget) *forget;
	__typeof__(handshake_save_with_chain) *save;
	__typeof__(handshake_restore_with_chain) *restore;
	__typeof__(collected_write) *write_collected;
	__typeof__(collected_parse) *parse_collected;
	__typeof__(collected_verify) *verify_collected;
	__typeof__(clientid_parse) *parse_id;
	__typeof__(buffer_free) *free_buffer;
	__typeof__(clientid_make) *make_id;
	__typeof__(clientid_check_request) *check_request;
	__typeof__(loop_post) *post;
	__typeof__(loop_withdraw) *withdraw;
};

/* NULL unless `version` is this library's. */
const struct adapter *dance_private_adapter(const char *version);

#endif
