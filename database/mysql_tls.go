package database

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"os"

	driver "github.com/go-sql-driver/mysql"
)

// maxPEMBytes is several times the size of an operating system's whole bundle of CA certificates.
const maxPEMBytes = 2 << 20

// apply configures TLS to host in settings. The caller puts "DATABASE_URL " in front of its errors.
func (o tlsOptions) apply(settings *driver.Config, host string) error {
	// To Prisma, sslcert is the CA file. To other clients it is the client's certificate, and comes with a key.
	if o[certFile].name == "sslcert" && o[keyFile].value == "" && o[caFile].value == "" {
		o[caFile], o[certFile] = o[certFile], parameter{}
	}
	mode, err := o.mode()
	if err != nil || mode <= sslDisabled {
		return err
	}
	roots, err := loadRootCAs(o[caFile])
	if err != nil {
		return err
	}
	config := &tls.Config{ServerName: host, RootCAs: roots, InsecureSkipVerify: mode <= sslRequired}
	// Without a CA file the host name is checked too, since anybody can get a public CA to sign some certificate.
	if mode == sslVerifyCA && roots != nil {
		config.InsecureSkipVerify = true
		config.VerifyConnection = verifyIssuer(roots)
	}
	config.Certificates, err = clientCertificate(o[certFile], o[keyFile])
	if err != nil {
		return err
	}
	settings.TLS = config
	settings.AllowFallbackToPlaintext = settings.AllowFallbackToPlaintext || mode == sslPreferred
	return nil
}

// loadRootCAs reads the CA file. It returns nil, which means the system's CAs, if none is named.
func loadRootCAs(file parameter) (*x509.CertPool, error) {
	if file.value == "" || fold(file.value) == "system" {
		return nil, nil
	}
	pem, err := readPEM(file)
	if err != nil {
		return nil, err
	}
	roots := x509.NewCertPool()
	if !roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("names a file in %s that holds no certificate; it should have a line -----BEGIN CERTIFICATE-----", file.name)
	}
	return roots, nil
}

func clientCertificate(cert, key parameter) ([]tls.Certificate, error) {
	if cert.value == "" && key.value == "" {
		return nil, nil
	} else if cert.value == "" || key.value == "" {
		return nil, errors.New("needs both ssl-cert and ssl-key for a client's certificate; the server's CA file goes in ssl-ca")
	}
	certPEM, err := readPEM(cert)
	if err != nil {
		return nil, err
	}
	keyPEM, err := readPEM(key)
	if err != nil {
		return nil, err
	}
	pair, err := tls.X509KeyPair(certPEM, keyPEM)
	if err != nil {
		return nil, fmt.Errorf("names files in %s and %s that are not a certificate and its key: %w", cert.name, key.name, err)
	}
	return []tls.Certificate{pair}, nil
}

// readPEM reads the file that p names. Its errors omit the path, in case someone pasted a private key in its place.
func readPEM(p parameter) ([]byte, error) {
	var pem []byte
	file, err := os.Open(p.value)
	if err == nil {
		defer file.Close()
		pem, err = io.ReadAll(io.LimitReader(file, maxPEMBytes+1))
	}
	if err != nil {
		return nil, fmt.Errorf("names a file in %s that cannot be read: %w", p.name, errors.Unwrap(err))
	} else if len(pem) > maxPEMBytes {
		return nil, fmt.Errorf("names a file in %s that is over the limit of %d MB", p.name, maxPEMBytes>>20)
	}
	return pem, nil
}

// verifyIssuer checks who signed the server's certificate, whatever name it is for.
func verifyIssuer(roots *x509.CertPool) func(tls.ConnectionState) error {
	return func(state tls.ConnectionState) error {
		options := x509.VerifyOptions{Roots: roots, Intermediates: x509.NewCertPool()}
		for _, certificate := range state.PeerCertificates[1:] {
			options.Intermediates.AddCert(certificate)
		}
		_, err := state.PeerCertificates[0].Verify(options)
		return err
	}
}

// describeTLS returns a sentence about encryption, with a leading space, or "" for an unencrypted connection.
func describeTLS(settings *driver.Config) string {
	if settings.TLS == nil {
		return ""
	}
	when := " The connection is encrypted"
	if settings.AllowFallbackToPlaintext {
		when += " if the server offers it"
	}
	switch {
	case !settings.TLS.InsecureSkipVerify:
		return when + ", and the issuer and the name of the server's certificate are checked."
	case settings.TLS.VerifyConnection != nil:
		return when + ", and the issuer of the server's certificate is checked."
	case settings.TLS.RootCAs != nil:
		return when + ", but the server's certificate is not checked: the CA file counts only with ssl-mode=VERIFY_CA or VERIFY_IDENTITY."
	}
	return when + ", but the server's certificate is not checked."
}

// errSecureTransportRequired is MySQL's ER_SECURE_TRANSPORT_REQUIRED.
var errSecureTransportRequired = &driver.MySQLError{Number: 3159}

// explainTLS adds advice to a TLS error: which parameter of DATABASE_URL fixes it.
func explainTLS(err error) error {
	switch {
	case errors.As(err, new(x509.UnknownAuthorityError)):
		return fmt.Errorf("%w; name the CA file of the database's host in DATABASE_URL, as ssl-ca=/path/ca.pem", err)
	case errors.As(err, new(x509.HostnameError)):
		return fmt.Errorf("%w; use the certificate's name in DATABASE_URL, or ssl-mode=VERIFY_CA with ssl-ca", err)
	case errors.Is(err, errSecureTransportRequired):
		return fmt.Errorf("%w; add ssl-mode=REQUIRED to DATABASE_URL", err)
	}
	return err
}
