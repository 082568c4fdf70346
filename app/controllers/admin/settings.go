package admin

import (
	"context"
	"log/slog"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"shelftalker/app/auth"
	"shelftalker/app/bookapi"
	"shelftalker/app/middleware"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/app/web"
	"shelftalker/config"
	shop "shelftalker/views"
	views "shelftalker/views/admin"
)

// Settings serves the forms under /admin/settings.
type Settings struct {
	Store      *models.Store
	Manager    *settings.Manager
	Shop       *shop.Shop
	NewSources func(config.Settings, func() time.Time) (bookapi.Sources, error)
	Log        *slog.Logger
	Accounts   *auth.Accounts // optional: without it, where the money goes cannot be changed
}

// settingsInput is what each of the forms sends. The maps are by settings.Field.Name.
type settingsInput struct {
	Typed   map[string]string `form:"*,multiline"`
	Shown   map[string]string `form:"was_*,multiline"`
	Kept    map[string]string `form:"kept_*"`
	Details []string          `form:"details"`
	Remove  []string          `form:"remove"`
	Reset   []string          `form:"reset"`
	Test    bool              `form:"test"` // instead of saving
}

// edit returns what the input says about the fields of one part of the settings.
func (in settingsInput) edit(part string) settings.Edit {
	joinZones(in.Typed)
	edit := settings.Edit{Part: part, Typed: map[string]string{}, Shown: map[string]string{}, Carried: map[string]string{}}
	for _, field := range slices.Concat(settings.Fields(part+"."), views.BorrowedFields(part)) {
		key, name := field.Key, field.Name()
		typed, sent := in.Typed[name]
		shown, wasShown := in.Shown[name]
		switch field.Kind { // browsers leave out a box that is not ticked
		case settings.Switch:
			typed = strconv.FormatBool(typed != "" && typed != "false")
			sent = sent || wasShown
		case settings.SomeOf:
			typed = strings.Join(in.Details, "\n")
			sent = sent || wasShown
		}
		if sent {
			edit.Typed[key] = typed
		}
		if wasShown {
			edit.Shown[key] = shown
		}
		edit.Carried[key] = in.Kept[name]
		if slices.Contains(in.Remove, name) {
			edit.Remove = append(edit.Remove, key)
		}
		if slices.Contains(in.Reset, name) {
			edit.Reset = append(edit.Reset, key)
		}
	}
	splitMailHost(edit.Typed)
	return edit
}

// hostWithPort matches a mail server as providers' help pages write it: smtp.mail.example:587, perhaps after a scheme.
var hostWithPort = regexp.MustCompile(`(?i)^(?:[a-z]+://)?(?:\[([0-9a-f:.]+)\]|([^\s:/@]+)) ?: ?(\d{1,5})/?$`)

// splitMailHost moves a port that was typed after the server's name to its own field. A well-known one also sets the encryption.
func splitMailHost(typed map[string]string) {
	parts := hostWithPort.FindStringSubmatch(typed[settings.KeyMailHost])
	if parts == nil {
		return
	}
	typed[settings.KeyMailHost] = parts[1] + parts[2]
	typed["mail.port"] = parts[3]
	if security, known := map[string]string{"465": config.MailTLS, "587": config.MailStartTLS}[parts[3]]; known {
		typed["mail.security"] = security
	}
}

// settingsPage is one of the forms.
type settingsPage struct {
	part, path string
	view       func(views.Page, views.SettingsForm) templ.Component
	// test tries a draft without errors, and puts the result in the form. It is nil if the form has no such button.
	test func(context.Context, *settings.Draft, *views.SettingsForm)
	save func(context.Context, settings.Edit) (*settings.Draft, error)
}

// ShopForm shows the shop's own settings.
func (s *Settings) ShopForm(c echo.Context) error { return s.show(c, views.Page.ShopSettings) }

// SubmitShop saves them.
func (s *Settings) SubmitShop(c echo.Context) error {
	return s.submit(c, settingsPage{"site", views.SettingsPath, views.Page.ShopSettings, nil, s.Manager.Save})
}

// SourceForm shows where prices and details come from.
func (s *Settings) SourceForm(c echo.Context) error { return s.show(c, views.Page.SourceSettings) }

// SubmitSource tests or saves that.
func (s *Settings) SubmitSource(c echo.Context) error {
	return s.submit(c, settingsPage{"supplier", views.SourceSettingsPath, views.Page.SourceSettings, s.testSources, s.Manager.Save})
}

// MailForm shows the mail server.
func (s *Settings) MailForm(c echo.Context) error { return s.show(c, views.Page.MailSettings) }

// SubmitMail tests or saves it.
func (s *Settings) SubmitMail(c echo.Context) error {
	return s.submit(c, settingsPage{"mail", views.MailSettingsPath, views.Page.MailSettings, s.testMail, s.Manager.Save})
}

func (s *Settings) newForm() views.SettingsForm {
	return views.SettingsForm{InForce: s.Manager.InForce(), Rejected: s.Manager.Rejected(), UsesFile: s.Store.StockState().InUse}
}

func (s *Settings) show(c echo.Context, view func(views.Page, views.SettingsForm) templ.Component) error {
	// The form may have been saved on another server a moment ago. A failure here is logged by the job that polls.
	_ = s.Manager.Refresh(c.Request().Context())
	return web.Render(c, http.StatusOK, view(newPage(c, s.Shop, s.Store), s.newForm()))
}

// testTime leaves the form time to answer within its own deadline.
const testTime = 15 * time.Second

func (s *Settings) submit(c echo.Context, page settingsPage) error {
	var in settingsInput
	web.Bind(c, &in)
	edit := in.edit(page.part)
	if page.part == "site" {
		edit.Logo = web.File(c, "logo")
	}
	testing, act := in.Test && page.test != nil, page.save
	if testing {
		act = s.Manager.Try
	}
	draft, err := act(c.Request().Context(), edit)
	if err != nil {
		return err
	}
	if len(draft.Errors) == 0 && !testing {
		s.Log.Info("settings were saved", "part", page.part, "by", middleware.User(c).Email)
		return redirectDone(c, page.path, "settings-saved")
	}
	form := s.newForm()
	form.Edit, form.Carried, form.Errors = edit, draft.Carried, draft.Errors
	form.TestWith = in.Typed[views.TestField]
	if len(form.Errors) == 0 {
		ctx, cancel := context.WithTimeout(c.Request().Context(), testTime)
		defer cancel()
		page.test(ctx, draft, &form)
	}
	status := http.StatusOK
	if len(form.Errors) > 0 {
		status = http.StatusUnprocessableEntity
	}
	return web.Render(c, status, page.view(newPage(c, s.Shop, s.Store), form))
}
