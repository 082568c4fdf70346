// Package httpconn wraps the server's TCP connections to remove two costs that net/http adds to every
// response: resetting timers (deadlines.go), and sending a page of over 4 KB in two system calls (this file).
// Handlers see no difference. Serve is the only entry point.
package httpconn

import (
	"net"
	"net/http"
	"sync"
	"time"
)

// Serve is server.Serve(listener), with each connection wrapped. It adds to server.ConnState.
func Serve(server *http.Server, listener net.Listener) error {
	earlier := server.ConnState
	server.ConnState = func(c net.Conn, state http.ConnState) {
		if earlier != nil {
			earlier(c, state)
		}
		if state == http.StateIdle { // the response is complete
			_ = c.(*conn).flush() // if the client has gone, the next read fails too
		}
	}
	return server.Serve(wrappingListener{listener})
}

type wrappingListener struct{ net.Listener }

func (l wrappingListener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &conn{Conn: accepted, opened: time.Now()}, nil
}

type conn struct {
	net.Conn
	opened time.Time

	readMu       sync.Mutex // net/http reads in one goroutine while it sets deadlines in another
	readDeadline deadline
	reading      bool

	writeMu       sync.Mutex
	writeDeadline deadline
	held          []byte // written, but not yet sent
}

// NetConn returns the connection that is wrapped.
func (c *conn) NetConn() net.Conn { return c.Conn }

// bufferSize is the size of net/http's write buffer. A write of exactly that size means
// that the buffer has filled up, so the rest of the response is probably about to follow.
const bufferSize = 4 << 10

// Write holds a full buffer back, and sends it together with the next write or at the end of the response.
func (c *conn) Write(p []byte) (int, error) {
	c.writeMu.Lock()
	defer c.writeMu.Unlock()
	if len(p) == bufferSize && len(c.held) == 0 {
		c.held = append(c.held, p...)
		return len(p), nil
	}
	return c.send(p)
}

// send writes the held bytes and then p, and returns how much of p was written. The caller must hold writeMu.
func (c *conn) send(p []byte) (int, error) {
	if err := c.writeDeadline.apply(c.Conn.SetWriteDeadline); err != nil {
		return 0, err
	}
	held := len(c.held)
	if held == 0 {
		return c.Conn.Write(p)
	}
	both := net.Buffers{c.held, p}
	c.held = c.held[:0]
	written, err := both.WriteTo(c.Conn)
	return max(0, int(written)-held), err
}

func (c *conn) flush() error {
	c.writeMu.Lock()
	defer c.writeMu.Unlock()
	if len(c.held) == 0 {
		return nil
	}
	_, err := c.send(nil)
	return err
}

// Close sends any held bytes first. A shutdown may call it while a write is stuck, and must not wait for that.
func (c *conn) Close() error {
	if c.writeMu.TryLock() {
		c.writeMu.Unlock()
		_ = c.flush() // the connection is closed either way
	}
	return c.Conn.Close()
}

// CloseWrite lets net/http finish a refusal cleanly while the client is still sending.
func (c *conn) CloseWrite() error {
	half, ok := c.Conn.(interface{ CloseWrite() error })
	if err := c.flush(); err != nil || !ok {
		return err
	}
	return half.CloseWrite()
}
