package bookapi

import (
	"context"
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

type observerKey struct{}

// observing returns a context under which every exchange is passed to observe.
func observing(ctx context.Context, observe func(exchange)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

func (c *client) report(ctx context.Context, r request, got reply, took time.Duration) {
	observe, ok := ctx.Value(observerKey{}).(func(exchange))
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
	observe(seen)
}
