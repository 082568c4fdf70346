package httpconn

import (
	"errors"
	"os"
	"time"
)

// net/http changes a connection's deadlines eight times for each request, and each change resets a timer. Here a change
// is only noted. It is passed on when a read or write needs it, and then only if it differs by more than tolerance.

// tolerance is how early a deadline may pass. The server's time-outs are 5 seconds or more.
const tolerance = 500 * time.Millisecond

// deadline is a read or a write deadline. The zero time means none.
type deadline struct {
	wanted  time.Time // what net/http last asked for
	applied time.Time // what the connection has
}

// apply calls set with the wanted deadline, unless the one applied is at most tolerance before it.
func (d *deadline) apply(set func(time.Time) error) error {
	if later := d.wanted.Sub(d.applied); later >= 0 && later <= tolerance {
		return nil
	}
	d.applied = d.wanted
	return set(d.wanted)
}

func (c *conn) Read(p []byte) (int, error) {
	if err := c.beginRead(); err != nil {
		return 0, err
	}
	n, err := c.Conn.Read(p)
	c.readMu.Lock()
	defer c.readMu.Unlock()
	c.reading = false
	return n, err
}

func (c *conn) beginRead() error {
	c.readMu.Lock()
	defer c.readMu.Unlock()
	// net/http cancels a read by setting a deadline long past, usually before that read has begun.
	if wanted := c.readDeadline.wanted; !wanted.IsZero() && wanted.Before(c.opened) {
		return os.ErrDeadlineExceeded
	}
	c.reading = true
	return c.readDeadline.apply(c.Conn.SetReadDeadline)
}

// SetReadDeadline takes effect at once if a read is waiting.
func (c *conn) SetReadDeadline(t time.Time) error {
	c.readMu.Lock()
	defer c.readMu.Unlock()
	c.readDeadline.wanted = t
	if !c.reading {
		return nil
	}
	return c.readDeadline.apply(c.Conn.SetReadDeadline)
}

// SetWriteDeadline takes effect at the next write. It ignores the clearing of the deadline, which net/http does before
// the held bytes are sent; it sets a new one for every request.
func (c *conn) SetWriteDeadline(t time.Time) error {
	c.writeMu.Lock()
	defer c.writeMu.Unlock()
	if !t.IsZero() {
		c.writeDeadline.wanted = t
	}
	return nil
}

func (c *conn) SetDeadline(t time.Time) error {
	return errors.Join(c.SetReadDeadline(t), c.SetWriteDeadline(t))
}
