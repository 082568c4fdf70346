// Package allowance bounds the memory that a server's connections and unfinished requests take together. Start at New.
//
// Each connection is charged for itself and for what it has sent of its present request. When the total passes the allowance, the
// connection with the highest charge is closed, or among equals the one that has been quiet longest. A visitor's request is
// small and new, so it is served however many others are being held open.
package allowance

import (
	"context"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
)

// What is charged, in bytes.
const (
	// connectionCost covers a connection's goroutines and buffers, or those of one HTTP/2 request.
	connectionCost = 32 << 10
	// The first headerBytes of a request may be headers, which take many times their size once they are parsed.
	headerBytes  = 36 << 10
	headerWeight = 12
	bodyWeight   = 3 // a buffer that has just doubled, and the one that it replaced
)

// Allowance is safe for concurrent use.
type Allowance struct {
	limit int64
	used  atomic.Int64
	ticks atomic.Int64 // orders the connections' activity

	mu    sync.Mutex
	conns map[*conn]bool
}

// New returns an allowance of some bytes.
func New(bytes int64) *Allowance { return &Allowance{limit: bytes, conns: map[*conn]bool{}} }

// Listener charges the TCP connections that l accepts. The server must have been given to Attach.
func (a *Allowance) Listener(l net.Listener) net.Listener { return listener{l, a} }

type connKey struct{}

// Attach makes a server tell the allowance when a request has ended. It sets ConnState and ConnContext, and wraps the Handler.
func (a *Allowance) Attach(server *http.Server) {
	server.ConnState = func(c net.Conn, state http.ConnState) {
		if charged := unwrap(c); charged != nil && state == http.StateIdle {
			charged.endRequest()
		}
	}
	server.ConnContext = func(ctx context.Context, c net.Conn) context.Context {
		return context.WithValue(ctx, connKey{}, unwrap(c))
	}
	handler := server.Handler
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.ProtoMajor > 1 { // one connection carries many such requests at once, with their headers compressed
			if c, _ := r.Context().Value(connKey{}).(*conn); c != nil {
				cost := int64(connectionCost + 128*len(r.Header))
				c.addFixed(cost)
				defer c.addFixed(-cost)
			}
		}
		handler.ServeHTTP(w, r)
	})
}

// Exempt stops charging for the rest of a request, and keeps its connection open. It is for a sender who is trusted, or a body
// that has a bound of its own.
func Exempt(r *http.Request) {
	if c, _ := r.Context().Value(connKey{}).(*conn); c != nil {
		c.exempt.Store(true)
	}
}

// unwrap finds the charged connection under any others, such as that of TLS. It may return nil.
func unwrap(c net.Conn) *conn {
	for {
		switch typed := c.(type) {
		case *conn:
			return typed
		case interface{ NetConn() net.Conn }:
			c = typed.NetConn()
		default:
			return nil
		}
	}
}

// add changes the total, and closes connections until that is within the limit.
func (a *Allowance) add(bytes int64) {
	if a.used.Add(bytes) <= a.limit || bytes <= 0 {
		return
	}
	for a.used.Load() > a.limit {
		victim := a.costliest()
		if victim == nil {
			return
		}
		_ = victim.Close() // its request fails, which frees its memory
	}
}

func (a *Allowance) costliest() (victim *conn) {
	a.mu.Lock()
	defer a.mu.Unlock()
	var highest, oldest int64
	for c := range a.conns {
		// In whole connections' worth, so that ordinary requests are all equal, and the quietest goes first.
		size := c.charge.Load() / (2 * connectionCost)
		active := c.lastActive.Load()
		if !c.exempt.Load() && (victim == nil || size > highest || size == highest && active < oldest) {
			victim, highest, oldest = c, size, active
		}
	}
	return victim
}
