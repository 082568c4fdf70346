package settings

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"shelftalker/app/models"
	"shelftalker/config"
	"shelftalker/lang"
)

// carryFor is how long a form may carry a secret.
const carryFor = 2 * time.Hour

// changes reports whether the form sent a field with another value than it began with.
func (edit Edit) changes(field Field, before *InForce) bool {
	shown, known := edit.Shown[field.Key]
	if !known {
		shown = before.Entry(field.Key).Value
	}
	typed, sent := edit.Typed[field.Key]
	return sent && typed != field.normalised(shown)
}

// change applies what an edit says of one field to saved. before is the settings without the edit.
func (m *Manager) change(d *Draft, edit Edit, field Field, before *InForce, saved map[string]string) (err error) {
	key, value := field.Key, edit.Typed[field.Key]
	if !edit.changes(field, before) {
		if field.Kind == Logo && slices.Contains(edit.Remove, key) {
			saveEmpty(key, before, saved)
		}
		return nil
	}
	if now, clash := edit.clashes(field, before); clash {
		d.Errors[key] = lang.Error("invalid.changed_meanwhile", "Text", now)
		if now == "" {
			d.Errors[key] = lang.Error("invalid.emptied_meanwhile")
		} else if field.Declared.IsTable() { // its text is not for people to read
			d.Errors[key] = lang.Error("checkout_error.zones_changed")
		}
		return nil
	}
	if value == before.files.Value(key) {
		delete(saved, key)
		return nil
	}
	if mistake := checkTyped(field, value); mistake != nil {
		d.Errors[key] = mistake
		return nil //nolint:nilerr // a mistake is shown at its field, and the other fields are still checked
	}
	saved[key] = value
	if field.Kind == Address && config.HideSecrets(value) != value {
		saved[key], err = encrypt(m.env, key, secret{Value: value})
	}
	return err
}

// clashes reports whether a colleague has changed a field to something else since the form was shown, and returns what it now holds.
func (edit Edit) clashes(field Field, before *InForce) (now string, clash bool) {
	shown, known := edit.Shown[field.Key]
	now = field.normalised(before.Entry(field.Key).Value)
	return now, known && now != field.normalised(shown) && now != edit.Typed[field.Key]
}

// changeSecret is change for a Secret. now is the settings with all of the edit but its secrets.
func (m *Manager) changeSecret(d *Draft, edit Edit, field Field, before, now *InForce, saved map[string]string) (err error) {
	key, carried := field.Key, edit.Carried[field.Key]
	s := secret{Value: edit.Typed[key], SendTo: now.addressesOf(field, now.Value)}
	var mistake error
	switch {
	case s.Value != "":
		mistake = checkTyped(field, s.Value)
		if edit.showedOldAddress(field, before) {
			mistake = errNewAddress
		}
	case carried != "":
		kept, ok := decrypt(m.env, "form "+key, carried)
		s.Value = kept.Value
		if !ok || kept.Expires.Before(m.store.Now()) {
			mistake = lang.Error("setting_error.type_again")
		} else if !kept.mayGoTo(s.SendTo) {
			mistake = errNewAddress
		}
	default:
		if slices.Contains(edit.Remove, key) {
			saveEmpty(key, before, saved)
		}
		return nil
	}
	if mistake != nil {
		d.Errors[key] = mistake
		return nil //nolint:nilerr // it is in the Draft
	}
	saved[key], err = encrypt(m.env, key, s)
	if err == nil {
		s.Expires = m.store.Now().Add(carryFor)
		d.Carried[key], err = encrypt(m.env, "form "+key, s)
	}
	return err
}

// showedOldAddress reports whether an address for a secret has been changed elsewhere since the form was shown.
func (edit Edit) showedOldAddress(secret Field, before *InForce) bool {
	return slices.ContainsFunc(addressKeys(secret), func(key string) bool {
		entry := before.Entry(key)
		shown, known := edit.Shown[key]
		return known && !edit.changes(entry.Field, before) && shown != entry.Value
	})
}

// saveEmpty makes a setting empty. If the file gives it a value, "" is saved to override that. Otherwise nothing need be saved.
func saveEmpty(key string, before *InForce, saved map[string]string) {
	saved[key] = ""
	if before.files.Value(key) == "" {
		delete(saved, key)
	}
}

// checkTyped refuses values that package config would accept in a file, but that are mistakes in a form, such as a ${NAME} in an
// address or the time zone "Local".
func checkTyped(field Field, value string) error {
	errs := models.FieldErrors{}
	errs.Limit(field.Key, lang.M("setting_error.this"), value, field.Declared.Limit)
	if field.Kind != Logo && len(errs) > 0 {
		return errs[field.Key]
	}
	switch _, notWhole := strconv.ParseUint(strings.TrimSuffix(value, "d"), 10, 32); {
	case field.Kind == Days && notWhole != nil: // "6m" would be six minutes
		return lang.Error("settings_value.not_integer", "Value", strconv.Quote(value), "Key", field.Key)
	case field.Key == KeyTimeZone && (value == "" || strings.EqualFold(value, "Local")): // servers may differ in theirs
		return lang.Error("settings_value.time_zone", "Value", value)
	case field.Kind != Address:
	case strings.Contains(value, config.Hidden):
		return lang.Error("setting_error.hidden_key")
	case strings.Contains(value, "${"):
		return lang.Error("setting_error.variable")
	case value != "" && !strings.HasPrefix(strings.ToLower(value), "http"): // nor can it then pass for an encrypted one
		return lang.Error("settings_value.not_url", "Key", strings.TrimPrefix(field.Key, "supplier."))
	}
	return nil
}
