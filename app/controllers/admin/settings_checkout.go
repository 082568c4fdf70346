package admin

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/app/web"
	"shelftalker/internal/checkout"
	"shelftalker/internal/db"
	"shelftalker/internal/outbox"
	"shelftalker/internal/payments"
	"shelftalker/internal/payments/stripe"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

const checkoutPart = "checkout"

var errNeedsPassword = lang.Error("settings_page.needs_password")

// CheckoutForm shows the settings for payment and postage.
func (s internalSettings) CheckoutForm(c echo.Context) error {
	return s.show(c, func(p views.Page, form views.SettingsForm) templ.Component {
		return p.Internal().CheckoutSettings(form, nil, nil)
	})
}

// SubmitCheckout tests or saves them.
func (s internalSettings) SubmitCheckout(c echo.Context) error {
	var tried *checkout.Rules
	var failure error
	return s.submit(c, settingsPage{
		part: checkoutPart,
		path: views.SettingsPath + "/" + checkoutPart,
		view: func(p views.Page, form views.SettingsForm) templ.Component {
			return p.Internal().CheckoutSettings(form, tried, failure)
		},
		test: func(ctx context.Context, draft *settings.Draft, form *views.SettingsForm) {
			provider := stripe.New(draft.Checkout.Stripe)
			if provider == nil {
				form.Errors[checkoutPart+"."+checkout.PathSecretKey] = lang.Error("checkout_error.no_key")
				return
			}
			tried = new(draft.Checkout.Rules(draft.Site.Currency, draft.Site.Country))
			failure = payments.Try(ctx, provider, s.Store.Now())
		},
		save: func(ctx context.Context, edit settings.Edit) (*settings.Draft, error) {
			return s.saveCheckout(ctx, c, edit)
		},
	})
}

// saveCheckout needs the admin's password for a change of where the money goes, and queues a mail to every admin in the same transaction.
func (s internalSettings) saveCheckout(ctx context.Context, c echo.Context, edit settings.Edit) (*settings.Draft, error) {
	refusal := s.checkPassword(c)
	users, err := s.Store.Users(ctx)
	if err != nil {
		return nil, err
	}
	draft, err := s.Manager.SaveBy(ctx, edit, func(ctx context.Context, change func(map[string]string) error) error {
		return s.Store.DB().Write(ctx, func(tx *db.Tx) error {
			return models.UpdateSettingsIn(tx, func(saved map[string]string) error {
				before := maps.Clone(saved)
				if err := change(saved); err != nil || !redirectsMoney(before, saved) {
					return err
				}
				if refusal != nil {
					return errRefusedPassword
				}
				return s.tellAdmins(tx, users, middleware.User(c))
			})
		})
	})
	if errors.Is(err, errRefusedPassword) {
		draft.Errors["current"] = refusal
		return draft, nil
	}
	return draft, err
}

// errRefusedPassword rolls the saving back.
const errRefusedPassword = db.Refusal("the password was refused")

// checkPassword returns why the form's password will not do, or nil if it will.
func (s internalSettings) checkPassword(c echo.Context) error {
	var in struct {
		Current string `form:"current,raw"`
	}
	web.Bind(c, &in)
	if in.Current == "" || s.Accounts == nil {
		return errNeedsPassword
	}
	_, err := s.Accounts.CheckFrom(c.Request().Context(), web.Client(c), c.Cookies(), middleware.User(c).Email, in.Current)
	if errors.Is(err, auth.ErrWrong) {
		return lang.Error("account.wrong_current")
	} else if err != nil {
		_, err = signInFailure(c, err)
	}
	return err
}

// redirectsMoney reports whether the provider, its key or the shop's own instructions for paying have changed.
func redirectsMoney(before, after map[string]string) bool {
	return slices.ContainsFunc([]string{checkout.PathPayments, checkout.PathSecretKey, checkout.PathInstructions}, func(path string) bool {
		was, wasSaved := before[checkoutPart+"."+path]
		is, isSaved := after[checkoutPart+"."+path]
		return was != is || wasSaved != isSaved
	})
}

func (s internalSettings) tellAdmins(tx *db.Tx, users []models.User, by *models.User) error {
	for _, user := range users {
		if user.Role != models.Admin || !s.Shop.HasMail {
			continue
		}
		if err := outbox.Add(tx, payments.MailNewAccount, outbox.Message{AboutID: user.ID, Payload: tx.Now.Format(time.RFC3339) + " " + by.Email}); err != nil {
			return err
		}
	}
	return nil
}

// joinZones gives the rows of the form's table of postage as the one setting that they are.
func joinZones(typed map[string]string) {
	if _, sent := typed["zone_0_countries"]; !sent {
		return
	}
	var zones checkout.Zones
	for i := range checkout.MaxZones {
		cell := func(name string) string { return web.Line(typed[fmt.Sprintf("zone_%d_%s", i, name)]) }
		zones = append(zones, checkout.TypedZone{Countries: []string{cell("countries")}, First: cell("first"), Further: cell("further"), FreeFrom: cell("free_from")})
	}
	zones.SetText(zones.Text()) // without the empty rows
	typed[checkout.PathPostage] = zones.Text()
}
