# A MariaDB and a PostgreSQL for one run, each on a socket only. The tests find them by the two exported variables.

start_databases() {
  mariadb_dir=$(mktemp -d)
  export MARIADB_SOCKET="$mariadb_dir/socket"
  local mariadb_options=(--no-defaults --datadir="$mariadb_dir/data" --user="$(id -un)")
  mariadb-install-db "${mariadb_options[@]}" --auth-root-authentication-method=normal --skip-test-db >/dev/null
  mariadbd "${mariadb_options[@]}" --socket="$MARIADB_SOCKET" --skip-networking 2>"$mariadb_dir/log" &
  mariadb_pid=$!
  for _ in $(seq 60); do
    if [ -S "$MARIADB_SOCKET" ]; then break; fi
    sleep 1
  done
  [ -S "$MARIADB_SOCKET" ] || { cat "$mariadb_dir/log"; return 1; }

  postgres_dir=$(mktemp -d)
  export POSTGRES_SOCKET_DIR="$postgres_dir"
  if [ "$(id -u)" = 0 ]; then chown postgres "$postgres_dir"; fi
  postgres_tool initdb --username=postgres --auth=trust --encoding=UTF8 --no-locale --no-sync
  postgres_tool pg_ctl start --wait --log=log -o "-k $postgres_dir -c listen_addresses= -c fsync=off"
}

# PostgreSQL refuses to run as root.
postgres_tool() {
  local bin as_owner=()
  bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
  if [ "$(id -u)" = 0 ]; then as_owner=(runuser -u postgres --); fi
  (cd "$postgres_dir" && "${as_owner[@]}" "$bin/$1" -D data "${@:2}" >/dev/null)
}

stop_databases() {
  if [ -n "${postgres_dir-}" ]; then postgres_tool pg_ctl stop -m immediate || true; fi
  if [ -n "${mariadb_pid-}" ]; then kill "$mariadb_pid" && wait "$mariadb_pid" || true; fi
  rm -rf ${postgres_dir:+"$postgres_dir"} ${mariadb_dir:+"$mariadb_dir"}
}
