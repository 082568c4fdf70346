package admin

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"shelftalker/app/book"
	"shelftalker/app/models"
	"shelftalker/app/settings"
	"shelftalker/lang"
)

// The addresses of the settings' forms.
const (
	SettingsPath       = "/admin/settings"
	SourceSettingsPath = SettingsPath + "/source"
	MailSettingsPath   = SettingsPath + "/mail"
)

// TestField is the name of the field with the ISBN, or the recipient, for a test.
const TestField = "test_with"

// SettingsForm is the state of one of the settings' forms.
type SettingsForm struct {
	InForce  *settings.InForce
	Rejected []error // why an edit of a file is not in force
	UsesFile bool    // the stock comes from a till's file

	// The rest is for a form that has been sent.
	Edit      settings.Edit
	Carried   map[string]string
	Errors    models.FieldErrors // by key, or TestField
	TestWith  string
	LookUps   []LookUp
	MailTried bool
	MailError error
}

// LookUp is what one source said in a test.
type LookUp struct {
	Source string
	Offers bool // it is the source of price and stock
	Found  bool
	Book   book.Book
	Err    error

	WithoutTax bool // the source may add tax to the price at its checkout
}

// BorrowedFields lists the fields that the form for a part has from another part. Mail needs a sender.
func BorrowedFields(part string) []settings.Field {
	if part == "mail" {
		return settings.Fields(settings.KeyEmail)
	}
	return nil
}

// fieldNames lists the fields of the form for a part, from top to bottom.
func fieldNames(part string) (names []string) {
	for _, field := range slices.Concat(settings.Fields(part+"."), BorrowedFields(part)) {
		names = append(names, field.Name())
	}
	return names
}

// settingsView renders a SettingsForm.
type settingsView struct {
	Page
	SettingsForm
}

// changed returns what was typed in a field, if the form has been sent and that is not what it began with. Any other field
// shows what is in force, which a colleague may have changed.
func (v settingsView) changed(e settings.Entry) (typed string, ok bool) {
	typed, sent := v.Edit.Typed[e.Key]
	shown, known := v.Edit.Shown[e.Key]
	return typed, sent && e.Kind != settings.Secret && (!known || typed != shown)
}

// value is what a field holds.
func (v settingsView) value(e settings.Entry) string {
	if typed, ok := v.changed(e); ok {
		return typed
	}
	return e.Value
}

func (p Page) settingLabel(field settings.Field) string {
	if id := "setting." + strings.TrimPrefix(field.Name(), settings.SecretPrefix); p.Shop.Has(id) {
		return p.t(id)
	}
	return field.Key[strings.LastIndex(field.Key, ".")+1:] // the name that the supplier's developer will know it by
}

// fullLabel is settingLabel with the name of the source, for use away from that source's fields.
func (p Page) fullLabel(field settings.Field) string {
	if source := field.Source(); source != "" {
		return p.t("settings_page.of_source", "Source", p.t("setting_choice."+source), "Field", p.settingLabel(field))
	}
	return p.settingLabel(field)
}

func (v settingsView) hint(e settings.Entry) string {
	var hints []string
	if id := "setting_hint." + strings.TrimPrefix(e.Name(), settings.SecretPrefix); v.Shop.Has(id) {
		hints = append(hints, v.t(id))
	}
	if v.Carried[e.Key] != "" {
		hints = append(hints, v.t("settings_page.carried"))
	} else if e.Kind == settings.Secret && e.IsSet {
		hints = append(hints, v.t("settings_page.secret_set"))
	}
	return strings.Join(hints, " ")
}

// problem is what is wrong with a field: in the form that was sent or, if it is new, in the settings in force.
func (v settingsView) problem(e settings.Entry) string {
	if v.Errors == nil {
		return v.explain(e.Field, e.Fault)
	}
	return v.explain(e.Field, v.Errors[e.Key])
}

// explain puts an error into words. Those of package config are written for a file, so they are replaced if there is a
// plainer message for the field, and otherwise name it by its label.
func (p Page) explain(field settings.Field, err error) string {
	if err == nil {
		return ""
	}
	message, ok := errors.AsType[lang.Translatable](err)
	if !ok {
		return p.Shop.Sentence(err)
	}
	id, _ := message.Translation()
	if !strings.HasPrefix(id, "settings_value.") {
		return p.Shop.Sentence(err)
	}
	if plain := p.plainMessage(field); plain != "" {
		lowest, highest := field.Declared.TypedRange()
		return p.t(plain, "Min", lowest, "Max", highest)
	}
	return p.Shop.Sentence(errors.New(p.labelsForKeys().Replace(p.Shop.Text(err))))
}

// plainMessage returns the id of the message that says what a field takes: its own, or else that for its kind of range; "" if it has neither.
func (p Page) plainMessage(field settings.Field) string {
	own := "setting_invalid." + field.Name()
	switch {
	case p.Shop.Has(own):
		return own
	case field.Declared.Min == "":
		return ""
	case field.Declared.IsWhole():
		return "setting_range.whole"
	}
	return "setting_range." + string(field.Declared.Kind)
}

func (p Page) labelsForKeys() *strings.Replacer {
	fields := settings.Fields("supplier.")
	slices.SortFunc(fields, func(a, b settings.Field) int { return len(b.Key) - len(a.Key) }) // a key may begin another
	var pairs []string
	for _, field := range fields {
		if key := strings.TrimPrefix(field.Key, "supplier."); strings.ContainsAny(key, "._") {
			pairs = append(pairs, key, p.t("settings_page.quoted", "Text", p.settingLabel(field)))
		}
	}
	return strings.NewReplacer(pairs...)
}

// allProblems lists the errors for the top of the form, by the ids of their fields.
func (v settingsView) allProblems() models.Problems {
	problems := models.Problems{}
	for key, err := range v.Errors {
		if field := v.InForce.Entry(key).Field; field.Part() != key {
			problems[field.Name()] = v.t("admin.action_on", "Action", v.fullLabel(field), "Title", v.explain(field, err))
		} else {
			problems[cmp.Or(key, "content")] = v.Shop.Sentence(err)
		}
	}
	return problems
}

// hasProblemAmong reports whether a folded part of the form must be open.
func (v settingsView) hasProblemAmong(fields []settings.Field) bool {
	return slices.ContainsFunc(fields, func(field settings.Field) bool { return v.problem(v.InForce.Entry(field.Key)) != "" })
}

// settingsPath is the address of the field for a setting.
func settingsPath(field settings.Field) string {
	return map[string]string{"site": SettingsPath, "supplier": SourceSettingsPath, "mail": MailSettingsPath, "checkout": checkoutSettingsPath}[field.Part()] + "#" + field.Name()
}
