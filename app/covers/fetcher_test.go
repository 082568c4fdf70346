package covers

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/png"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
)

// greyPNG returns a picture of one colour or, if marked, one with a white line in the middle.
func greyPNG(t *testing.T, width, height int, marked bool) []byte {
	t.Helper()
	canvas := image.NewPaletted(image.Rect(0, 0, width, height), color.Palette{color.Gray{Y: 90}, color.White})
	for x := width / 3; marked && x < width/2; x++ {
		canvas.SetColorIndex(x, height/2, 1)
	}
	var out bytes.Buffer
	if err := png.Encode(&out, canvas); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func sendBody(body []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(body) }
}

func sendStatus(status int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }
}

// serve starts a loopback server, and returns its host:port and a count of the connections to it.
func serve(t *testing.T, handler http.Handler) (string, *atomic.Int32) {
	var connections atomic.Int32
	server := httptest.NewUnstartedServer(handler)
	server.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			connections.Add(1)
		}
	}
	server.Start()
	t.Cleanup(server.Close)
	return server.Listener.Addr().String(), &connections
}

func TestFetchFollowsARedirectAndShrinks(t *testing.T) {
	body := greyPNG(t, 1000, 1600, true)
	store, _ := serve(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.UserAgent() != "Shelftalker/test" || r.Referer() != "" {
			t.Errorf("User-Agent %q, Referer %q", r.UserAgent(), r.Referer())
		}
		sendBody(body)(w, r)
	}))
	front, _ := serve(t, http.RedirectHandler("http://"+store, http.StatusFound))
	cover, err := NewFetcher([]string{front, store}, "Shelftalker/test").Fetch(t.Context(), "http://"+front+"/?key=secret")
	if err != nil || cover.Width != 450 || cover.Height != 720 || http.DetectContentType(cover.Data) != "image/jpeg" {
		t.Errorf("got %d by %d, error %v", cover.Width, cover.Height, err)
	}
}

func TestFailuresArePermanentOrTemporary(t *testing.T) {
	valid := greyPNG(t, 200, 300, true)
	for name, test := range map[string]struct {
		handler   http.Handler
		permanent bool
		cause     string
	}{
		"missing":         {sendStatus(404), true, "404 Not Found"},
		"a web page":      {sendBody([]byte("<html>No cover</html>")), true, "not a picture"},
		"empty":           {sendBody(nil), true, "empty"},
		"damaged":         {sendBody(valid[:len(valid)/2]), true, "damaged"},
		"one pixel":       {sendBody(greyPNG(t, 1, 1, false)), true, "1 by 1 pixels"},
		"blank":           {sendBody(greyPNG(t, 200, 300, false)), true, "one colour"},
		"too many bytes":  {sendBody(make([]byte, maxBytes+1)), true, "larger than 5 MB"},
		"too many pixels": {sendBody(greyPNG(t, 4001, 4000, true)), true, "16 megapixels"},
		"a redirect loop": {http.RedirectHandler("/again", http.StatusFound), true, "more than 5 times"},
		"to a file":       {http.RedirectHandler("file:///cover.png", http.StatusFound), true, "not an http or https"},
		"throttled":       {sendStatus(429), false, "429"},
		"down":            {sendStatus(503), false, "503"},
		"cut off": {http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Length", "99999")
			sendBody(valid)(w, r)
		}), false, "unexpected EOF"},
	} {
		t.Run(name, func(t *testing.T) {
			host, _ := serve(t, test.handler)
			_, err := NewFetcher([]string{host}, "test").Fetch(t.Context(), "http://"+host+"/?key=secret")
			if err == nil || errors.Is(err, ErrUnusable) != test.permanent || !strings.Contains(err.Error(), test.cause) || strings.Contains(err.Error(), "secret") {
				t.Errorf("error %v, want %q, permanent: %t", err, test.cause, test.permanent)
			}
		})
	}
}

func TestCancellationIsTemporary(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	host, _ := serve(t, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	}))
	if _, err := NewFetcher([]string{host}, "test").Fetch(ctx, "http://"+host); !errors.Is(err, context.Canceled) || errors.Is(err, ErrUnusable) {
		t.Errorf("error %v", err)
	}
}

func TestAnUntrustedLoopbackServerIsNeverReached(t *testing.T) {
	private, connections := serve(t, sendBody(greyPNG(t, 200, 300, true)))
	trusted, _ := serve(t, http.RedirectHandler("http://"+private, http.StatusFound))
	_, port, _ := net.SplitHostPort(private)
	fetcher := NewFetcher([]string{trusted}, "test")
	for _, address := range []string{
		"http://" + private, "https://" + private, "http://localhost:" + port, "http://[::ffff:127.0.0.1]:" + port,
		"http://" + trusted, "http://" + trusted + "@" + private, "ftp://" + private, "//" + private, "", "http://%",
	} {
		if _, err := fetcher.Fetch(t.Context(), address); !errors.Is(err, ErrUnusable) {
			t.Errorf("%q: error %v, want ErrUnusable", address, err)
		}
	}
	if n := connections.Load(); n != 0 {
		t.Errorf("the private server had %d connections", n)
	}
}

func TestNoProxyIsUsed(t *testing.T) {
	if NewFetcher(nil, "test").client.Transport.(*http.Transport).Proxy != nil {
		t.Error("a proxy would connect on the fetcher's behalf, bypassing the check for private addresses")
	}
}
