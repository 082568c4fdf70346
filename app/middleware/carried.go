package middleware

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"shelftalker/app/settings"
)

// A form that is sent after its sign-in has lapsed travels through the sign-in page in hidden fields.
// After a good sign-in the browser is redirected with 307, and so sends the whole sign-in form to the first
// form's address. There restoreCarried takes the sign-in's own fields out again.

// retypePassword is a field that stands in a carried form for its password, which is never written into a page.
const retypePassword = "retype_password"

// carriedPrefix renames a carried field that has the name of one of the sign-in form's.
const carriedPrefix = "carried_"

// Carried returns the fields of a form that travel on through the sign-in page: all but the sign-in's own
// and the button that was pressed, so that the writer comes back to the text and decides again.
func Carried(form url.Values) url.Values {
	return without(form, "action", "email", "password", "next")
}

// carry prepares a form that could not go through for its trip through the sign-in page.
func carry(form url.Values) url.Values {
	carried := Carried(withoutPasswords(form))
	for _, name := range []string{"email", "next"} {
		if form.Has(name) {
			carried[carriedPrefix+name] = form[name]
		}
	}
	return carried
}

// restoreCarried turns a sign-in form that was sent on back into the form that it carried. It leaves any other form alone.
func restoreCarried(r *http.Request) {
	if !r.PostForm.Has("next") || !r.PostForm.Has("password") {
		return
	}
	form := url.Values{}
	for name, values := range Carried(r.PostForm) {
		form[strings.TrimPrefix(name, carriedPrefix)] = values
	}
	r.PostForm, r.Form = form, form
}

// withoutPasswords returns what of a form may be written into a page. A form that held nothing else is left empty.
func withoutPasswords(form url.Values) url.Values {
	safe := without(form, "password", "current")
	for name := range form {
		if !strings.HasPrefix(name, settings.SecretPrefix) {
			continue
		}
		delete(safe, name)
		if form.Get(name) != "" { // a value that cannot be decrypted makes the form ask for it again
			safe.Set(settings.KeptPrefix+name, "lost")
		}
	}
	if len(safe) > 0 && form.Get("password") != "" {
		safe.Set(retypePassword, "yes")
	}
	return safe
}

func without(form url.Values, names ...string) url.Values {
	rest := url.Values{}
	for name, values := range form {
		if !slices.Contains(names, name) {
			rest[name] = values
		}
	}
	return rest
}
