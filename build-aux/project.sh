# Packages and build trees, for ./run and the scripts behind it; sourced after common.sh.
# shellcheck shell=bash disable=SC2034,SC2154

build_packages=(gcc libc6-dev make autoconf automake libtool pkgconf libgnutls28-dev libunbound-dev
	libevent-dev libssl-dev libldns-dev nettle-dev dns-root-data)
gnutls_packages=(python3 autopoint gettext dpkg-dev patch xz-utils libgmp-dev libtasn1-6-dev
	libidn2-dev libunistring-dev libp11-kit-dev)
demo_packages=(openssl ldnsutils)
nginx_packages=(nginx nginx-dev libnginx-mod-stream)
test_packages=("${demo_packages[@]}" python3 procps softhsm2 check nsd gnutls-bin jq curl socat haproxy unbound
	knot knot-dnsutils bind9 bind9-dnsutils mosquitto mosquitto-clients libnss-wrapper bsdutils "${nginx_packages[@]}"
	libnginx-mod-{stream-js,http-echo,http-lua,mail,nchan} libmicrohttpd-dev libngtcp2-dev libngtcp2-crypto-gnutls-dev)
# An HTTP/3 client. Debian 12 has no such package, and its nginx no HTTP/3.
grep -qx VERSION_CODENAME=bookworm /etc/os-release || test_packages+=(python3-aioquic)

install_packages() {
	"$top/build-aux/install-packages" "${build_packages[@]}" "${gnutls_packages[@]}" "$@"
}

# Outside CI, what can't be had is reported and done without.
do_without() {
	[[ ${CI:-} != true ]] || die "$1"
	say "$1; $2"
}

# Sets $gnutls to the patched library's prefix, or to "no".
find_gnutls() {
	local status=0
	gnutls=$("$top/build-aux/build-gnutls") || status=$?
	((status == 0 || status == 3)) || exit 1
	((status != 0)) || return 0
	do_without "The patched GnuTLS can't be built without its source" \
		"building on stock GnuTLS. Set GNUTLS_SOURCE to a folder or tarball to have it"
	gnutls=no
}

# build_tree FOLDER CONFIGURE-ARGUMENT...: configures again only if something has changed
build_tree() {
	local tree=$top/$1 log=$top/$1/build.log wanted
	shift
	wanted="$* $(pkg-config --list-all 2>/dev/null | sort | cksum)"
	mkdir -p "$tree" "$top/build-aux/autotools"
	: >"$log"
	[[ -e $top/configure && -e $top/Makefile.in ]] || step "$log" "Generating configure" autoreconf -fi "$top"
	if [[ ! -e $tree/Makefile || $(cat "$tree/configured" 2>/dev/null) != "$wanted" ]]; then
		[[ ! -e $tree/Makefile ]] || make -C "$tree" clean >>"$log" 2>&1 || true
		step "$log" "Configuring ${tree#"$top"/}" env -C "$tree" CONFIG_SHELL=/bin/sh "$top/configure" "$@"
		echo "$wanted" >"$tree/configured"
	fi
	step "$log" "Building ${tree#"$top"/}" make -C "$tree" -j"$jobs"
}

# build_module FOLDER FLAG...: the nginx module, which finds the libraries of that tree where they are
build_module() {
	"$top/build-aux/build-nginx" "$top/$1" "-Wl,-rpath,$top/$1/lib/.libs" "${@:2}"
}

# prepare PACKAGE...: all that it takes to have build/src/dance
prepare() {
	install_packages "$@"
	find_gnutls
	build_tree build --with-gnutls="$gnutls"
}

# print_results FOLDER TITLE: a line for each test's log there; also adds to the totals
print_results() {
	local log
	echo "On $2:"
	while read -r log; do
		printf '    %-20s %s' "${log#"$1"/}" "$(grep -E '^[0-9]+ passed' "$log" | tee -a "$top/build/test-totals")"
		grep -c '^left out' "$log" | sed 's/^0$//; s/^[1-9].*/; & left out, as the log says/' || true
	done < <(find "$1" -name '*.log' | sort)
}

# check_tree FOLDER TITLE MAKE-ARGUMENT...: runs `make check`
check_tree() {
	local tree=$top/$1 title=$2
	shift 2
	find "$tree/tests" -name '*.log' -delete 2>/dev/null || true
	step "$tree/check.log" "Testing on $title" env VERBOSE=1 make -C "$tree" -j"$((jobs * 2))" check "$@"
	print_results "$tree/tests" "$title"
}

run_each() {
	local logs=$1 test
	shift
	for test in "$@"; do
		echo "$test" "$logs/$(basename "$test" .test).log"
	done | xargs -P 3 -L 1 sh -c "\"\$0\" >\"\$1\" 2>&1 || { tail -n 60 \"\$1\" && exit 1; }"
}

# check_each LOG-FOLDER TITLE TEST...: for tests that `make check` does not run
check_each() {
	rm -rf "$1" "$1.log"
	mkdir -p "$1"
	step "$1.log" "Testing on $2" run_each "$1" "${@:3}"
	print_results "$1" "$2"
}

print_totals() {
	awk '{ passed += $1; failed += $3 } END { printf "%d passed, %d failed\n", passed, failed }' \
		"$top/build/test-totals"
}
