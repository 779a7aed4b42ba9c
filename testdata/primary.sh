# A real primary on loopback, which takes updates and signs online; sourced after stage.sh.
# shellcheck shell=bash disable=SC2034,SC2154

configure_knot() {
	keymgr -t fleet-key "${TSIG_ALGORITHM:-hmac-sha256}" >tsig.key
	cat tsig.key - >knot/conf <<-EOF
		server:
		  listen: 127.0.0.1@$primary_port
		  rundir: $scratch/knot
		database:
		  storage: $scratch/knot
		log:
		  - target: stderr
		    any: info
		acl:
		  - id: fleet
		    key: fleet-key
		    action: [update, transfer]
		template:
		  - id: default
		    global-module: mod-stats
		zone:
		  - domain: example.com
		    file: $scratch/knot/zone
		    zonefile-sync: -1
		    dnssec-signing: on
		    acl: fleet
	EOF
	primary_command=(knotd -c knot/conf)
}

# With validation off it has no cause to ask anyone anything.
configure_bind() {
	tsig-keygen -a "${TSIG_ALGORITHM:-hmac-sha256}" fleet-key >tsig.key
	cat tsig.key - >bind/conf <<-EOF
		controls { };
		options {
			directory "$scratch/bind"; pid-file none; session-keyfile none;
			listen-on port $primary_port { 127.0.0.1; }; listen-on-v6 { none; };
			recursion no; dnssec-validation no; notify no; max-ixfr-ratio unlimited;
		};
		zone "example.com" {
			type primary; file "zone"; dnssec-policy default;
			update-policy { grant fleet-key zonesub ${BIND_TYPES:-ANY}; };
			allow-transfer { key fleet-key; };
		};
	EOF
	primary_command=(named -g -c "$scratch/bind/conf")
}

ask_primary() {
	kdig @127.0.0.1 -p "$primary_port" +timeout=1 +retry=0 +noall +answer "$@"
}

is_signed() {
	ask_primary example.com DNSKEY | grep -E 'DNSKEY.257' >anchor && [[ $(ask_primary +dnssec ns.example.com A) == *RRSIG* ]]
}

# Sets $primary_pid. It ends by itself if whoever started it is killed.
run_primary() {
	spawn primary timeout 1800 "${primary_command[@]}"
	primary_pid=$pid
	await 60 is_signed && return
	cat primary.log >&2
	exit 1
}

# start_primary knot|bind [RECORD...]: serves example.com, with its key in tsig.key and its trust anchor in
# anchor. Sets $primary to the flags that reach it.
start_primary() {
	rm -rf "$1"
	mkdir "$1"
	primary_port=$(free_port)
	printf '%s\n' 'example.com. 300 SOA ns.example.com. admin.example.com. 1 1h 1h 1w 300' \
		'example.com. 300 NS ns.example.com.' 'ns.example.com. 300 A 127.0.0.1' "${@:2}" >"$1/zone"
	"configure_$1"
	run_primary
	primary=(--primary "127.0.0.1:$primary_port" --tsig tsig.key)
}

# in_zone SUBCOMMAND ARGUMENT...
in_zone() {
	"$dance" "$1" --zone example.com "${primary[@]}" "${@:2}"
}

# Gives its input to the primary's own nsupdate.
apply_script() {
	if [[ ${primary_command[0]} == knotd ]]; then
		knsupdate -k <(sed -n '1s/^# //p' tsig.key)
	else
		nsupdate -k tsig.key
	fi
}

# update 'add RECORD'|'delete NAME TYPE'...
update() {
	printf '%s\n' "server 127.0.0.1 $primary_port" 'zone example.com.' "${@/#/update }" send | apply_script
}
