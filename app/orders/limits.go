package orders

import (
	"cmp"
	"context"
	"strings"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
)

// LimitError refuses a request because too many have been made.
type LimitError struct {
	Wait      time.Duration
	WholeShop bool // all visitors together have made too many
}

func (e *LimitError) Error() string { return "too many requests; wait for " + e.Wait.String() }

// limits are counted for each request that is stored. All the forms share them, since any can make the shop write to a stranger.
func (d Desk) limits(client, contact string) []models.Limit {
	return []models.Limit{
		{Key: "reserve from " + client, Max: 10, Window: time.Hour},
		{Key: "reserve today from " + client, Max: 30, Window: config.Day},
		{Key: "reserve for " + recipient(contact), Max: 10, Window: config.Day},
		{Key: "reserve this month for " + recipient(contact), Max: 40, Window: 30 * config.Day},
		d.shopLimit(),
	}
}

func (d Desk) shopLimit() models.Limit {
	return models.Limit{Key: "reserve", Max: cmp.Or(d.Site.Reservations.RequestsPerDay, config.DefaultSite().Reservations.RequestsPerDay), Window: config.Day}
}

// admit refuses a request before its stock is checked. It also counts the attempt, because one that is not stored may still cost calls.
func (d Desk) admit(ctx context.Context, client string, limits []models.Limit) error {
	wait, err := d.Store.AttemptWait(ctx, limits...)
	if wait == 0 && err == nil {
		wait, err = d.Store.CountAttempt(ctx, models.Limit{Key: "try to reserve from " + client, Max: 30, Window: time.Hour})
	}
	return d.limitError(ctx, wait, err)
}

// limitError turns the wait that a limit asks for into an error.
func (d Desk) limitError(ctx context.Context, wait time.Duration, err error) error {
	if wait == 0 || err != nil {
		return err
	}
	paused, err := d.PausedUntil(ctx)
	return cmp.Or[error](err, &LimitError{Wait: wait, WholeShop: !paused.IsZero()})
}

// PausedUntil returns when the forms will take requests again, or zero if they take them now.
func (d Desk) PausedUntil(ctx context.Context) (time.Time, error) {
	wait, err := d.Store.AttemptWait(ctx, d.shopLimit())
	if wait == 0 {
		return time.Time{}, err
	}
	return d.Store.Now().Add(wait), err
}

// recipient is the same for all addresses that are likely to reach one mailbox: many servers ignore a "+tag", and Gmail also dots.
func recipient(contact string) string {
	key := models.ContactKey(contact)
	at := strings.LastIndexByte(key, '@')
	if at < 0 {
		return key
	}
	mailbox, _, _ := strings.Cut(key[:at], "+")
	return strings.ReplaceAll(mailbox, ".", "") + strings.Replace(key[at:], "@googlemail.", "@gmail.", 1)
}
