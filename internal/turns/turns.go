// Package turns is middleware that keeps one client from taking all of something that requests share.
package turns

import (
	"sync"

	"github.com/labstack/echo/v4"

	"shelftalker/app/web"
)

type turns struct {
	atOnce  int
	mu      sync.Mutex
	clients map[string]*clientTurns
}

type clientTurns struct {
	running  chan struct{}
	requests int // running or waiting
}

// maxWaiting is how many requests of one client may wait. A shared connection, such as a school's, stays well under it.
const maxWaiting = 64

// PerClient lets each client have only atOnce requests under way. Its further ones wait, and other clients' do not.
func PerClient(atOnce int) echo.MiddlewareFunc {
	t := &turns{atOnce: atOnce, clients: map[string]*clientTurns{}}
	return func(next echo.HandlerFunc) echo.HandlerFunc {
		return func(c echo.Context) error {
			address := web.Client(c)
			client, admitted := t.join(address)
			if !admitted {
				web.RetryAfter(c, 0)
				return echo.ErrTooManyRequests
			}
			defer t.leave(address)
			select {
			case client.running <- struct{}{}:
				defer func() { <-client.running }()
				return next(c)
			case <-c.Request().Context().Done():
				return c.Request().Context().Err()
			}
		}
	}
}

func (t *turns) join(address string) (client *clientTurns, admitted bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	client = t.clients[address]
	if client == nil {
		client = &clientTurns{running: make(chan struct{}, t.atOnce)}
		t.clients[address] = client
	}
	if client.requests >= t.atOnce+maxWaiting {
		return nil, false
	}
	client.requests++
	return client, true
}

func (t *turns) leave(address string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	client := t.clients[address]
	client.requests--
	if client.requests == 0 {
		delete(t.clients, address)
	}
}
