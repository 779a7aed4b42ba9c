# Debian's nginx with the module, in the scratch folder; sourced after stage.sh.
# shellcheck shell=bash disable=SC2034,SC2154

module=$build_dir/nginx/ngx_http_dance_module.so
# Its workers are another user if the master is root.
chmod 755 .

# confine_nginx FILE: keeps the temporary files of its http block here too
confine_nginx() {
	sed -i "s|^http {|& $(printf '%s_temp_path temp; ' client_body proxy fastcgi uwsgi scgi)|" "$1"
}

# nginx_with FILE ARGUMENT...
nginx_with() {
	local command=(env "${nginx_environment[@]}" nginx -p "$scratch" -c "$scratch/$1" -e stderr -g "daemon off; pid $1.pid;" "${@:2}")
	[[ ${FUNCNAME[1]} != spawn ]] || exec "${command[@]}"
	"${command[@]}"
}
nginx_environment=()

# start_nginx NAME PORT: runs NAME.conf, logging to NAME.log; sets $pid
start_nginx() {
	confine_nginx "$1.conf"
	spawn "$1" nginx_with "$1.conf"
	await 30 port_is_open "$2" && return
	cat "$1.log" >&2
	exit 1
}
