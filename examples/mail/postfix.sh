# Postfixes in the scratch folder, for the mail demos and tests; sourced after stage.sh, as root.
# Each has a folder NAME with its configuration, queue and mailbox, and logs to NAME.log.
# As in Debian, its SMTP server and client run in a chroot that has no /proc.
# shellcheck shell=bash disable=SC2034,SC2154

cp -RL "$build_dir/postfix" .
chmod 755 .

# What keeps a Postfix in its folder, on loopback, and from asking DNS anything of its own.
postfix_confinement() {
	cat <<-EOF
		home = $scratch/$1
		keys = $scratch
		resolver = 127.0.0.1:$(<port)
		compatibility_level = 3.6
		queue_directory = \$home/queue
		data_directory = \$home/data
		daemon_directory = $scratch/postfix/libexec
		command_directory = $scratch/postfix/bin
		maillog_file_prefixes = $scratch
		maillog_file = $scratch/$1.log
		mail_owner = mail
		setgid_group = daemon
		virtual_uid_maps = static:$(id -u nobody)
		virtual_gid_maps = static:$(id -g nobody)
		inet_interfaces = 127.0.0.1
		inet_protocols = ipv4
		mynetworks = 127.0.0.1
		mydestination =
		alias_maps =
		smtputf8_enable = no
		smtpd_peername_lookup = no
		smtp_dns_support_level = disabled
	EOF
}

postfix_services() {
	printf '%s\n' "127.0.0.1:$1 inet n - y - - smtpd" \
		"127.0.0.1:$2 inet n - y - - smtpd -o smtpd_tls_wrappermode=yes" \
		'cleanup unix n - y - 0 cleanup' 'qmgr unix n - n 300 1 qmgr' 'tlsmgr unix - - y 1000? 1 tlsmgr' \
		'rewrite unix - - y - - trivial-rewrite' {bounce,defer,trace}' unix - - y - 0 bounce' \
		'smtp unix - - y - - smtp' {error,retry}' unix - - y - - error' 'virtual unix - n n - - virtual' \
		'anvil unix - - y - 1 anvil' 'scache unix - - y - 1 scache' 'proxymap unix - - n - - proxymap' \
		'tlsproxy unix - - y - 0 tlsproxy' 'flush unix n - y 1000? 0 flush' 'postlog unix-dgram n - n - 1 postlogd'
}

# set_postfix NAME 'PARAMETER = VALUE'...: each replaces any earlier line for that parameter
set_postfix() {
	printf '%s\n' "${@:2}" >>"$1/main.cf"
	tac "$1/main.cf" | awk '$2 == "=" && !seen[$1]++' | tac >"$1/main.new"
	mv "$1/main.new" "$1/main.cf"
	# Postfix waits while a file is new enough to be still in an editor.
	touch -d '10 seconds ago' "$1"/*.cf
}

# run_postfix NAME: sets $pid
run_postfix() {
	: >"$1.log"
	spawn "$1/master" "$scratch/postfix/libexec/master" -c "$scratch/$1" -e 1800
	await 20 grep -q 'daemon started' "$1.log" && return
	cat "$1/master.log" "$1.log" >&2
	exit 1
}

# start_postfix NAME relay|sender 'PARAMETER = VALUE'...: sets $smtp_port, and $smtps_port for TLS on connect
start_postfix() {
	smtp_port=$(free_port)
	until smtps_port=$(free_port) && ((smtps_port != smtp_port)); do :; done
	mkdir -p "$1"/{data,mail,queue/{pid,private,public,incoming,active,deferred,bounce,defer,trace,flush,hold,corrupt}}
	chown mail "$1"/{data,queue/*}
	chown root "$1/queue/pid"
	chown nobody "$1/mail"
	ln -s mail/box "$1/mailbox"
	postfix_services "$smtp_port" "$smtps_port" >"$1/master.cf"
	postfix_confinement "$1" | cat - "$source_dir/examples/mail/postfix-$2.cf" >"$1/main.cf"
	set_postfix "$1" "${@:3}"
	run_postfix "$1"
}

# start_postfix_relay NAME 'PARAMETER = VALUE'...: sets $relay to NAME, $relay_port and $relay_smtps_port
start_postfix_relay() {
	start_postfix "$1" relay "${@:2}"
	relay=$1 relay_port=$smtp_port relay_smtps_port=$smtps_port
}

# start_postfix_sender NAME IDENTITY 'PARAMETER = VALUE'...: with IDENTITY.pem and .key, towards $relay.
# A bounce goes nowhere.
start_postfix_sender() {
	start_postfix "$1" sender "identity = $2" "relay_port = $relay_port" \
		'transport_maps = inline:{ alice@example.com=error:unwanted }' "${@:3}"
}
