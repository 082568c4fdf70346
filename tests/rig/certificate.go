package rig

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"os"
	"testing"
	"time"
)

// Certificate issues one for some host names. With no issuer it makes a self-signed CA.
func Certificate(t testing.TB, name string, issuer *tls.Certificate, hosts ...string) *tls.Certificate {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	Check(t, err)
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, DNSNames: hosts, IsCA: issuer == nil, BasicConstraintsValid: true,
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(time.Hour),
	}
	if issuer == nil {
		issuer = &tls.Certificate{Leaf: template, PrivateKey: key}
	}
	signed, err := x509.CreateCertificate(rand.Reader, template, issuer.Leaf, key.Public(), issuer.PrivateKey)
	Check(t, err)
	leaf, err := x509.ParseCertificate(signed)
	Check(t, err)
	return &tls.Certificate{Certificate: [][]byte{signed}, PrivateKey: key, Leaf: leaf}
}

// WriteCertificate writes path.pem and path.key.
func WriteCertificate(t testing.TB, path string, certificate *tls.Certificate) {
	key, err := x509.MarshalPKCS8PrivateKey(certificate.PrivateKey)
	Check(t, err)
	for extension, block := range map[string]*pem.Block{".pem": {Type: "CERTIFICATE", Bytes: certificate.Leaf.Raw}, ".key": {Type: "PRIVATE KEY", Bytes: key}} {
		Check(t, os.WriteFile(path+extension, pem.EncodeToMemory(block), 0o600))
	}
}
