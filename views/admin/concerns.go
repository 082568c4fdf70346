package admin

import (
	"cmp"

	"github.com/a-h/templ"

	"shelftalker/app/bookcache"
	"shelftalker/app/models"
	"shelftalker/internal/health"
	"shelftalker/internal/orders"
)

// concern is one entry under "Needs attention".
type concern struct {
	address   string // "" if no page can mend it
	what, why string
	detail    templ.Component // optional
}

type concernList []concern

func (l *concernList) add(applies bool, address, what, why string, detail templ.Component) {
	if applies {
		*l = append(*l, concern{address, what, why, detail})
	}
}

// ifAdmin returns an address that only admins may open or, for an editor, that of Today itself.
func (p Page) ifAdmin(address string) string {
	if p.User != nil && p.User.Role == models.Admin {
		return address
	}
	return "/admin"
}

// serverConcerns are for whoever looks after the server.
func (p Page) serverConcerns(report health.Report) (all []concern) {
	if report.Damage != "" {
		all = append(all, concern{"", p.t("today.damaged"), p.t("today.damaged_why"), p.lastError(report.Damage)})
	}
	if report.LowDisk != "" {
		all = append(all, concern{"", p.t("today.low_disk"), p.t("today.low_disk_why", "Size", int(report.FreeBytes>>20), "Folder", report.LowDisk), nil})
	}
	if report.Certificate != nil {
		all = append(all, concern{"", p.t("today.certificate"), p.Shop.Sentence(report.Certificate), nil})
	}
	if report.Proxy.IsValid() {
		all = append(all, concern{"", p.t("today.proxy"), p.t("today.proxy_why", "Address", report.Proxy.String()), nil})
	}
	return all
}

func (p Page) settingsConcerns(today Today) (all []concern) {
	for _, reason := range today.FilesRejected {
		all = append(all, concern{p.ifAdmin(SettingsPath), p.t("today.file_rejected"), p.Shop.Text(reason), nil})
	}
	if today.Settings == nil {
		return all
	}
	for _, problem := range today.Settings.Problems() {
		field := problem.Field
		all = append(all, concern{p.ifAdmin(settingsPath(field)), p.t("today.setting", "Field", p.fullLabel(field)), p.explain(field, problem.Cause), nil})
	}
	return all
}

func (p Page) concerns(a models.Attention, supplier bookcache.Health, rejected error) []concern {
	var all concernList
	add := all.add
	add(a.Reservations > 0, "/admin/reservations", p.t("today.reservations", "Count", a.Reservations), p.t("today.reservations_why"), nil)
	add(a.MissingCopies > 0, DeskPath+"?status="+orders.TabMissing, p.t("today.missing", "Count", a.MissingCopies), p.t("today.missing_why"), nil)
	add(a.MustTell > 0, DeskPath+"?status="+orders.TabFollowUp, p.t("today.must_tell", "Count", a.MustTell), p.t("today.must_tell_why"), nil)
	add(a.Unwanted > 0, DeskPath+"?status="+orders.TabFollowUp, p.t("today.unwanted", "Count", a.Unwanted), p.t("today.unwanted_why"), nil)
	add(a.Flooded, FloodPath, p.t("today.flooded"), p.t("today.flooded_why"), nil)
	add(!a.ClockJumped.IsZero(), "", p.t("today.clock"), p.t("today.clock_why", "From", p.Shop.DateTime(a.ClockJumped), "To", p.Shop.DateTime(p.Now)), nil)
	add(a.PutBack > 0, DeskPath+"/pick-list", p.t("today.put_back", "Count", a.PutBack), p.t("today.put_back_why"), nil)
	add(!a.OrdersPausedUntil.IsZero(), FloodPath, p.t("today.paused"), p.t("today.paused_why", "When", p.Shop.DateTime(a.OrdersPausedUntil)), nil)
	if imp := a.RefusedImport; imp != nil {
		address := "/admin/stock"
		if imp.ID != 0 { // it is in the history
			address = ImportPath(imp.ID)
		}
		add(true, address, p.t("today.refused_import", "When", p.Shop.DateTime(imp.CreatedAt)), cmp.Or(imp.Report.Refusal, p.t("stock_page.interrupted")), nil)
	}
	add(!a.OldStock.IsZero(), "/admin/stock", p.t("today.old_stock", "Ago", p.ago(a.OldStock)), p.t("today.old_stock_why"), nil)
	if b := a.Backups; b.Error != "" {
		add(true, p.ifAdmin(BackupsPath), p.t("today.backup_failed"), p.t("today.backup_why", "Ago", p.ago(b.LastGood)), p.lastError(b.Error))
	} else {
		add(!b.LastGood.IsZero(), p.ifAdmin(BackupsPath), p.t("today.backup_old"), p.t("today.backup_why", "Ago", p.ago(b.LastGood)), nil)
	}
	add(a.UnsentMail > 0, "/admin/reservations", p.t("today.unsent", "Count", a.UnsentMail), p.t("today.unsent_why"), p.lastError(a.MailError))
	add(a.Unreached > 0, "/admin/reservations?status=ready", p.t("today.unreached", "Count", a.Unreached), p.t("today.unreached_why"), nil)
	add(a.Uninvited > 0, p.ifAdmin("/admin/staff"), p.t("today.uninvited", "Count", a.Uninvited), p.t("today.uninvited_why"), nil)
	if !p.Shop.NoSupplier { // otherwise they are left over from one that it had
		all = append(all, p.supplierConcerns(a, supplier)...)
	}
	add(rejected != nil, "/admin/cache", p.t("today.rejected"), p.t("today.rejected_why"), nil)
	add(a.Overridden > 0, "/admin/books?show=overridden", p.t("today.overridden", "Count", a.Overridden), p.t("today.overridden_why"), nil)
	add(a.Untitled > 0, "/admin/books?show=untitled", p.t("today.untitled", "Count", a.Untitled), p.t("today.untitled_why"), nil)
	add(a.Failing > 0 && !p.Shop.NoSupplier, "/admin/books?show=failing", p.t("today.failing", "Count", a.Failing), p.t("today.failing_why"), nil)
	for _, post := range a.SoldOut {
		add(true, PostPath(post.ID), post.Title, p.t("today.sold_out", "Count", post.SoldOut), nil)
	}
	add(a.MoreSoldOut > 0, "/admin/posts?status=sold-out", p.t("today.more_posts", "Count", a.MoreSoldOut), p.t("today.more_posts_why"), nil)
	return all
}

func (p Page) supplierConcerns(a models.Attention, supplier bookcache.Health) []concern {
	var all concernList
	add := all.add
	add(supplier == bookcache.Failing, "/admin/cache", p.t("today.down"), p.t("today.down_why"), nil)
	add(a.FeedError != "", "/admin/cache", p.t("today.feed"), p.t("today.feed_why"), p.lastError(a.FeedError))
	add(a.PassError != "", "/admin/cache", p.t("today.pass"), p.t("today.pass_why"), p.lastError(a.PassError))
	stopped := p.t("today.vanished", "Count", a.Vanishing.Books)
	if a.Vanishing.Fault {
		add(true, "/admin/books?show=vanished", stopped, p.t("today.vanished_fault"), p.confirmVanished())
	} else {
		add(a.Vanishing.Books > 0, "/admin/books?show=vanished", stopped, p.t("today.vanished_why"), nil)
	}
	add(a.BrokenNotices.Reason != "", "/admin/cache", p.t("today.notices"), a.BrokenNotices.Reason, dismiss(models.AlertNotices, p.t("today.dismiss")))
	add(len(a.OddPrices) > 0, "/admin/books", p.t("today.odd"), p.t("today.odd_why"), p.oddPrices(a.OddPrices))
	return all
}
