package load

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"shelftalker/tests/rig"
)

const shopHost = "books.shop.example"

// authority is Pebble, Let's Encrypt's test server, with a DNS server that gives loopback for every name.
type authority struct {
	*process
	certFile string // of its own HTTPS
	roots    *x509.CertPool
}

// startAuthority has Pebble validate at the ports of two addresses, and issue certificates that last for some seconds.
func startAuthority(t *testing.T, plain, secure string, seconds int) *authority {
	pebble, dnsServer, dir := tool(t, "pebble"), tool(t, "pebble-challtestsrv"), t.TempDir()
	own := httptest.NewTLSServer(nil) // only for its certificate, which names 127.0.0.1
	defer own.Close()
	key, err := x509.MarshalPKCS8PrivateKey(own.TLS.Certificates[0].PrivateKey)
	rig.Check(t, err)
	write := func(name string, content []byte) string {
		rig.Check(t, os.WriteFile(filepath.Join(dir, name), content, 0o600))
		return filepath.Join(dir, name)
	}
	a := &authority{certFile: write("cert.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: own.Certificate().Raw})), roots: x509.NewCertPool()}

	dns, dnsManagement, addr, management := freeAddress(t), freeAddress(t), freeAddress(t), freeAddress(t)
	newProcess(t, dnsManagement, func() *exec.Cmd {
		return exec.Command(dnsServer, "-dns01", dns, "-management", dnsManagement, "-defaultIPv6", "", "-http01", "", "-https01", "", "-tlsalpn01", "")
	}).start()
	settings, err := json.Marshal(map[string]any{"pebble": map[string]any{
		"listenAddress": addr, "managementListenAddress": management, "httpPort": json.Number(port(plain)), "tlsPort": json.Number(port(secure)),
		"certificate": a.certFile, "privateKey": write("key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})),
		"certificateValidityPeriod": seconds,
	}})
	rig.Check(t, err)
	a.process = newProcess(t, addr, func() *exec.Cmd {
		command := exec.Command(pebble, "-config", write("pebble.json", settings), "-dnsserver", dns)
		command.Env = []string{"PEBBLE_VA_NOSLEEP=1", "PEBBLE_WFE_NONCEREJECT=0"}
		return command
	}).start()

	client := rig.NewClient(t, "https://"+management)
	client.Transport = own.Client().Transport
	rig.Eventually(t, "Pebble gives its root", func() bool {
		root, err := client.Try(http.MethodGet, "/roots/0", nil, nil)
		return err == nil && a.roots.AppendCertsFromPEM([]byte(root.Body))
	})
	return a
}

func port(addr string) string { return addr[strings.LastIndex(addr, ":")+1:] }

// httpsServer is a server that asks a, and no other authority, for its certificate.
func (a *authority) httpsServer(t *testing.T, plain, secure string) *process {
	s := newShop(t, rig.SQLite(t), "")
	return newProcess(t, secure, func() *exec.Cmd {
		command := s.command(secure, "serve")
		command.Env = append(command.Env, "AUTO_HTTPS=on", "APP_URL=https://"+shopHost+":"+port(secure), "AUTO_HTTPS_HTTP_ADDR="+plain,
			"AUTO_HTTPS_DIRECTORY=https://"+a.addr+"/dir", "AUTO_HTTPS_EMAIL=owner@shop.example", "SSL_CERT_FILE="+a.certFile)
		return command
	}).start()
}

// visitor trusts only a, and reaches every host at loopback.
func (a *authority) visitor(t *testing.T, base string) *rig.Client {
	client := rig.NewClient(t, base)
	client.Transport = &http.Transport{
		TLSClientConfig: &tls.Config{RootCAs: a.roots}, ForceAttemptHTTP2: true, DisableKeepAlives: true,
		DialContext: func(ctx context.Context, network, addr string) (net.Conn, error) {
			return (&net.Dialer{}).DialContext(ctx, network, "127.0.0.1:"+port(addr))
		},
	}
	return client
}

func (a *authority) serial(addr, host string) (string, error) {
	conn, err := tls.Dial("tcp", addr, &tls.Config{RootCAs: a.roots, ServerName: host})
	if err != nil {
		return "", err
	}
	defer conn.Close()
	return conn.ConnectionState().PeerCertificates[0].SerialNumber.String(), nil
}

func TestAutoHTTPSGetsACertificateAndKeepsIt(t *testing.T) {
	t.Parallel()
	plain, secure := freeAddress(t), freeAddress(t)
	a := startAuthority(t, plain, secure, 86400)
	server := a.httpsServer(t, plain, secure)
	rig.Eventually(t, "it has a certificate before any visit", func() bool { return server.log.Has("the certificate is ready") })

	visitor := a.visitor(t, "http://elsewhere.example:"+port(plain))
	setup := visitor.Get(regexp.MustCompile(`/setup\?token=\w+`).FindString(server.log.String())).Is(http.StatusOK, "Set up your shop")
	visitor.Base = "https://" + shopHost + ":" + port(secure)
	setup.Form("main form").Fill("shop_name", "Secure", "email", "owner@shop.example", "password", password).Press("").Is(http.StatusOK, "First steps")
	visitor.Send(http.MethodPut, "/stock", http.Header{"Authorization": {"Bearer till"}}, []byte(rig.Till(1, 2000, "5"))).Is(http.StatusOK)
	visitor.Post("/admin/backups", nil).Is(http.StatusOK, "Download")

	first, err := a.serial(secure, shopHost)
	rig.Check(t, err)
	_, err = a.serial(secure, "other.shop.example")
	rig.Equal(t, "another name is refused", err != nil, true)
	rig.Equal(t, "the refusal is logged", server.log.Has("handshake"), false)

	rig.Check(t, server.stop(syscall.SIGTERM))
	_ = a.stop(syscall.SIGKILL) // it reports the signal
	server.start()
	again, err := a.serial(secure, shopHost)
	rig.Check(t, err)
	rig.Equal(t, "the certificate after a restart", again, first)
}

func TestAutoHTTPSRenews(t *testing.T) {
	t.Parallel()
	plain, secure := freeAddress(t), freeAddress(t)
	a := startAuthority(t, plain, freeAddress(t), 15) // nothing answers its TLS challenge, so it must use HTTP
	a.httpsServer(t, plain, secure)
	serials := map[string]bool{}
	rig.Eventually(t, "a second certificate is served", func() bool {
		if serial, err := a.serial(secure, shopHost); err == nil {
			serials[serial] = true
		}
		return len(serials) == 2
	})
}

func TestAutoHTTPSSaysWhyThereIsNoCertificate(t *testing.T) {
	t.Parallel()
	a, secure := startAuthority(t, freeAddress(t), freeAddress(t), 86400), freeAddress(t)
	server := a.httpsServer(t, freeAddress(t), secure)
	for starts := 1; starts <= 4; starts++ {
		rig.Eventually(t, "the failure is logged", func() bool {
			return strings.Count(server.log.String(), "there is no certificate for "+shopHost) == starts
		})
		_, err := a.serial(secure, shopHost)
		rig.Equal(t, "a visit fails", err != nil, true)
		rig.Check(t, server.stop(syscall.SIGTERM))
		server.start()
	}
	rig.Equal(t, "failed challenges", strings.Count(a.log.String(), "set INVALID by completed challenge"), 4)
	rig.Equal(t, "the authority's words are logged", server.log.Has("connection refused"), true)
	rig.Check(t, server.stop(syscall.SIGTERM))
}
