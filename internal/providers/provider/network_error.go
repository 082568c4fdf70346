package provider

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"syscall"

	"shelftalker/internal/publicnet"
	"shelftalker/lang"
)

// windowsConnRefused is WSAECONNREFUSED, which Windows returns instead of syscall.ECONNREFUSED.
const windowsConnRefused = syscall.Errno(10061)

// networkError explains why a request got no reply. Go's own text is English, so it appears only as a quoted detail.
func networkError(err error) error {
	if explained, ok := errors.AsType[*lang.Message](err); ok { // the Client's timeout, or a refused redirect
		return explained
	}
	dnsErr, isDNS := errors.AsType[*net.DNSError](err)
	netErr, isNet := errors.AsType[net.Error](err)
	_, isCertificate := errors.AsType[*tls.CertificateVerificationError](err)
	switch {
	case errors.Is(err, publicnet.ErrPrivate):
		return lang.Error("request_error.private", "Detail", err)
	case isDNS && dnsErr.IsNotFound:
		return lang.Error("request_error.unknown_host", "Detail", err)
	case isNet && netErr.Timeout():
		return lang.Error("request_error.too_slow", "Detail", err)
	case errors.Is(err, context.Canceled):
		return lang.Error("request_error.cancelled", "Detail", err)
	case isDNS:
		return lang.Error("request_error.dns_failed", "Detail", err)
	case errors.Is(err, syscall.ECONNREFUSED), errors.Is(err, windowsConnRefused):
		return lang.Error("request_error.connection_refused", "Detail", err)
	case isCertificate:
		return lang.Error("request_error.bad_certificate", "Detail", err)
	}
	return lang.Error("request_error.failed", "Detail", err)
}

// readError explains why the body of a reply could not be read to its end.
func readError(err error) error {
	if timeout, ok := errors.AsType[*lang.Message](err); ok {
		return timeout
	}
	return lang.Error("reply_error.cut_short", "Detail", err)
}

// Interrupted returns ctx.Err() wrapped in a message that can be translated, or nil if ctx has not ended.
func Interrupted(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return networkError(err)
	}
	return nil
}
