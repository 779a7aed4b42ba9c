# What the demos and the shell tests share; sourced, not run. It moves to a scratch folder that has
# the fixtures of make-fixtures, and at exit ends what was started there.
# shellcheck shell=bash disable=SC2034

source_dir=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=$(cd "${DANCE_BUILD:-$source_dir/build}" && pwd)
dance=${DANCE:-$build_dir/src/dance}
scratch=$(mktemp -d)
started=()
PATH=$PATH:/usr/sbin:/sbin

clean_up() {
	# A background job that is ended as it starts still has this trap.
	((BASHPID == $$)) || return 0
	((${#started[@]} == 0)) || kill "${started[@]}" 2>/dev/null || true
	[[ ! -e $scratch/pid ]] || lab stop
	wait
	rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 1' INT TERM

lab() {
	"$source_dir/testdata/lab" "$1" "$scratch"
}

gnutls_is_patched() {
	[[ $("$dance" --version) == *', patched'* ]]
}

# await SECONDS COMMAND...: until the command succeeds
await() {
	local end=$((SECONDS + $1))
	shift
	until "$@" >/dev/null 2>&1; do
		((SECONDS <= end)) || return 1
		sleep 0.02
	done
}

# spawn NAME COMMAND...: runs it in the background, logging to NAME.log; sets $pid
spawn() {
	local name=$1
	shift
	: >"$name.log"
	"$@" >>"$name.log" 2>&1 </dev/null &
	pid=$!
	started+=("$pid")
}

says_it_listens() {
	grep -q listening "$1.log" || ! kill -0 "$pid"
}

# listen NAME COMMAND...: as spawn, for a server that logs its address; also sets $address
listen() {
	spawn "$@"
	await 60 says_it_listens "$1"
	if [[ $(grep -m 1 listening "$1.log") =~ (127\.[0-9.]+|\[::1\]):[0-9]+ ]]; then
		address=${BASH_REMATCH[0]}
		return
	fi
	cat "$1.log" >&2
	return 1
}

stop() {
	kill "$1" 2>/dev/null || true
	wait "$1"
}

# A port of loopback that nothing uses, for programs that can't choose their own.
free_port() {
	local port
	while port=$((10000 + RANDOM % 20000)); do
		grep -qi ":$(printf %04X "$port") " /proc/net/{tcp,udp} || break
	done
	echo "$port"
}

port_is_open() {
	grep -qi "0100007F:$(printf %04X "$1") 00000000:0000 0A" /proc/net/tcp
}

# wrong WHAT: ends a demo
wrong() {
	echo "WRONG: $*"
	tail -n 20 ./*.log 2>/dev/null
	exit 1
}

indent() {
	sed 's/^/  /'
}

# The median, least and most of the numbers on standard input.
spread() {
	sort -g | awk '{ all[NR] = $1 } END { printf "%.3f  (%.3f to %.3f)\n", all[int((NR + 1) / 2)], all[1], all[NR] }'
}

cd "$scratch" || exit
"$source_dir/testdata/make-fixtures" .
