#include "tls/adapter.h"

#include <string.h>

const struct adapter *dance_private_adapter(const char *version)
{
	static const struct adapter adapter = {
		.init = handshake_init,
		.destroy = handshake_destroy,
		.set_loop = handshake_set_loop,
		.negotiated = handshake_negotiated,
		.receive = handshake_receive,
		.misplaced = handshake_misplaced,
		.refuse = handshake_refuse,
		.verify = handshake_verify,
		.is_outdated = handshake_is_outdated,
		.update = handshake_update,
		.conclude = handshake_conclude,
		.forget = handshake_forget,
		.save = handshake_save_with_chain,
		.restore = handshake_restore_with_chain,
		.write_collected = collected_write,
		.parse_collected = collected_parse,
		.verify_collected = collected_verify,
		.parse_id = clientid_parse,
		.free_buffer = buffer_free,
		.make_id = clientid_make,
		.check_request = clientid_check_request,
		.post = loop_post,
		.withdraw = loop_withdraw,
	};

	return strcmp(version, PACKAGE_VERSION) == 0 ? &adapter : NULL;
}
