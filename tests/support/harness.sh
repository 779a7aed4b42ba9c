# Checks for the shell tests; sourced, not run. A test ends by calling `report`.
# shellcheck shell=bash disable=SC2034

# shellcheck source=testdata/stage.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../testdata/stage.sh"
passed=0
failed=0
sensor=sensor._device.example.com
meter=meter._device.example.com
pump=pump.fleet._device.example.com

# expect STATUS PATTERN COMMAND...: the extended regular expression must match some line of output
expect() {
	local want=$1 pattern=$2 status=0
	shift 2
	"$@" >"$scratch/output" 2>&1 || status=$?
	if [[ $status == "$want" ]] && { [[ -z $pattern ]] || grep -qaE -- "$pattern" "$scratch/output"; }; then
		passed=$((passed + 1))
		return
	fi
	failed=$((failed + 1))
	echo "FAIL at lines ${BASH_LINENO[*]}: $*"
	echo "  wanted status $want and /$pattern/; got status $status and:"
	tail -c 1500 "$scratch/output" | sed 's/^/  | /'
}

# A mistyped check must not pass by never running. This runs in a subshell, so it leaves a mark.
command_not_found_handle() {
	echo "FAIL: no command $1" | tee -a "$scratch/not-found" >&2
	return 127
}

holds() {
	expect 0 '' "$@"
}

not() {
	! "$@"
}

logged() {
	holds await 20 grep -qE -- "$2" "$1.log"
}

# Says aloud what is left out on stock GnuTLS.
with_patch() {
	gnutls_is_patched || { echo "left out, as it needs the patched GnuTLS: $1" && return 1; }
}

# Sets $stacks to those that can carry the extension.
find_stacks() {
	stacks=(openssl)
	! with_patch "the extension on GnuTLS" || stacks+=(gnutls)
}

publish_devices() {
	{
		"$dance" record sensor.pem meter.pem ed25519.pem rsa-pss.pem
		"$dance" record --name '*.ee.example.com' sensor.pem
		"$dance" record --name '*.fleet._device.example.com' --usage 2 fleet-ca.pem
	} >records
	lab start
	dns=(--resolver "127.0.0.1:$(<port)" --trust-anchor anchor)
}

# serve NAME FLAG...
serve() {
	local name=$1
	shift
	listen "$name" "$dance" serve --listen 127.0.0.1:0 --cert server.pem --key server.key "${dns[@]}" "$@" ||
		exit 1
}

# connect_as FIXTURE FLAG...: to $address
connect_as() {
	local who=$1
	shift
	timeout 60 "$dance" connect "$address" --ca-file ca.pem --cert "$who.pem" --key "$who.key" "$@"
}

# load MODE NAME COUNT [FIRST]: against $address, with sensor's key. Under `spawn` it keeps the job's id.
load() {
	local command=("$build_dir/tests/tools/load" "$1" "${address##*:}" sensor.both "${@:2}")
	[[ ${FUNCNAME[1]} != spawn ]] || exec "${command[@]}"
	"${command[@]}"
}

# backend NAME COMMAND: a Unix socket, NAME.sock, with that command behind each connection
backend() {
	spawn "$1" socat -t 30 "UNIX-LISTEN:$1.sock,fork,backlog=256" "SYSTEM:$2"
	await 10 test -S "$1.sock"
}

hex_of() {
	od -An -v -tx1 | tr -d ' \n'
}

# Keeps a client connected, through a tunnel, as descriptor 7.
hold_connection() {
	local server=$address
	listen tunnel "$dance" connect "$server" --insecure --name "$2" --cert "$1.pem" --key "$1.key" --listen 127.0.0.1:0
	exec 7<>"/dev/tcp/127.0.0.1/${address##*:}"
	address=$server
}

still_echoes() {
	local line
	(echo ping >&7) 2>/dev/null && read -r -t 20 line <&7 && [[ $line == ping ]]
}

# metric SERVER [PAGE]: with the HTTP status on its last line
metric() {
	curl -q -sS --noproxy '*' -w '%{http_code}\n' \
		"http://$(grep -m 1 -oE 'metrics[=":]+[0-9.:]+' "$1.log" | grep -oE '127[0-9.:]+')/${2:-metrics}"
}

# start_haproxy NAME BIND-OPTIONS LINE...: with one thread; sets $address and $pid
start_haproxy() {
	local port
	port=$(free_port)
	printf '%s\n' global 'nbthread 1' "maxconn ${haproxy_connections:-100}" defaults 'timeout connect 5s' 'timeout client 10m' \
		'timeout server 10m' 'listen one' "bind 127.0.0.1:$port $2" "${@:3}" >"$1.cfg"
	spawn "$1" haproxy -db -f "$1.cfg"
	await 20 port_is_open "$port"
	address=127.0.0.1:$port
}

quietly() {
	"$@" >/dev/null 2>&1
}

# shows PATTERN COMMAND...: for `await`
shows() {
	"${@:2}" 2>&1 | grep -aE -- "$1"
}

# soon PATTERN COMMAND...
soon() {
	holds await 30 shows "$@"
}

# reload SERVER PID: waits until it is done
reload() {
	local before
	before=$(grep -c event=reload "$1.log")
	kill -HUP "$2"
	soon "^$((before + 1))\$" grep -c event=reload "$1.log"
}

openssl_has_raw_keys() {
	[[ ! $("$dance" --version) =~ OpenSSL\ 3\.[01]\. ]] || { echo "left out, as it needs OpenSSL 3.2: $1" && return 1; }
}

# maps_gnutls private|system PID...: each process has that copy mapped, and not the other
maps_gnutls() {
	local process copies
	(($# > 1)) || return
	for process in "${@:2}"; do
		copies=$(grep -o '/.*/libgnutls\.so.*' "/proc/$process/maps" | sort -u | sed 's|.*/libdance/libgnutls.*|private|; s|^/.*|system|')
		[[ $copies == "$1" ]] || { echo "process $process maps: $copies" && return 1; }
	done
}

descriptors_of() {
	find "/proc/$1/fd" -mindepth 1 | wc -l
}

report() {
	! grep -E -A 30 'Sanitizer|runtime error' ./*.log 2>/dev/null || failed=$((failed + 1))
	[[ ! -e $scratch/not-found ]] || failed=$((failed + 1))
	echo "$passed passed, $failed failed"
	((failed == 0))
}

exec </dev/null
cat sensor.pem sensor.key >sensor.both
