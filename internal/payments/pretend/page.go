package pretend

import (
	"html/template"
	"net/http"
	"net/url"
	"path"
	"strings"
	"time"

	"shelftalker/app/book"
	"shelftalker/lang"
)

var page = template.Must(template.New("").Parse(`<!DOCTYPE html>
<html lang="{{.L.Tag}}">
<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><meta name="robots" content="noindex">
<title>{{.L.T "checkout.pretend"}}</title>
<style>
body { max-width: 26rem; margin: 2rem auto; padding: 0 1rem; background: #eef1f6; color: #1b2333; font: 1rem/1.5 system-ui, sans-serif }
p[role] { padding: 1rem; border: 2px dashed #7d5200; background: #fff6dd }
ul { padding: 0 } li { display: flex; gap: 1rem; justify-content: space-between }
button { display: block; width: 100%; min-height: 3rem; margin-top: .75rem; border: 1px solid #27408b; border-radius: .4rem; background: #fff; color: #27408b; font: inherit }
button:first-child { background: #27408b; color: #fff } a { display: inline-block; padding-block: .5rem; color: #27408b }
</style>
<main>
<h1>{{.L.T "checkout.pretend"}}</h1>
<p role="note">{{.L.T "pretend.notice"}}</p>
{{if .Open}}
<ul>{{range .Items}}<li><span>{{.Quantity}} × {{.Name}}</span> <span>{{call $.Price .Amount .Quantity}}</span></li>{{end}}</ul>
<form method="post">
<button name="how" value="card">{{.L.T "pretend.pay" "Price" (call .Price .Total 1)}}</button>
<button name="how" value="slow">{{.L.T "pretend.slow"}}</button>
<button name="how" value="failing">{{.L.T "pretend.slow_fails"}}</button>
</form>
{{else}}<p>{{.L.T "pretend.closed"}}</p>{{end}}
<p><a href="{{.ReturnURL}}">{{.L.T "pretend.back"}}</a></p>
</main>`))

// Pages serves each session's page, at any address that ends with its id.
func (a *Account) Pages() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var shown Session
		r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
		how := r.PostFormValue("how")
		a.change(func(now int64) string {
			s := a.session(path.Base(r.URL.Path))
			if s == nil {
				return ""
			}
			shown = *s
			if r.Method != http.MethodPost || s.Status != "open" {
				return ""
			}
			s.complete(how, now)
			shown = *s
			return s.ID
		})
		if back, err := url.Parse(shown.ReturnURL); err == nil && strings.HasPrefix(a.PagesAt, "/") { // the shop may be reached under another name
			shown.ReturnURL = back.RequestURI()
		}
		switch {
		case shown.ID == "":
			http.NotFound(w, r)
		case r.Method == http.MethodPost && shown.Status == "complete":
			http.Redirect(w, r, shown.ReturnURL, http.StatusSeeOther)
		default:
			shown.render(w)
		}
	})
}

// complete uses the page, by one of its buttons.
func (s *Session) complete(how string, now int64) {
	s.Status, s.Payment, s.PaidAt = "complete", Succeeded, now
	if outcome, slow := map[string]string{"slow": Succeeded, "failing": Failed}[how]; slow {
		s.Payment, s.Outcome = Processing, outcome
		s.EndsAt = now + int64(SlowPayment.Seconds())
	}
}

func (s Session) render(w http.ResponseWriter) {
	locale, err := lang.New(s.Locale, time.UTC)
	if err != nil {
		locale = lang.English()
	}
	price := func(amount, quantity int64) string {
		return locale.Price(book.Money{Minor: amount * quantity, Currency: strings.ToUpper(s.Currency)})
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
	w.Header().Set("Cache-Control", "no-store")
	data := map[string]any{"L": locale, "Price": price, "Items": s.Items, "Total": s.Total, "Open": s.Status == "open", "ReturnURL": s.ReturnURL}
	_ = page.Execute(w, data) // the visitor may have gone
}
