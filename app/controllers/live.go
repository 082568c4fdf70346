package controllers

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/book"
	"shelftalker/app/bookcache"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	"shelftalker/views"
)

const (
	maxWatchers = 200 // requests that wait at once
	maxWatched  = 50  // books in one request
	watchFor    = 10 * time.Second
)

// Live gives an open page its new prices, by long polling. It only waits for fetches, and never starts one.
type Live struct {
	books    *bookcache.Cache
	views    *views.Shop
	watchers chan struct{}
	stopping context.Context
	// Stop ends every waiting request, so that they do not hold up a shutdown.
	Stop context.CancelFunc
}

// NewLive returns a Live that is ready for requests.
func NewLive(books *bookcache.Cache, shop *views.Shop) *Live {
	l := &Live{books: books, views: shop, watchers: make(chan struct{}, maxWatchers)}
	l.stopping, l.Stop = context.WithCancel(context.Background())
	return l
}

type liveBook struct {
	HTML         string `json:"html"`
	Action       string `json:"action"`
	Announcement string `json:"announcement"`
}

// Prices takes ?books=ISBN.STAMP,... where STAMP is the RefreshedAt of the copy on the page, in Unix
// microseconds. It answers as soon as one of the books has a different copy, or after watchFor.
func (l *Live) Prices(c echo.Context) error {
	seen, err := parseSeen(c.QueryParam("books"))
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	select {
	case l.watchers <- struct{}{}:
		defer func() { <-l.watchers }()
	default:
		return c.NoContent(http.StatusTooManyRequests) // the page keeps the prices that it has
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), watchFor)
	defer cancel()
	defer context.AfterFunc(l.stopping, cancel)()

	copies, pending, err := l.books.Watch(ctx, seen)
	if err != nil {
		return err
	}
	landed := map[book.ISBN]liveBook{}
	for _, fresh := range copies {
		shown := book.Shown{Copy: fresh}
		if fresh.FromTill != "" { // the till's part is not fresh, and may have expired
			shown = l.books.DisplayWithoutRefresh(fresh).Books()[0]
		}
		html, err := web.Bytes(c.Request().Context(), l.views.OfferFacts(shown))
		if err != nil {
			return err
		}
		landed[fresh.ISBN] = liveBook{string(html), l.views.OfferAction(shown.Offer), l.views.OfferAnnouncement(shown.Copy)}
	}
	return c.JSON(http.StatusOK, echo.Map{"landed": landed, "pending": append([]book.ISBN{}, pending...)})
}

func parseSeen(list string) (map[book.ISBN]time.Time, error) {
	seen := map[book.ISBN]time.Time{}
	for item := range strings.SplitSeq(list, ",") {
		written, stamp, _ := strings.Cut(item, ".")
		isbn, isbnErr := book.ParseISBN(written)
		micros, err := strconv.ParseInt(stamp, 10, 64)
		if isbnErr != nil || err != nil || len(seen) == maxWatched {
			return nil, echo.NewHTTPError(http.StatusBadRequest, fmt.Sprintf("books must list up to %d of ISBN.STAMP", maxWatched))
		}
		seen[isbn] = time.UnixMicro(micros)
	}
	return seen, nil
}
