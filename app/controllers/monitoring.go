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
	"shelftalker/internal/health"
)

// Monitoring serves /healthz and /metrics.
type Monitoring struct {
	Store    *models.Store
	Books    *bookcache.Cache
	Gatherer prometheus.Gatherer
	Token    string          // empty: /metrics is off
	Monitor  *health.Monitor // optional
}

// Health answers 503 while the database is damaged, or cannot be read or written. A failing
// supplier and a nearly full disk are reported, but are no reason to take a server out of service.
func (m *Monitoring) Health(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), 2*time.Second)
	defer cancel()
	status, database := http.StatusOK, "ok"
	if m.Store.DB().Check(ctx) != nil {
		status, database = http.StatusServiceUnavailable, "failing"
	}
	report, disk := m.Monitor.Report(), "ok"
	if report.Damage != "" {
		status, database = http.StatusServiceUnavailable, "damaged"
	}
	if report.LowDisk != "" {
		disk = "nearly full"
	}
	c.Response().Header().Set("Cache-Control", pagecache.Never)
	return c.JSON(status, struct {
		Database string           `json:"database"`
		Supplier bookcache.Health `json:"supplier"`
		Disk     string           `json:"disk"`
	}{database, m.Books.CheckHealth(ctx), disk})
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
