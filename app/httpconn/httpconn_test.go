package httpconn_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strconv"
	"testing"
	"time"

	"shelftalker/app/httpconn"
	"shelftalker/tests/rig"
)

// serve starts a server on loopback, and returns its address.
func serve(t *testing.T, server *http.Server) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Check(t, err)
	go httpconn.Serve(server, listener) //nolint:errcheck // it ends when the server closes
	t.Cleanup(func() { server.Close() })
	return listener.Addr().String()
}

// Some of these sizes make a response, headers included, end exactly where a buffer does.
func TestResponsesOfEverySizeAroundTheBufferArriveWhole(t *testing.T) {
	body := make([]byte, 9000)
	for i := range body {
		body[i] = byte(i % 251)
	}
	address := serve(t, &http.Server{WriteTimeout: time.Minute, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.URL.Path[1:])
		w.Header().Set("Content-Length", r.URL.Path[1:])
		_, _ = w.Write(body[:size])
	})})
	client := rig.NewClient(t, "http://"+address)
	for _, header := range []http.Header{nil, {"Connection": {"close"}}} {
		for _, first := range []int{3900, 8000} {
			for size := first; size < first+200; size++ {
				if got := client.Send(http.MethodGet, fmt.Sprint("/", size), header, nil).Body; got != string(body[:size]) {
					t.Fatalf("%d bytes with %v: got %d, or other bytes", size, header, len(got))
				}
			}
		}
	}
}

func TestEveryTimeoutStillClosesTheConnection(t *testing.T) {
	const short, long = 50 * time.Millisecond, time.Hour
	const request = "GET / HTTP/1.1\r\nHost: shop\r\n\r\n"
	for name, c := range map[string]struct {
		header, body, idle time.Duration
		sent               string
	}{
		"idle":                   {long, long, short, request},
		"a later request's head": {short, long, long, request + "GET / HTTP/1.1\r\nHo"},
		"a body":                 {long, short, long, "POST / HTTP/1.1\r\nHost: shop\r\nContent-Length: 9\r\n\r\nhalf"},
	} {
		client, err := net.Dial("tcp", serve(t, &http.Server{
			ReadHeaderTimeout: c.header, ReadTimeout: c.body, IdleTimeout: c.idle, Handler: http.NotFoundHandler(),
		}))
		rig.Check(t, err)
		rig.Check(t, client.SetDeadline(time.Now().Add(time.Minute)))
		fmt.Fprint(client, c.sent)
		if _, err := io.ReadAll(client); errors.Is(err, os.ErrDeadlineExceeded) { // a reset is a close too
			t.Errorf("%s: %v", name, err)
		}
		client.Close()
	}
}

func TestAHandlerLearnsThatItsClientHasStoppedReadingOrGone(t *testing.T) {
	ended := make(chan error)
	address := serve(t, &http.Server{WriteTimeout: 50 * time.Millisecond, Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var err error
		for err == nil && r.URL.Path == "/endless" {
			_, err = w.Write(make([]byte, 1000))
		}
		if err == nil {
			ended <- nil // the client may now leave
			<-r.Context().Done()
			err = r.Context().Err()
		}
		ended <- err
	})})
	dial := func(path string) net.Conn {
		client, err := net.Dial("tcp", address)
		rig.Check(t, err)
		t.Cleanup(func() { client.Close() })
		fmt.Fprintf(client, "GET %s HTTP/1.1\r\nHost: shop\r\n\r\n", path)
		return client
	}

	dial("/endless")
	rig.Equal(t, "writing to a client that does not read times out", errors.Is(<-ended, os.ErrDeadlineExceeded), true)

	client := dial("/wait")
	rig.Check(t, <-ended)
	client.Close()
	rig.Equal(t, "the context of a client that has gone", <-ended, context.Canceled)
}
