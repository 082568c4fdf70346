package tests

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"shelftalker/app/models"
	"shelftalker/tests/rig"
)

func TestPaymentAndPostageAreSetUpInTheAdmin(t *testing.T) {
	eachSaleShop(t, "", func(t *testing.T, s *saleShop) {
		s.write("checkout.yaml", fmt.Sprintf("stripe: { url: %q }\nterms: Read\n", s.stripe.URL))
		s.shows("/terms", "Read")
		admin := s.admin()
		s.addUser("owner@shop.example", models.Admin)
		form := func(namesAndValues ...string) *rig.Form { return settingsForm(admin, "/checkout", namesAndValues...) }
		const key = "secret_stripe_secret_key"
		form("payments", "stripe").Press("save").Is(http.StatusUnprocessableEntity, "Stripe needs its secret key")
		form(key, "pk_live_1").Press("test").Is(http.StatusUnprocessableEntity, "That is the publishable key")
		form(key, "sk_live_…1234").Press("test").Is(http.StatusUnprocessableEntity, "not a whole secret key")
		form(key, "rk_live_wrong").Press("test").Is(http.StatusOK, "does not accept the key", "!rk_live_wrong")
		form(key, "sk_live_1").Press("test").Is(http.StatusOK, "it is a live key", "only once you choose Stripe")

		tested := form("payments", "stripe", key, " sk_test_mine\n").Press("test").Is(http.StatusOK, "it is a test key", "!sk_test_mine")
		refused := tested.Form("form.settings").Press("save").Is(http.StatusUnprocessableEntity, "give your password")
		refused = refused.Form("form.settings").Fill("current", "a wrong password").Press("save").Is(http.StatusUnprocessableEntity)
		rig.Equal(t, "what is saved so far", len(s.savedSettings()), 0)
		refused.Form("form.settings").Fill("current", password).Press("save").Is(http.StatusOK, "Saved")
		// The save also restarts the mail's job, which may leave a mail claimed until some time has passed.
		s.until("the admins are told", func() bool { return s.mail.Count("admin@shop.example") > 0 && s.mail.Count("owner@shop.example") > 0 })
		rig.Equal(t, "who is told", fmt.Sprint(s.mail.Count("admin@shop.example"), s.mail.Count("owner@shop.example"), s.mail.Count("editor@shop.example")), "1 1 0")
		s.isNowhere("sk_test_mine")
		admin.Get("/admin").Is(http.StatusOK, "Payments are only a test")
		fillBasket(s.Client, 1).Is(http.StatusOK, "no real money moves")

		zones := form("zone_0_countries", "Ireland, uk", "zone_0_first", "3,50", "zone_1_countries", "Narnia", "zone_1_first", "9")
		zones.Press("save").Is(http.StatusUnprocessableEntity, "Zone 2 of the postage", "“Narnia” is not a country", `value="3,50"`)
		zones.Fill("zone_1_countries", "world").Press("save").Is(http.StatusOK, "Saved", "zone_3_countries")
		rig.Equal(t, "the totals", s.Get("/basket").Words(".totals .grand dd"), "€5.00|€14.00|€8.50")
		zones.Fill("zone_1_first", "7").Press("save").Is(http.StatusUnprocessableEntity, "has changed the zones")
		form("tax_rate", "0.08").Press("save").Is(http.StatusUnprocessableEntity, "as a percentage")
		form("instructions", "Pay into my own account").Press("save").Is(http.StatusUnprocessableEntity, "give your password")
		form("reset", "payments").Press("save").Is(http.StatusUnprocessableEntity, "give your password")
		settingsForm(admin, "", "currency", "JPY").Press("save").Is(http.StatusUnprocessableEntity, "Zone 1 of the postage")

		// A payment with the test key is marked as that, and leaves the bookkeeper's figures with the key.
		s.buy([]int{2}).Is(http.StatusOK, "Paid as a test")
		rig.Equal(t, "rows with the test key", strings.Count(admin.Get(paymentsPage+".csv").Body, "online"), 1)
		form(key, "sk_live_mine", "current", password).Press("save").Is(http.StatusOK, "Saved")
		rig.Equal(t, "rows with the live key", strings.Count(admin.Get(paymentsPage+".csv").Body, "online"), 0)
		admin.Get("/admin/reservations").Is(http.StatusOK, "Paid as a test")

		// Refunds go on working after payments are turned off.
		form("payments", "none", "current", password).Press("save").Is(http.StatusOK, "Saved")
		s.Get("/basket").Is(http.StatusOK, "!Pay now")
		move(s.staff, "cancelled", 1)
		s.awaitKept("map[R-1:0]")
	})
}

func TestCheckoutYAMLIsChecked(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), settings{"STRIPE_KEY": "sk_test_fromenv"})
	s.stop()
	s.write("checkout.yaml", "payments: Stripe\nstripe: { secret_key: \"${STRIPE_KEY}\" }\npostage:\n  - { countries: [NO, se], first: 3.5, free_from: 60 }\n")
	s.run("", "config", "check").says("is a test key").says("Postage to NO SE is €3.50, and €0.00 for each further book; it is free from €60.00")
	for file, want := range map[string]string{
		"payments: stripe\n": "checkout.yaml:1: Stripe needs its secret key",
		"payments: paypal\n": "none, stripe",
		"payments: stripe\nstripe: { secret_key: \"${NO_SUCH}\" }\n":                       "NO_SUCH",
		"stripe: { url: \"http://elsewhere.example\" }\n":                                  "https",
		"postage:\n  - { countries: [IE], first: 3 }\n  - { countries: [IE], first: 4 }\n": "checkout.yaml:3: Zone 2 of the postage: all its countries",
		"postage:\n  - { countries: [IE], first: \"1,234\" }\n":                            "is not an amount",
		"postage:\n  - { countries: [IE] }\n":                                              "a price for the first book",
		"postage:\n  - { countries: [IE], first: 3, free_from: 0 }\n":                      "cannot be 0",
		"postage: 3.50\n": "countries: [IE]",
	} {
		s.write("checkout.yaml", file)
		s.run("", "config", "check").fails(want)
	}
}
