package web

import (
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"
)

// FormLimits are the limits on a form's size, in bytes.
type FormLimits struct {
	Text int64 // all of its fields together
	File int64 // what is kept of each file; more is read and dropped, so that the fields after it are not lost
}

const (
	maxFields = 2000
	maxFiles  = 10
)

// ReadForm makes a form's fields available to Bind and its files to File. It is used in place of
// Request.ParseMultipartForm, which stops at 1,000 fields, and writes large files outside storage.
func ReadForm(c echo.Context, limits FormLimits) error {
	r := c.Request()
	parts, err := r.MultipartReader()
	if errors.Is(err, http.ErrNotMultipart) {
		r.Body = http.MaxBytesReader(c.Response().Writer, r.Body, limits.Text)
		err = r.ParseForm()
	} else if err == nil {
		r.PostForm = url.Values{}
		r.Form = r.PostForm
		err = readParts(c, parts, limits)
	}
	if err != nil {
		return echo.ErrBadRequest.WithInternal(err)
	}
	return nil
}

func readParts(c echo.Context, parts *multipart.Reader, limits FormLimits) error {
	room, files := limits.Text, 0
	for range maxFields {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a body that was cut short gives a wrapped EOF
			return nil
		} else if err != nil {
			return err
		}
		if part.FileName() != "" {
			content, err := io.ReadAll(io.LimitReader(part, limits.File+1))
			files++
			if err != nil {
				return err
			} else if limits.File > 0 && files <= maxFiles {
				c.Set("file "+part.FormName(), append(Files(c, part.FormName()), content))
			}
			continue
		}
		value, err := io.ReadAll(io.LimitReader(part, room+1))
		room -= int64(len(value))
		if err != nil {
			return err
		} else if room < 0 {
			break
		}
		c.Request().PostForm.Add(part.FormName(), string(value))
	}
	return &http.MaxBytesError{Limit: limits.Text}
}

// File is an uploaded file, or nil. A file over the limit is cut one byte past it, so that the caller can tell and refuse it.
func File(c echo.Context, name string) []byte {
	files := Files(c, name)
	if len(files) == 0 {
		return nil
	}
	return files[len(files)-1]
}

// Files is File for a field that takes several.
func Files(c echo.Context, name string) [][]byte {
	files, _ := c.Get("file " + name).([][]byte)
	return files
}
