#!/bin/sh
set -eu
if [ -d /run/systemd/system ]; then
  systemctl --system daemon-reload >/dev/null || true
fi
if [ "$1" = purge ]; then
  if command -v deb-systemd-helper >/dev/null; then
    deb-systemd-helper purge shelftalker.service >/dev/null || true
  fi
  echo "The shop's data is kept in /var/lib/shelftalker, and its settings in /etc/shelftalker."
fi
