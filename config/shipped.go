package config

import "embed"

// Shipped holds the commented settings files that "shelftalker init" writes.
//
//go:embed cache.yaml checkout.yaml site.yaml supplier.yaml env.example
var Shipped embed.FS
