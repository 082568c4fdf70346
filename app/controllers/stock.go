package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/stock"
	"shelftalker/app/web"
	"shelftalker/internal/allowance"
	"shelftalker/internal/disk"
	"shelftalker/lang"
)

// stockBodyTime is how long a script may take to send its file, and then to be answered.
const stockBodyTime = 10 * time.Minute

// Stock takes a till's file from a script.
type Stock struct {
	Importer *stock.Importer
	Token    string // empty: the route is off
}

// Put imports the request's body, and answers in plain English once that is done. The query string may have partial,
// force, dry_run and location.
func (s *Stock) Put(c echo.Context) error {
	if s.Token == "" {
		return echo.ErrNotFound
	}
	if !hasBearerToken(c, s.Token) {
		return askForToken(c, "STOCK_TOKEN")
	}
	allowance.Exempt(c.Request())
	request, dryRun, err := stockRequest(c.QueryString())
	if err != nil {
		return c.String(http.StatusBadRequest, err.Error()+"\n")
	}
	request.Modified, _ = http.ParseTime(c.Request().Header.Get("Last-Modified")) // zero if there is none
	web.AllowTime(c, stockBodyTime, 2*stockBodyTime)

	// Once the file is here, the import goes on whether or not the script waits.
	ctx := context.WithoutCancel(c.Request().Context())
	file, status, err := s.receive(c)
	fail := func(status int, reason error) error {
		if !dryRun {
			_ = s.Importer.Refuse(ctx, request, reason) // Today tells of it even if this fails
		}
		return c.String(status, lang.English().Sentence(reason)+"\n")
	}
	if err != nil {
		return fail(status, err)
	}
	defer file.Close()
	run := s.Importer.Import
	if dryRun {
		run = s.Importer.Preview
	}
	plan, err := run(ctx, file, request)
	switch {
	case err != nil && plan != nil && plan.Begun:
		return c.String(http.StatusAccepted, "The file is accepted, and need not be sent again. "+lang.English().Sentence(err)+"\n")
	case err != nil:
		return fail(serverFault(err))
	case plan.Refusal == nil:
		return c.String(http.StatusOK, plan.Summary(dryRun))
	case s.Importer.Unavailable() != nil:
		return c.String(http.StatusConflict, plan.Explain("", "")+"\n")
	}
	return c.String(http.StatusUnprocessableEntity, plan.Explain("add ?force=1", "upload the file once at /admin/stock, which remembers the choice")+"\n")
}

// serverFault puts a failure that is not the sender's into words.
func serverFault(cause error) (status int, reason error) {
	if disk.IsFull(cause) {
		return http.StatusInsufficientStorage, lang.Error("stock_error.disk_full")
	}
	return http.StatusInternalServerError, lang.Error("stock_error.failed", "Cause", cause)
}

// receive returns a status with any error.
func (s *Stock) receive(c echo.Context) (file *stock.File, status int, err error) {
	r := c.Request()
	if r.ContentLength > stock.MaxBytes {
		return nil, http.StatusRequestEntityTooLarge, stock.ErrTooLarge
	}
	body := &web.Body{Reader: r.Body}
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		_, body.Reader, body.Err = web.FirstFile(r)
		if body.Err != nil {
			return nil, http.StatusBadRequest, lang.Error("stock_error.incomplete")
		}
	}
	file, err = s.Importer.Receive(body)
	switch {
	case errors.Is(err, stock.ErrTooLarge):
		return nil, http.StatusRequestEntityTooLarge, err
	case body.Err != nil:
		return nil, http.StatusBadRequest, lang.Error("stock_error.incomplete")
	case err != nil:
		status, err = serverFault(err)
	}
	return file, status, err
}

// stockRequest parses the options, and refuses unknown ones. If a mistyped "partial" were ignored, the file would count as the
// whole stock, and every book that it lacks would be sold out.
func stockRequest(queryString string) (request stock.Request, dryRun bool, err error) {
	query, err := url.ParseQuery(queryString)
	if err != nil {
		return request, false, fmt.Errorf("the options cannot be read (%w); join them with &", err)
	}
	request = stock.Request{Via: models.ViaScript, Choice: models.ColumnChoice{Location: web.Line(query.Get("location"))}}
	switches := map[string]*bool{"partial": &request.Partial, "force": &request.Force, "dry_run": &dryRun}
	for name := range query {
		value := cmp.Or(query.Get(name), "1")
		switch {
		case name == "location":
		case switches[name] == nil:
			return request, false, fmt.Errorf("there is no option %q; there are partial, force, dry_run and location", name)
		default:
			*switches[name], err = strconv.ParseBool(value)
			if err != nil {
				return request, false, fmt.Errorf("%s must be 1 or 0", name)
			}
		}
	}
	return request, dryRun, nil
}
