package admin

import (
	"context"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"

	"shelftalker/app/models"
	"shelftalker/app/pagecache"
	"shelftalker/app/web"
	views "shelftalker/views/admin"
)

// backupWait is how long the page waits for a backup before it says that one is under way.
const backupWait = 15 * time.Second

// ListBackups lists this server's backups.
func (a *Controller) ListBackups(c echo.Context) error {
	if a.Backups == nil {
		return echo.ErrNotFound
	}
	state, err := a.Store.BackupState(c.Request().Context())
	if err != nil {
		return err
	}
	files, unreadable := a.Backups.Files()
	if unreadable != nil {
		state.Error = unreadable.Error()
	}
	return web.Render(c, http.StatusOK, a.page(c).Backups(files, state, a.Backups.Settings))
}

// MakeBackup makes one now.
func (a *Controller) MakeBackup(c echo.Context) error {
	if a.Backups == nil {
		return echo.ErrNotFound
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), backupWait)
	defer cancel()
	switch done, err := a.Backups.MakeNow(ctx); {
	case err != nil: // the page gives the cause
		return redirectDone(c, views.BackupsPath, "backup-failed")
	case !done:
		return redirectDone(c, views.BackupsPath, "backing-up")
	}
	return redirectDone(c, views.BackupsPath, "backed-up")
}

// DownloadBackup sends one.
func (a *Controller) DownloadBackup(c echo.Context) error {
	if a.Backups == nil {
		return echo.ErrNotFound
	}
	name := web.Param(c, "file")
	file, err := a.Backups.Open(name)
	if err != nil {
		return err
	}
	defer file.Close()
	// The server's usual limit is too short for a large file on a shop's line.
	if err := http.NewResponseController(c.Response()).SetWriteDeadline(time.Now().Add(time.Hour)); err != nil {
		return err
	}
	header := c.Response().Header()
	header.Set("Content-Type", "application/octet-stream")
	header.Set("Content-Disposition", `attachment; filename="`+name+`"`)
	header.Set("Cache-Control", pagecache.Never)
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, file)
	return nil
}

// backupTrouble returns the state of the backups if staff should know of it, and otherwise the zero value.
func (a *Controller) backupTrouble(ctx context.Context) (models.BackupState, error) {
	if a.Backups == nil || !a.Backups.Settings.Auto {
		return models.BackupState{}, nil
	}
	state, err := a.Store.BackupState(ctx)
	if state.Error == "" && !state.Overdue(a.Store.Now()) {
		return models.BackupState{}, err
	}
	return state, err
}
