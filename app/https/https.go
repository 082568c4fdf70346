// Package https gets and renews the shop's certificate by ACME, for AUTO_HTTPS. Start at New.
package https

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"

	"shelftalker/config"
	"shelftalker/lang"
)

// CheckEvery is how often a server should call Check.
const CheckEvery = 20 * time.Minute

// Certificates holds the certificate for APP_URL, and renews it in the background.
type Certificates struct {
	manager *autocert.Manager
	host    string
	url     string
	log     *slog.Logger
	gate    *gate
	expires time.Time // of the certificate that Check last logged
}

// New contacts nobody yet. Keys and certificates are kept in the storage folder, apart for each authority.
func New(env config.Env, log *slog.Logger) *Certificates {
	h := env.HTTPS
	authority, _ := url.Parse(h.Directory) // config has checked it
	dir := filepath.Join(env.StorageDir, "certificates", authority.Hostname())
	g := newGate(filepath.Join(dir, "failures.json"), time.Now, log)
	return &Certificates{host: h.Host, url: env.PublicURL(), log: log, gate: g, manager: &autocert.Manager{
		Prompt:     autocert.AcceptTOS,
		Email:      h.Email,
		HostPolicy: onlyHost(h.Host),
		Cache:      autocert.DirCache(dir),
		Client:     &acme.Client{DirectoryURL: h.Directory, UserAgent: "Shelftalker", HTTPClient: &http.Client{Transport: g}},
	}}
}

// onlyHost ignores a port, which the library leaves in the Host of an http-01 challenge.
func onlyHost(allowed string) autocert.HostPolicy {
	policy := autocert.HostWhitelist(allowed)
	return func(ctx context.Context, host string) error {
		name, _, _ := strings.Cut(host, ":")
		return policy(ctx, name)
	}
}

// TLSConfig is for the shop's server. It also answers the authority's tls-alpn-01 challenge.
func (c *Certificates) TLSConfig() *tls.Config { return c.manager.TLSConfig() }

// Redirect answers the authority's http-01 challenge, and sends any other request to the same path of APP_URL.
func (c *Certificates) Redirect() http.Handler {
	return c.manager.HTTPHandler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, c.url+"/"+strings.TrimPrefix(r.URL.RequestURI(), "/"), http.StatusPermanentRedirect)
	}))
}

// Check gets a certificate if there is none, so that no visitor waits for it and a failure is logged with its cause.
func (c *Certificates) Check(ctx context.Context) error {
	type result struct {
		certificate *tls.Certificate
		err         error
	}
	got := make(chan result, 1)
	go func() { // the library takes no context
		certificate, err := c.manager.GetCertificate(&tls.ClientHelloInfo{
			ServerName: c.host, CipherSuites: []uint16{tls.TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256},
		})
		got <- result{certificate, err}
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case r := <-got:
		if r.err != nil {
			return lang.Error("certificate.none", "Host", c.host, "Cause", c.gate.cause(r.err))
		}
		return c.checkExpiry(r.certificate)
	}
}

// checkExpiry fails if a certificate is in the last fifth of its life. The library keeps trying to renew it, but says nothing of its failures.
func (c *Certificates) checkExpiry(certificate *tls.Certificate) error {
	leaf := certificate.Leaf
	if !leaf.NotAfter.Equal(c.expires) {
		c.expires = leaf.NotAfter
		c.log.Info("the certificate is ready", "host", c.host, "expires", leaf.NotAfter)
	}
	if time.Until(leaf.NotAfter) < leaf.NotAfter.Sub(leaf.NotBefore)/5 {
		return lang.Error("certificate.ending", "Host", c.host, "When", leaf.NotAfter.Format(time.DateOnly), "Cause", c.gate.cause(lang.M("certificate.silent")))
	}
	return nil
}
