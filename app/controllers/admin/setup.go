package admin

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/bojanz/currency"
	"github.com/labstack/echo/v4"
	"golang.org/x/text/language"

	"shelftalker/app/auth"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/app/web"
	"shelftalker/app/words"
	"shelftalker/config"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

type setupInput struct {
	Token    string            `form:"token"`
	Email    string            `form:"email"`
	Password string            `form:"password,raw"`
	Typed    map[string]string `form:"*"`
}

// SetupForm is the first run. It suggests what the browser prefers, for each setting that site.yaml leaves open.
func (a *Controller) SetupForm(c echo.Context) error {
	var in setupInput
	web.Bind(c, &in)
	if err := a.Store.CheckSetupToken(c.Request().Context(), in.Token); err != nil || a.Settings == nil {
		return a.refuseSetup(c, err)
	}
	form := views.SetupForm{Token: in.Token, SettingsForm: views.SettingsForm{InForce: a.Settings.InForce()}, Suggest: true}
	form.Edit.Typed = map[string]string{}
	tag, currency := suggestLocale(c.Request())
	for key, suggested := range map[string]string{settings.KeyName: "", settings.KeyLanguage: tag, settings.KeyCurrency: currency} {
		if !form.InForce.Entry(key).InFile && (suggested != "" || key == settings.KeyName) {
			form.Edit.Typed[key] = suggested
		}
	}
	return web.Render(c, http.StatusOK, a.pageIn(c, form.Edit.Typed[settings.KeyLanguage]).Setup(form))
}

// Setup makes the first admin, names the shop, and signs in.
func (a *Controller) Setup(c echo.Context) error {
	ctx := c.Request().Context()
	var in setupInput
	web.Bind(c, &in)
	// The token is checked first, so that a stranger cannot make the server hash passwords.
	if err := a.Store.CheckSetupToken(ctx, in.Token); err != nil || a.Settings == nil {
		return a.refuseSetup(c, err)
	}
	edit := settings.Edit{Typed: map[string]string{settings.KeyName: ""}}
	for _, key := range views.SetupKeys() {
		if typed := in.Typed[a.Settings.InForce().Entry(key).Name()]; typed != "" {
			edit.Typed[key] = typed
		}
	}
	user, errs := auth.NewUser(models.User{Email: in.Email, Role: models.Admin}, in.Password)
	var draft *settings.Draft
	var err error
	if len(errs) > 0 {
		draft, err = a.Settings.Try(ctx, edit)
	} else {
		draft, err = a.Settings.SaveBy(ctx, edit, func(ctx context.Context, change func(map[string]string) error) error {
			return a.Store.SetUp(ctx, in.Token, user, change)
		})
	}
	if err != nil {
		return a.refuseSetup(c, err)
	}
	if len(errs)+len(draft.Errors) > 0 {
		form := views.SetupForm{Token: in.Token, Email: in.Email, AccountErrors: errs}
		form.InForce = a.Settings.InForce()
		form.Edit = edit
		form.Errors = draft.Errors
		return web.Render(c, http.StatusUnprocessableEntity, a.pageIn(c, draft.Site.Language).Setup(form))
	}
	if err := a.startSession(c, user); err != nil {
		return err
	}
	return redirectDone(c, "/admin", "set-up")
}

func (a *Controller) refuseSetup(c echo.Context, cause error) error {
	switch {
	case errors.Is(cause, models.ErrSetUp):
		return web.Render(c, http.StatusNotFound, a.page(c).SetupRefused(true))
	case errors.Is(cause, models.ErrWrongSetupToken):
		tag, _ := suggestLocale(c.Request())
		return web.Render(c, http.StatusForbidden, a.pageIn(c, tag).SetupRefused(false))
	case cause == nil:
		return echo.ErrNotFound
	}
	return cause
}

// pageIn is page for the first run. It uses the language that tag names, if the shop speaks it, and calls a shop that has no name
// yet "Shelftalker".
func (a *Controller) pageIn(c echo.Context, tag string) views.Page {
	page := a.page(c)
	page.Shop = new(*a.Shop)
	if locale, err := lang.New(tag, a.Shop.Zone); err == nil {
		page.Shop.Locale = locale
	}
	if page.Shop.Site.Name == config.DefaultSite().Name {
		page.Shop.Site.Name = "Shelftalker"
	}
	return page
}

// suggestLocale returns the first of the browser's languages that the shop speaks, and the currency of the first country
// that it names. Either may be "".
func suggestLocale(r *http.Request) (tag, currencyCode string) {
	preferred, _, _ := language.ParseAcceptLanguage(words.Head(r.Header.Get("Accept-Language"), 500)) // nothing, if it is malformed
	for _, each := range preferred {
		base, _, region := each.Raw()
		code, country := base.String(), ""
		if region.IsCountry() {
			country = region.String()
		}
		if currencyCode == "" {
			currencyCode, _ = currency.ForCountryCode(country)
		}
		if tag == "" && slices.Contains(lang.Languages(), code) {
			tag = strings.TrimSuffix(code+"-"+country, "-")
		}
	}
	return tag, currencyCode
}
