package https

import (
	"context"
	"log/slog"
	"strings"
)

// WithoutHandshakeErrors returns a handler for http.Server's log that drops failed TLS handshakes. On a public
// address, scanners cause thousands a day.
func WithoutHandshakeErrors(next slog.Handler) slog.Handler { return handshakeFilter{next} }

type handshakeFilter struct{ slog.Handler }

func (f handshakeFilter) Handle(ctx context.Context, record slog.Record) error {
	if strings.HasPrefix(record.Message, "http: TLS handshake error") {
		return nil
	}
	return f.Handler.Handle(ctx, record)
}
