#!/bin/sh
# The settings are written here, and are not files of the package, so that neither an upgrade nor a purge touches them.
set -eu
[ "$1" = configure ] || exit 0
settings=/etc/shelftalker
data=/var/lib/shelftalker

getent passwd shelftalker >/dev/null || adduser --quiet --system --group --no-create-home --home "$data" shelftalker
install -d -m 700 -o shelftalker -g shelftalker "$data"

if [ ! -e "$settings/.env" ]; then
  domain=${SHELFTALKER_DOMAIN:-}
  case $domain in
    *[!A-Za-z0-9.-]*)
      echo "SHELFTALKER_DOMAIN must be a name alone, such as books.example. It is ignored: set APP_URL and AUTO_HTTPS in $settings/.env." >&2
      domain=
      ;;
  esac
  install -d -m 750 -g shelftalker "$settings"
  (cd "$settings" && env -i /usr/lib/shelftalker/shelftalker init >/dev/null)
  sed -i -e "s|^#STORAGE_DIR=.*|STORAGE_DIR=$data|" -e "s|^#CONFIG_DIR=.*|CONFIG_DIR=$settings/config|" "$settings/.env"
  if [ -n "$domain" ]; then
    sed -i -e "s|^#APP_URL=.*|APP_URL=https://$domain|" -e "s|^#AUTO_HTTPS=.*|AUTO_HTTPS=on|" "$settings/.env"
  fi
  chgrp shelftalker "$settings/.env" "$settings/config" "$settings"/config/*.yaml
  chmod u=rwX,g=rX,o= "$settings/.env" "$settings/config" "$settings"/config/*.yaml
fi

# As in Debian's own packages: the service is enabled unless the operator has disabled it.
deb-systemd-helper unmask shelftalker.service >/dev/null || true
if deb-systemd-helper --quiet was-enabled shelftalker.service; then
  deb-systemd-helper enable shelftalker.service >/dev/null || true
else
  deb-systemd-helper update-state shelftalker.service >/dev/null || true
fi
if [ -d /run/systemd/system ]; then
  systemctl --system daemon-reload >/dev/null || true
  deb-systemd-invoke restart shelftalker.service >/dev/null || true
fi

# After an upgrade the server migrates the database by itself.
if [ -z "${2:-}" ]; then
  shelftalker setup || echo "Mend $settings/.env, then run: sudo shelftalker setup" >&2
fi
