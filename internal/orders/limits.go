package orders

import (
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"net/netip"
	"strings"
	"time"

	"shelftalker/config"
	"shelftalker/internal/contact"
	"shelftalker/internal/throttle"
)

// LimitError refuses a request because too many have been made.
type LimitError struct {
	Wait      time.Duration
	WholeShop bool // all visitors together have made too many
}

func (e *LimitError) Error() string { return "too many requests; wait for " + e.Wait.String() }

// usualRequests is as many as one household makes in a day. Further ones, from all networks together, may use only half of the
// shop's day, so that a flood from a few networks leaves room for everybody else.
const usualRequests = 3

// sender is who made a request, in keyed hashes, so that no address can be looked up in what is stored.
type sender struct{ client, network, recipient string }

// senderOf takes the request's internet address, as web.Client gives it, and the contact on the form.
func (d Desk) senderOf(ctx context.Context, client, emailOrPhone string) (sender, error) {
	key, err := d.Store.db.SigningKey(ctx)
	hash := func(text string) string {
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte("sender " + text))
		return hex.EncodeToString(mac.Sum(nil)[:16])
	}
	return sender{hash(client), hash(networkOf(client)), hash(recipient(emailOrPhone, d.Site.PhoneCountry()))}, err
}

// networkOf widens an IPv6 client to its /48, which is the most that one customer is given.
func networkOf(client string) string {
	prefix, err := netip.ParsePrefix(client)
	if err != nil {
		return client
	}
	return netip.PrefixFrom(prefix.Addr(), 48).Masked().String()
}

func (s sender) recipientLimits() []throttle.Limit {
	return []throttle.Limit{
		{Key: "reserve for " + s.recipient, Max: 10, Window: config.Day},
		{Key: "reserve this month for " + s.recipient, Max: 40, Window: 30 * config.Day},
	}
}

func (d Desk) shopLimit() throttle.Limit {
	return throttle.Limit{Key: "reserve", Max: cmp.Or(d.Site.Reservations.RequestsPerDay, config.DefaultSite().Reservations.RequestsPerDay), Window: config.Day}
}

func (d Desk) unusualLimit() throttle.Limit {
	return throttle.Limit{Key: "reserve more than usual", Max: (d.shopLimit().Max + 1) / 2, Window: config.Day}
}

// limits returns those that count a request if it is stored. All the forms share them, since any can make the shop write to a stranger.
func (d Desk) limits(ctx context.Context, from sender) ([]throttle.Limit, error) {
	network := throttle.Limit{Key: "reserve today in " + from.network, Max: 60, Window: config.Day}
	limits := append(from.recipientLimits(), network, d.shopLimit(),
		throttle.Limit{Key: "reserve from " + from.client, Max: 10, Window: time.Hour},
		throttle.Limit{Key: "reserve today from " + from.client, Max: 30, Window: config.Day},
	)
	network.Max = usualRequests
	wait, err := throttle.Wait(ctx, d.Store.db, network)
	if wait > 0 {
		limits = append(limits, d.unusualLimit())
	}
	return limits, err
}

func (s sender) triesLimit() throttle.Limit {
	return throttle.Limit{Key: "try to reserve from " + s.client, Max: 30, Window: time.Hour}
}

// A Tentative order sends no mail, so the limits above have nothing to guard. It counts against these instead, and is given back once it
// is paid. So they stop somebody who is trying cards, and never somebody who pays.

func checkoutLimits(network string) []throttle.Limit {
	return []throttle.Limit{
		{Key: "check out in " + network, Max: 10, Window: time.Hour},
		{Key: "check out today in " + network, Max: 30, Window: config.Day},
	}
}

func checkoutTriesLimit(network string) throttle.Limit {
	return throttle.Limit{Key: "try to check out in " + network, Max: 30, Window: time.Hour}
}

// unusualCheckoutLimit is shared by all the networks that have left usualRequests unpaid today.
func unusualCheckoutLimit() throttle.Limit {
	return throttle.Limit{Key: "check out more than usual", Max: 100, Window: config.Day}
}

func (d Desk) limitsOfCheckout(ctx context.Context, from sender) ([]throttle.Limit, error) {
	limits := checkoutLimits(from.network)
	usual := limits[1]
	usual.Max = usualRequests
	wait, err := throttle.Wait(ctx, d.Store.db, usual)
	if wait > 0 {
		limits = append(limits, unusualCheckoutLimit())
	}
	return limits, err
}

// admit refuses a request before its stock is checked. It also counts the attempt against tries, because one that is not stored may
// still cost calls.
func (d Desk) admit(ctx context.Context, limits []throttle.Limit, tries throttle.Limit) error {
	wait, err := throttle.Wait(ctx, d.Store.db, limits...)
	if wait == 0 && err == nil {
		wait, err = throttle.Count(ctx, d.Store.db, tries)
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
	wait, err := throttle.Wait(ctx, d.Store.db, d.shopLimit())
	if wait == 0 {
		return time.Time{}, err
	}
	return d.Store.db.Now().Add(wait), err
}

// recipient is the same for all addresses that are likely to reach one mailbox: many servers ignore a "+tag", and Gmail also dots.
func recipient(emailOrPhone, country string) string {
	key := ContactKey(emailOrPhone)
	at := strings.LastIndexByte(key, '@')
	switch {
	case at < 0 && country != "":
		return contact.Canonical(emailOrPhone, country)
	case at < 0:
		return key
	}
	mailbox, _, _ := strings.Cut(key[:at], "+")
	return strings.ReplaceAll(mailbox, ".", "") + strings.Replace(key[at:], "@googlemail.", "@gmail.", 1)
}
