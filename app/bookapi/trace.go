package bookapi

import (
	"context"
	"fmt"
	"net/url"
	"time"
)

// exchange is one request and its reply, with no secrets in it.
type exchange struct {
	request string
	status  int // zero when nothing came back
	excerpt string
	took    time.Duration
}

// observer is told of every exchange, and of what was done about an oddity that is no error.
type observer struct {
	exchange func(exchange)
	note     func(string)
}

type observerKey struct{}

// observing returns a context under which o is told.
func observing(ctx context.Context, o observer) context.Context {
	return context.WithValue(ctx, observerKey{}, o)
}

// note adds a line to the output of Check, if that is the caller.
func note(ctx context.Context, format string, values ...any) {
	if o, ok := ctx.Value(observerKey{}).(observer); ok {
		o.note(fmt.Sprintf(format, values...))
	}
}

func (c *client) report(ctx context.Context, r request, got reply, took time.Duration) {
	o, ok := ctx.Value(observerKey{}).(observer)
	if !ok {
		return
	}
	seen := exchange{request: r.method, status: got.status, took: took}
	if u, err := url.Parse(r.url); err == nil {
		// The query is left out whole: any of its values might be a key.
		seen.request += " " + c.secrets.excerpt(u.Scheme+"://"+u.Host+u.EscapedPath(), 200)
	}
	if !r.private {
		seen.excerpt = c.secrets.excerpt(string(got.body), 600)
	}
	o.exchange(seen)
}
