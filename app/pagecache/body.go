package pagecache

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"net/http"
	"strconv"
	"strings"
	"sync"
)

// Values of Cache-Control.
const (
	// Revalidate lets browsers and proxies keep a page but makes them ask, so every view still reaches the BookCache.
	Revalidate = "public, no-cache"
	// Forever is for an address that includes a hash of its content.
	Forever = "public, max-age=31536000, immutable"
	// Never is for what is private, or true only for a moment.
	Never = "no-store"
)

// Body is a response that is compressed once, with its headers prepared, and then sent many times.
type Body struct {
	Hash string

	plain, zipped                         encoded
	contentType, cacheControl, vary, gzip []string
}

type encoded struct {
	bytes        []byte
	etag, length []string
}

// compressors are reused because each takes most of a megabyte.
var compressors = sync.Pool{New: func() any { return gzip.NewWriter(io.Discard) }}

// NewBody copies and compresses content.
func NewBody(content []byte, contentType, cacheControl string) *Body {
	var zipped bytes.Buffer
	compressor, _ := compressors.Get().(*gzip.Writer)
	compressor.Reset(&zipped)
	_, _ = compressor.Write(content) // writing to a bytes.Buffer cannot fail
	_ = compressor.Close()
	compressors.Put(compressor)

	sum := sha256.Sum256(content)
	hash := hex.EncodeToString(sum[:8])
	encode := func(content []byte, suffix string) encoded {
		return encoded{bytes.Clone(content), []string{`"` + hash + suffix + `"`}, []string{strconv.Itoa(len(content))}}
	}
	return &Body{
		Hash: hash, plain: encode(content, ""), zipped: encode(zipped.Bytes(), "-gzip"),
		contentType: []string{contentType}, cacheControl: []string{cacheControl}, vary: []string{"Accept-Encoding"}, gzip: []string{"gzip"},
	}
}

// Size is the memory that the body holds, in bytes.
func (b *Body) Size() int { return len(b.plain.bytes) + len(b.zipped.bytes) + 500 }

// Send answers a request, with 304 if the client has this body already.
func (b *Body) Send(w http.ResponseWriter, r *http.Request, status int) error {
	form, header := &b.plain, w.Header()
	if acceptsGzip(r.Header["Accept-Encoding"]) {
		form = &b.zipped
	}
	header["Cache-Control"], header["Vary"] = b.cacheControl, b.vary
	if status == http.StatusOK && b.cacheControl[0] != Never {
		header["Etag"] = form.etag
		// Matching on the hash alone also accepts a tag that a proxy has weakened or re-encoded.
		if held := r.Header["If-None-Match"]; len(held) > 0 && (held[0] == "*" || strings.Contains(held[0], b.Hash)) {
			w.WriteHeader(http.StatusNotModified)
			return nil
		}
	}
	header["Content-Type"], header["Content-Length"] = b.contentType, form.length
	if form == &b.zipped {
		header["Content-Encoding"] = b.gzip
	}
	w.WriteHeader(status)
	_, err := w.Write(form.bytes)
	return err
}

func acceptsGzip(accepted []string) bool {
	for _, line := range accepted {
		for item := range strings.SplitSeq(line, ",") {
			if name, weight, weighed := strings.Cut(item, ";"); strings.EqualFold(strings.TrimSpace(name), "gzip") {
				return !weighed || strings.Trim(weight, " qQ=0.") != ""
			}
		}
	}
	return false
}
