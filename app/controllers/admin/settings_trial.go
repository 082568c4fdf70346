package admin

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"shelftalker/app/book"
	"shelftalker/app/bookapi"
	"shelftalker/app/mailer"
	"shelftalker/app/settings"
	"shelftalker/config"
	"shelftalker/lang"
	views "shelftalker/views/admin"
)

// testSources looks one book up in each source of a draft.
func (s *Settings) testSources(ctx context.Context, draft *settings.Draft, form *views.SettingsForm) {
	isbn, err := book.ParseISBN(form.TestWith)
	if err != nil {
		form.Errors[views.TestField] = lang.Error("settings_page.need_isbn")
		return
	}
	sources, err := s.NewSources(draft.Settings, s.Store.Now)
	if err != nil {
		form.Errors[""] = err
		return
	}
	all := sources.Details
	if sources.Offers != nil {
		all = slices.Insert(all, 0, sources.Offers)
	}
	if len(all) == 0 {
		form.Errors[settings.KeyOffers] = lang.Error("settings_page.no_source")
		return
	}
	form.LookUps = make([]views.LookUp, len(all))
	var fetching sync.WaitGroup
	for i, source := range all {
		fetching.Go(func() { form.LookUps[i] = lookUp(ctx, source, isbn, i == 0 && sources.Offers != nil) })
	}
	fetching.Wait()
}

func lookUp(ctx context.Context, source bookapi.Source, isbn book.ISBN, offers bool) views.LookUp {
	answers, err := source.Fetch(ctx, []book.ISBN{isbn})
	answer, found := answers[isbn]
	return views.LookUp{Source: source.Name(), Offers: offers, Found: found, Book: answer.Book, Err: cmp.Or(err, answer.Err), WithoutTax: answer.WithoutTax}
}

// testMail sends one mail through a draft's server.
func (s *Settings) testMail(ctx context.Context, draft *settings.Draft, form *views.SettingsForm) {
	if !draft.HasMail() {
		form.Errors[settings.KeyMailHost] = lang.Error("settings_page.no_server")
	}
	if !config.IsEmail(form.TestWith) {
		form.Errors[views.TestField] = lang.Error("invalid.email", "Email", form.TestWith)
	}
	if len(form.Errors) > 0 {
		return
	}
	shop := *s.Shop
	shop.Site = draft.Site
	sender, err := mailer.NewFromEnv(draft.Env, s.Store, &shop, s.Log)
	if err == nil {
		err = sender.SendTest(ctx, form.TestWith)
	}
	form.MailTried, form.MailError = true, err
}
