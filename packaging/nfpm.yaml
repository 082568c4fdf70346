# The .deb. scripts/package sets the variables.
name: shelftalker
version: ${VERSION}
version_schema: none
arch: ${GOARCH}
platform: linux
section: web
priority: optional
maintainer: Shelftalker <shelftalker@localhost>
license: MIT
description: |
  website for an independent bookshop
  Recommendations, the whole stock and reservations, managed in the browser.
depends: [adduser, ca-certificates, init-system-helpers (>= 1.52), util-linux (>= 2.33)]
umask: 0o022
contents:
  - { src: "${BINARY}", dst: /usr/lib/shelftalker/shelftalker, expand: true }
  - { src: packaging/shelftalker.sh, dst: /usr/bin/shelftalker, file_info: { mode: 0o755 } }
  - { src: packaging/shelftalker.service, dst: /lib/systemd/system/shelftalker.service, file_info: { mode: 0o644 } }
  - { src: LICENSE, dst: /usr/share/doc/shelftalker/copyright }
  - { src: README.md, dst: /usr/share/doc/shelftalker/README.md }
  - { src: docs, dst: /usr/share/doc/shelftalker/docs, type: tree }
scripts:
  postinstall: packaging/postinst.sh
  preremove: packaging/prerm.sh
  postremove: packaging/postrm.sh
