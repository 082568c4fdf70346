#!/bin/sh
# Runs a command on the installed shop: with its settings, and as its user, so that root never comes to own its files.
set -eu
program=/usr/lib/shelftalker/shelftalker

case "${1:---help}" in
  -h | --help | --version) exec "$program" "$@" ;;
esac
umask 077
export SHELFTALKER_ENV_FILE=/etc/shelftalker/.env
case "$(id -un)" in
  shelftalker) exec "$program" "$@" ;;
  root) exec setpriv --reuid shelftalker --regid shelftalker --init-groups "$program" "$@" ;;
esac
echo "shelftalker: this works on the installed shop, so run it with sudo. For one of your own, run $program." >&2
exit 1
