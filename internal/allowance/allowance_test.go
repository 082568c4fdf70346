package allowance

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"shelftalker/tests/rig"
)

// startServer reads each request's body. It counts the requests that have begun, and those that are still being read.
func startServer(t *testing.T, a *Allowance) (server *httptest.Server, begun, reading *atomic.Int32) {
	begun, reading = new(atomic.Int32), new(atomic.Int32)
	server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/trusted" {
			Exempt(r)
		}
		reading.Add(1)
		begun.Add(1)
		defer reading.Add(-1)
		size, _ := io.Copy(io.Discard, r.Body)
		fmt.Fprint(w, size)
	}))
	server.Listener = a.Listener(server.Listener)
	a.Attach(server.Config)
	server.Start()
	t.Cleanup(server.Close)
	return server, begun, reading
}

func TestUnfinishedRequestsGiveWayToAVisitor(t *testing.T) {
	for _, sent := range []int{0, 100 << 10} {
		a := New(1 << 20)
		server, begun, reading := startServer(t, a)
		for n := range int32(100) {
			conn, err := net.Dial("tcp", server.Listener.Addr().String())
			rig.Check(t, err)
			defer conn.Close()
			fmt.Fprintf(conn, "POST / HTTP/1.1\r\nHost: shop\r\nContent-Length: 999999\r\n\r\n")
			rig.Eventually(t, "the request begins", func() bool { return begun.Load() > n })
			fmt.Fprint(conn, strings.Repeat("a", sent))
		}
		most := int32((1 << 20) / (connectionCost + sent))
		rig.Eventually(t, "the others are closed", func() bool { return reading.Load() <= most })
		rig.NewClient(t, server.URL).Get("/").Is(http.StatusOK)
	}
}

func TestATrustedBodyMayBeLargerThanTheAllowance(t *testing.T) {
	a := New(1 << 20)
	server, _, _ := startServer(t, a)
	client, body := rig.NewClient(t, server.URL), make([]byte, 8<<20)
	client.Send(http.MethodPost, "/trusted", nil, body).Is(http.StatusOK, "8388608")
	_, err := client.Try(http.MethodPost, "/", nil, body)
	rig.Equal(t, "a stranger's is cut off", err != nil, true)
	client.CloseIdleConnections()
	rig.Eventually(t, "all is given back", func() bool { return a.used.Load() == 0 })
}
