package allowance

import (
	"net"
	"sync"
	"sync/atomic"
)

type listener struct {
	net.Listener
	allowance *Allowance
}

func (l listener) Accept() (net.Conn, error) {
	accepted, err := l.Listener.Accept()
	tcp, isTCP := accepted.(*net.TCPConn)
	if !isTCP {
		return accepted, err
	}
	a := l.allowance
	c := &conn{TCPConn: tcp, allowance: a}
	c.lastActive.Store(a.ticks.Add(1))
	a.mu.Lock()
	a.conns[c] = true
	a.mu.Unlock()
	c.addFixed(connectionCost)
	return c, nil
}

// conn embeds the concrete type, so that net.Buffers can still write to it in one system call.
type conn struct {
	*net.TCPConn
	allowance *Allowance

	charge     atomic.Int64
	lastActive atomic.Int64
	exempt     atomic.Bool

	mu          sync.Mutex
	fixed, read int64 // read counts the bytes of the present request
	closed      bool
}

func (c *conn) Read(p []byte) (int, error) {
	n, err := c.TCPConn.Read(p)
	if n > 0 && !c.exempt.Load() {
		c.lastActive.Store(c.allowance.ticks.Add(1))
		c.change(func() { c.read += int64(n) })
	}
	return n, err
}

func (c *conn) addFixed(bytes int64) { c.change(func() { c.fixed += bytes }) }

func (c *conn) endRequest() {
	c.exempt.Store(false)
	c.change(func() { c.read = 0 })
}

func (c *conn) Close() error {
	c.allowance.mu.Lock()
	delete(c.allowance.conns, c)
	c.allowance.mu.Unlock()
	c.change(func() { c.closed = true })
	return c.TCPConn.Close()
}

// change applies an edit, and passes the difference that it makes to the charge on to the allowance.
func (c *conn) change(edit func()) {
	c.mu.Lock()
	edit()
	charge := c.fixed + headerWeight*min(c.read, headerBytes) + bodyWeight*max(0, c.read-headerBytes)
	if c.closed {
		charge = 0
	}
	difference := charge - c.charge.Swap(charge)
	c.mu.Unlock()
	c.allowance.add(difference)
}
