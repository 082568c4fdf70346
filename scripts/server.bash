# Shared by with-mariadb and with-mysql: a database server on loopback that is gone when the script ends.
# shellcheck shell=bash

folder=$(mktemp -d)
server=
trap '[[ -z $server ]] || { kill "$server"; wait "$server"; } 2>/dev/null || true; rm -rf "$folder"' EXIT

# Both the command that makes the data folder and the server take these first. A server deletes the
# temporary tables that it finds at start-up, so servers that share a tmpdir break one another.
options=(--no-defaults "--datadir=$folder/data" "--tmpdir=$folder" "--user=$(id -un)")

fail_with_log() {
  cat "$folder/log" >&2
  exit 1
}

listening() { (: <"/dev/tcp/127.0.0.1/$1") 2>/dev/null; }

# initialise PROGRAM [OPTION...] makes the data folder.
initialise() {
  "$1" "${options[@]}" "${@:2}" >"$folder/log" 2>&1 || fail_with_log
}

# start PROGRAM [OPTION...] starts the server, waits until it is ready, and exports TEST_MYSQL_URL.
start() {
  local port=$((20000 + RANDOM % 10000))
  while listening "$port"; do port=$((port + 1)); done
  "$1" "${options[@]}" "${@:2}" "--socket=$folder/socket" "--port=$port" --bind-address=127.0.0.1 --max-connections=500 >>"$folder/log" 2>&1 &
  server=$!
  # The socket file shows that the port is this server's. It does not answer a client until it is ready.
  local deadline=$((SECONDS + 120))
  until [[ -S $folder/socket ]] && listening "$port"; do
    if ! kill -0 "$server" 2>/dev/null || ((SECONDS > deadline)); then fail_with_log; fi
    sleep 0.1
  done
  export TEST_MYSQL_URL="mysql://root@127.0.0.1:$port"
}
