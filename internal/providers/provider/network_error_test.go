package provider

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"shelftalker/internal/ratelimit"
	"shelftalker/internal/setting"
)

func getError(ctx context.Context, address string) error {
	_, err := clientWaiting(10*time.Second).GetJSON(ctx, address)
	return err
}

// refusingURL returns the address of a listener that has been closed. A connection to it
// stays open until the test ends, so that the system does not give the port to another program.
func refusingURL(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	for _, connect := range []func() (net.Conn, error){func() (net.Conn, error) { return net.Dial("tcp", listener.Addr().String()) }, listener.Accept} {
		conn, err := connect()
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { conn.Close() })
	}
	return "http://" + listener.Addr().String()
}

func TestCommonNetworkFailuresHaveTheirOwnMessages(t *testing.T) {
	selfSigned := httptest.NewUnstartedServer(http.NotFoundHandler())
	selfSigned.Config.ErrorLog = log.New(io.Discard, "", 0)
	selfSigned.StartTLS()
	defer selfSigned.Close()

	hanging := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	defer hanging.Close()
	_, ownTimeout := clientWaiting(20*time.Millisecond).GetJSON(t.Context(), hanging.URL)

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	// These errors are built by hand, because a real look-up would leave the machine.
	dialError := func(cause error) error { return networkError(&net.OpError{Op: "dial", Net: "tcp", Err: cause}) }

	for want, err := range map[string]error{
		"le serveur a refusé la connexion":                            getError(t.Context(), refusingURL(t)),
		"le certificat HTTPS du serveur n’est pas valide":             getError(t.Context(), selfSigned.URL),
		"la réponse complète n’est pas arrivée dans le délai de 20ms": ownTimeout,
		"le serveur a mis trop de temps":                              dialError(os.ErrDeadlineExceeded),
		"aucun serveur ne porte ce nom":                               dialError(&net.DNSError{Err: "no such host", Name: "shop.example", IsNotFound: true}),
		"le nom du serveur n’a pas pu être résolu":                    dialError(&net.DNSError{Err: "server misbehaving", Name: "shop.example"}),
		"l’appel a été interrompu":                                    Interrupted(cancelled),
		"l’appel a échoué («\u00a0EOF\u00a0»)":                        networkError(io.EOF),
	} {
		if got := inFrench(t, err); !strings.HasPrefix(got, want) {
			t.Errorf("got %q; want %q", got, want)
		}
	}
	if !errors.Is(Interrupted(cancelled), context.Canceled) || Interrupted(t.Context()) != nil {
		t.Error("Interrupted does not follow its context")
	}
}

func clientWaiting(timeout time.Duration) *Client {
	return NewClient(Options{Now: time.Now, Timeout: setting.Duration(timeout), Limiter: ratelimit.New(5)})
}
