package provider

import (
	"context"
	"fmt"
	"net/url"
	"time"
)

// Exchange describes one request and its reply, with secrets hidden.
type Exchange struct {
	Request  string // the method and the address, without its query
	Status   int    // zero when nothing came back
	Excerpt  string // the start of the reply
	Duration time.Duration
}

// Tracer receives the requests and notes of a call, for "supplier check" to print.
type Tracer struct {
	OnExchange func(Exchange)
	OnNote     func(string)
}

type tracerKey struct{}

// WithTracer returns a context that makes every Client report to tracer.
func WithTracer(ctx context.Context, tracer Tracer) context.Context {
	return context.WithValue(ctx, tracerKey{}, tracer)
}

// Note tells the context's Tracer, if it has one, about a problem that was worked around. Notes are in English.
func Note(ctx context.Context, format string, values ...any) {
	if tracer, ok := ctx.Value(tracerKey{}).(Tracer); ok {
		tracer.OnNote(fmt.Sprintf(format, values...))
	}
}

func (c *Client) traceExchange(ctx context.Context, r Request, got Response, took time.Duration) {
	tracer, ok := ctx.Value(tracerKey{}).(Tracer)
	if !ok {
		return
	}
	exchange := Exchange{Request: r.Method, Status: got.Status, Duration: took}
	if u, err := url.Parse(r.URL); err == nil {
		// The query is left out whole: any of its values might be a key.
		exchange.Request += " " + c.Secrets.Excerpt(u.Scheme+"://"+u.Host+u.EscapedPath(), 200)
	}
	if !r.SecretReply {
		exchange.Excerpt = c.Secrets.Excerpt(string(got.Body), 600)
	}
	tracer.OnExchange(exchange)
}
