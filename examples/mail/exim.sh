# Exims in the scratch folder, for the mail demos and tests; sourced after stage.sh.
# Each has a folder NAME with its configuration, spool and mailbox, and logs to NAME.log.
# shellcheck shell=bash disable=SC2034,SC2154

# Exim refuses to deliver as root, and its user may be unable to reach the checkout or the cache.
owner=$(id -u) group=$(id -g) as_owner=()
if ((owner == 0)); then
	owner=$(id -u nobody) group=$(id -g nobody)
	as_owner=(setpriv --reuid "$owner" --regid "$group" --clear-groups)
fi
cp -RL "$build_dir/exim" .

# What keeps an Exim in its folder, on loopback, and from asking DNS anything of its own.
confinement() {
	cat <<-EOF
		HOME = $scratch/$1
		KEYS = $scratch
		RESOLVER = 127.0.0.1:$(<port)
		exim_path = $scratch/exim/bin/exim
		exim_user = $owner
		exim_group = $group
		deliver_drop_privilege
		keep_environment =
		spool_directory = HOME/spool
		log_file_path = HOME/%slog
		local_interfaces = 127.0.0.1
		notifier_socket =
		host_lookup =
		rfc1413_hosts =
	EOF
}

# configure NAME relay|sender 'OPTION = VALUE'...: each replaces the sample's line, or is added to
# the main section.
configure() {
	local name=$1 sample=$source_dir/examples/mail/$2.conf
	shift 2
	mkdir -p "$name"
	{
		confinement "$name"
		printf '%s\n' "$@" | awk '
			FILENAME == "-" { if (NF) { wanted[$1] = $0; order[++count] = $1 }; next }
			$1 in wanted { used[$1]; $0 = wanted[$1] }
			{ body = body $0 "\n" }
			END {
				for (i = 1; i <= count; i++) if (!(order[i] in used)) print wanted[order[i]]
				printf "%s", body
			}' - "$sample"
	} >"$name/exim.conf"
	ln -sf "$name/mainlog" "$name.log"
	chown -R "$owner:$group" exim "$name/exim.conf" ./*.pem ./*.key anchor
	chown "$owner:$group" . "$name"
}

# exim NAME ARGUMENT...
exim() {
	"${as_owner[@]}" "$scratch/exim/bin/exim" -C "$scratch/$1/exim.conf" "${@:2}"
}

# start_exim NAME: sets $smtp_port, and $smtps_port for TLS on connect
start_exim() {
	smtp_port=$(free_port)
	until smtps_port=$(free_port) && ((smtps_port != smtp_port)); do :; done
	sed -i "1i tls_on_connect_ports = $smtps_port" "$1/exim.conf"
	spawn "$1/daemon" "${as_owner[@]}" "$scratch/exim/bin/exim" -C "$scratch/$1/exim.conf" \
		-bdf -oX "$smtp_port:$smtps_port"
	await 20 grep -q 'daemon started' "$1.log" && return
	cat "$1/daemon.log" "$1.log" >&2
	exit 1
}

# start_relay NAME 'OPTION = VALUE'...: sets $relay to NAME, $relay_port and $relay_smtps_port
start_relay() {
	configure "$1" relay "${@:2}"
	start_exim "$1"
	relay=$1 relay_port=$smtp_port relay_smtps_port=$smtps_port
}

# configure_sender NAME IDENTITY 'OPTION = VALUE'...: with IDENTITY.pem and .key, towards $relay
configure_sender() {
	configure "$1" sender "IDENTITY = $2" "RELAY_PORT = $relay_port" "${@:3}"
}
