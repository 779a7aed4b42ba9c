# Fetches and patches a mail server's Debian source; sourced after common.sh.
# shellcheck shell=bash disable=SC2154

# newest_source PACKAGE FOLDER [COMMAND]: unpacks the newest that the mirror has whole, and sets $version.
# It stops sooner at a version for which COMMAND succeeds.
newest_source() {
	local versions
	say "Looking for the source package $1"
	mapfile -t versions < <("$top/build-aux/debian-source" versions "$1")
	for version in "${versions[@]}"; do
		rm -rf "$2"
		"${3:-false}" || "$top/build-aux/debian-source" unpack "$1" "$version" "$2" || continue
		[[ $version == "${versions[0]}" ]] ||
			say "WARNING: using $1 $version, as ${versions[0]} can't be had." \
				"It may lack security fixes, so keep it on loopback."
		return 0
	done
	die "apt can fetch no source package $1"
}

apply() {
	patch -p1 --fuzz=0 --forward --silent <"$top/patches/$1" >&2 || die "patches/$1 does not apply to version $version"
}

# These two work in the present folder.
patch_exim4() {
	apply exim/dance.patch
}

patch_postfix() {
	local series
	series=$(cut -d. -f1,2 <<<"$version")
	[[ -e $top/patches/postfix/dance-$series.patch ]] || die "there is no patch for Postfix $series in patches/postfix"
	apply postfix/dance.patch
	apply "postfix/dance-$series.patch"
}

soname_of() {
	objdump -p "$top/build/lib/.libs/$1.so" | awk '$1 == "SONAME" { print $2 }'
}
