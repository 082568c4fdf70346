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
	"shelftalker/internal/listings"
	"shelftalker/views"
)

// liveLimits bound the requests of one kind.
type liveLimits struct {
	requests chan struct{} // has a place for each that may wait at once
	books    int           // in one request
	wait     time.Duration
}

// Live gives an open page its new prices, by long polling. It only waits for fetches, and never starts one.
type Live struct {
	books *bookcache.Cache
	views *views.Shop
	// Pages that wait for a refresh, and those that follow the feed for as long as they are open, do not compete.
	watching, following liveLimits
	stopping            context.Context
	// Stop ends every waiting request, so that they do not hold up a shutdown.
	Stop context.CancelFunc
}

// NewLive returns a Live that is ready for requests.
func NewLive(books *bookcache.Cache, shop *views.Shop) *Live {
	l := &Live{
		books: books, views: shop,
		watching:  liveLimits{make(chan struct{}, 200), 50, 10 * time.Second},
		following: liveLimits{make(chan struct{}, 1000), 200, 25 * time.Second},
	}
	l.stopping, l.Stop = context.WithCancel(context.Background())
	return l
}

// WithViews returns a Live that renders with shop, and shares the limits and the Stop of l.
func (l *Live) WithViews(shop *views.Shop) *Live {
	next := *l
	next.views = shop
	return &next
}

type liveBook struct {
	HTML         string `json:"html"`
	Action       string `json:"action"`
	Unavailable  bool   `json:"unavailable,omitempty"`
	Announcement string `json:"announcement"`
	Seen         string `json:"seen"` // the new copy's stamp
}

// Prices takes ?books=ISBN.STAMP,... where STAMP is the RefreshedAt of the copy on the page, in Unix
// microseconds. It answers as soon as one of the books has a different copy, or after some seconds.
// With &follow, it waits for changes from the feed, and the reply says whether there still is one.
func (l *Live) Prices(c echo.Context) error {
	limits := l.watching
	watch := l.books.Watch
	follow := l.books.Settings().PollChanges != 0
	if follow && c.QueryParams().Has("follow") {
		limits, watch = l.following, l.books.Follow
	}
	seen, err := parseSeen(c.QueryParam("books"), limits.books)
	if err != nil {
		return err
	}
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	select {
	case limits.requests <- struct{}{}:
		defer func() { <-limits.requests }()
	default:
		return c.NoContent(http.StatusTooManyRequests) // the page keeps the prices that it has
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), limits.wait)
	defer cancel()
	defer context.AfterFunc(l.stopping, cancel)()

	copies, pending, err := watch(ctx, seen)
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
		landed[fresh.ISBN] = liveBook{
			string(html), l.views.OfferAction(shown.Offer), listings.Unavailable(shown.Copy), l.views.OfferAnnouncement(shown.Copy),
			strconv.FormatInt(fresh.RefreshedAt.UnixMicro(), 10),
		}
	}
	return c.JSON(http.StatusOK, echo.Map{"landed": landed, "pending": append([]book.ISBN{}, pending...), "follow": follow})
}

func parseSeen(list string, maxWatched int) (map[book.ISBN]time.Time, error) {
	seen := map[book.ISBN]time.Time{}
	for item := range strings.SplitSeq(list, ",") {
		written, stamp, _ := strings.Cut(item, ".")
		isbn, isbnErr := listings.ParseKey(written)
		micros, err := strconv.ParseInt(stamp, 10, 64)
		if isbnErr != nil || err != nil || len(seen) == maxWatched {
			return nil, echo.NewHTTPError(http.StatusBadRequest, fmt.Sprintf("books must list up to %d of ISBN.STAMP", maxWatched))
		}
		seen[isbn] = time.UnixMicro(micros)
	}
	return seen, nil
}
