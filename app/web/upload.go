package web

import (
	"cmp"
	"io"
	"mime/multipart"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

// This file is for files that are too large to hold in memory, as ReadForm does.

// AllowTime gives the client this long from now to send its body, and the server this long from now to answer.
func AllowTime(c echo.Context, toSend, toAnswer time.Duration) {
	connection := http.NewResponseController(c.Response().Writer)
	// A connection that takes no deadline has none to extend.
	_ = connection.SetReadDeadline(time.Now().Add(toSend))
	_ = connection.SetWriteDeadline(time.Now().Add(toAnswer))
}

// FirstFile returns the first file of a multipart form, as a stream. The error is io.EOF if there is none.
func FirstFile(r *http.Request) (name string, content io.Reader, err error) {
	parts, err := r.MultipartReader()
	for i := 0; err == nil && i < maxFields; i++ {
		var part *multipart.Part
		part, err = parts.NextPart()
		if err == nil && part.FileName() != "" {
			return Line(part.FileName()), part, nil
		}
	}
	return "", nil, cmp.Or(err, io.EOF)
}

// Body remembers an error of its Reader, so that a caller which copies it can tell a broken request from a full disk.
type Body struct {
	io.Reader
	Err error
}

func (b *Body) Read(p []byte) (int, error) {
	n, err := b.Reader.Read(p)
	if err != io.EOF { //nolint:errorlint // a body that was cut short gives a wrapped EOF
		b.Err = err
	}
	return n, err
}

// Abort breaks off a response that has begun, so that the client can tell that it is incomplete.
func Abort(c echo.Context) {
	_ = http.NewResponseController(c.Response().Writer).SetWriteDeadline(time.Unix(1, 0))
}
