package controllers

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/app/pagecache"
)

// Monitoring serves /healthz and /metrics.
type Monitoring struct {
	Store    *models.Store
	Books    *bookcache.Cache
	Gatherer prometheus.Gatherer
	Token    string // empty: /metrics is off
}

// Health answers 503 while the database cannot be read or written. A failing
// supplier is reported but is no reason to take a server out of service.
func (m *Monitoring) Health(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), 2*time.Second)
	defer cancel()
	status, database := http.StatusOK, "ok"
	if m.Store.Check(ctx) != nil {
		status, database = http.StatusServiceUnavailable, "failing"
	}
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	return c.JSON(status, echo.Map{"database": database, "supplier": m.Books.CheckHealth(ctx)})
}

// Metrics serves the metrics in Prometheus's format.
func (m *Monitoring) Metrics(c echo.Context) error {
	if m.Token == "" {
		return echo.ErrNotFound
	}
	if !hasBearerToken(c, m.Token) {
		return askForToken(c, "METRICS_TOKEN")
	}
	promhttp.HandlerFor(m.Gatherer, promhttp.HandlerOpts{}).ServeHTTP(c.Response(), c.Request())
	return nil
}
