package tests

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"shelftalker/config"
	"shelftalker/tests/rig"
)

const supplierKey = "s3cret-${HOME}-key"

// keyedShop has no source, but its supplier.yaml names the supplier's host, so that the admin may use it. The supplier
// answers at /v1 and /v2 only if it is given the key. keys lists each path with the key that came.
func keyedShop(t *testing.T, db rig.Database) (s *shop, keys *rig.Log) {
	first, keys := openShop(t, db, nil), &rig.Log{}
	first.stop()
	s = first.startServer(settings{"supplier.yaml": "calls_per_second: 1000\nbnf: { url: " + first.supplier.URL + " }\n", "cache.yaml": dailyTTL})
	for _, path := range []string{"/v1", "/v2"} {
		s.supplier.Serve(path, func(w http.ResponseWriter, r *http.Request) {
			key := strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ") + r.FormValue("key")
			fmt.Fprintln(keys, path, key)
			if !strings.HasPrefix(key, "s3cret") {
				http.Error(w, "bad key "+key, http.StatusUnauthorized)
				return
			}
			r.URL.Path = "/books/" + r.FormValue("isbn")
			s.supplier.ServeHTTP(w, r)
		})
	}
	return s, keys
}

func eachKeyedShop(t *testing.T, test func(t *testing.T, s *shop, admin *rig.Client, keys *rig.Log)) {
	t.Parallel()
	rig.EachDatabase(t, func(t *testing.T, db rig.Database) {
		s, keys := keyedShop(t, db)
		test(t, s, s.admin(), keys)
	})
}

func (s *shop) sourceForm(admin *rig.Client, path, key string) *rig.Form {
	return settingsForm(admin, "/source", "offers", "json", "json_url", s.supplier.URL+path+"?isbn={isbn}", "secret_json_headers", key, "test_with", string(rig.ISBN(1)))
}

func TestASourceIsTestedBeforeItIsSaved(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, _ *rig.Log) {
		s.publish("Picks", rig.ISBN(2))
		s.sourceForm(admin, "/v1", "a-wrong-key").Press("test").Is(http.StatusOK, "failed", "401", "!a-wrong-key")
		s.sourceForm(admin, "/v1", supplierKey).Fill("test_with", string(rig.ISBN(99))).Press("test").Is(http.StatusOK, "does not have this book")
		s.sourceForm(admin, "/v1", supplierKey).Fill("test_with", "12").Press("test").Is(http.StatusUnprocessableEntity, "10 or 13 digits")
		s.sourceForm(admin, "/v1", supplierKey).Fill("json_fields_price", "cost", "json_fields_stock", "left").Press("test").Is(http.StatusOK, "Neither a price nor stock")
		tested := s.sourceForm(admin, "/v1", supplierKey).Press("test").Is(http.StatusOK, "Book 1", "Author 1", "€12.50", "3 in stock", "!s3cret")
		rig.Equal(t, "saved settings", len(s.savedSettings()), 0)

		other := s.startServer(nil)
		tested.Form("main form").Press("save").Is(http.StatusOK, "It is set, and is never shown", "!s3cret")
		other.shows("/posts/picks", "€12.50")
		s.run("", "supplier", "check", string(rig.ISBN(1))).says("Book 1")

		backup := filepath.Join(t.TempDir(), "shop.backup")
		s.run("", "backup", backup).says("Wrote")
		file, err := os.Open(backup)
		rig.Check(t, err)
		defer file.Close()
		unzipped, err := gzip.NewReader(file)
		rig.Check(t, err)
		content, err := io.ReadAll(unzipped)
		rig.Check(t, err)
		for where, text := range map[string]string{"backup": string(content), "log": s.log.String() + other.log.String(), "check": s.run("", "config", "check").says("json.headers is set").out} {
			rig.Equal(t, "the key is in the "+where, strings.Contains(text, "s3cret"), false)
		}
	})
}

func TestANewAddressAsksForTheKeyAgain(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, keys *rig.Log) {
		asksAgain := func(field string, form *rig.Form) {
			t.Helper()
			for _, button := range []string{"test", "save"} {
				if got := problemAt(form.Press(button), field); !strings.Contains(got, "address has changed") {
					t.Errorf("%s: %s says %q", button, field, got)
				}
			}
		}
		s.sourceForm(admin, "/v1", supplierKey).Press("save").Is(http.StatusOK)
		asksAgain("secret_json_headers", s.sourceForm(admin, "/v2", ""))
		asksAgain("secret_json_headers", s.sourceForm(admin, "/v1", "").Fill("json_search_url", s.supplier.URL+"/v2?q={query}"))
		// The stored text is no use in the field by which a form carries a key.
		stolen := s.sourceForm(admin, "/v2", "")
		stolen.Fields.Set("kept_secret_json_headers", s.savedSettings()["supplier.json.headers"])
		stolen.Press("test").Is(http.StatusUnprocessableEntity)

		// A key that the form carries since a test, and one that is typed under an address which has changed meanwhile.
		tested := s.sourceForm(admin, "/v1", supplierKey).Press("test").Form("main form")
		asksAgain("secret_json_headers", tested.Fill("json_url", s.supplier.URL+"/v2?isbn={isbn}"))
		stale := s.sourceForm(admin, "/v1", supplierKey)
		s.sourceForm(admin, "/v2", "").Fill("remove", "secret_json_headers").Press("save").Is(http.StatusOK)
		asksAgain("secret_json_headers", stale)
		stale.Press("test").Is(http.StatusUnprocessableEntity, "/v2?isbn")
		s.sourceForm(admin, "/v1", supplierKey).Press("save").Is(http.StatusOK)

		// A key in the address itself.
		inAddress := settingsForm(admin, "/source", "json_url", s.supplier.URL+"/v1?isbn={isbn}&key=s3cret-too", "remove", "secret_json_headers")
		shown := inAddress.Press("save").Is(http.StatusOK, "!s3cret").Find("#json_url").AttrOr("value", "")
		rig.Equal(t, "the key is stored", strings.Contains(fmt.Sprint(s.savedSettings()), "s3cret"), false)
		settingsForm(admin, "/source", "test_with", string(rig.ISBN(1))).Press("test").Is(http.StatusOK, "Book 1", "!s3cret")
		asksAgain("json_url", settingsForm(admin, "/source", "json_url", strings.Replace(shown, "v1", "v2", 1)))
		settingsForm(admin, "/source", "reset", "json_url", "offers", "none").Press("save").Is(http.StatusOK)

		// A key in the file, and an address in the admin.
		file := "offers: json\njson:\n  url: " + s.supplier.URL + "%s?isbn={isbn}\n"
		s.write("supplier.yaml", fmt.Sprintf(file, "/v1")+"  headers: { Authorization: s3cret-in-file }\n")
		s.shows("/healthz", `"supplier":"ok"`)
		admin.Get("/admin/settings/source").Is(http.StatusOK, "!s3cret")
		asksAgain("secret_json_headers", s.sourceForm(admin, "/v2", ""))

		// A key in the admin, and an address in the file.
		saveSettings(admin, "/source", "secret_json_headers", supplierKey)
		s.write("supplier.yaml", fmt.Sprintf(file, "/v2"))
		s.shows("/healthz", `"supplier":"none"`)
		admin.Get("/admin").Is(http.StatusOK, "A setting needs an admin", "address has changed")
		s.publish("Picks", rig.ISBN(1))
		rig.Equal(t, "calls to the new address", keys.Has("/v2"), false)
	})
}

func TestAnAddressFromTheAdminReachesNeitherThePrivateNetworkNorTheEnvironment(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, _ *rig.Log) {
		unnamed := rig.NewSupplier(t, 1)
		for address, want := range map[string]string{
			unnamed.URL + "/books/{isbn}": "private network",
			strings.Replace(unnamed.URL, "127.0.0.1", "localhost", 1) + "/books/{isbn}": "private network",
			s.supplier.URL + "/v1?isbn={isbn}&x=${STORAGE_DIR}":                         "works only in supplier.yaml",
			s.supplier.URL + "/v1": "“Address of one book” must contain {isbn}",
			"encrypted:abc":        "must be an address",
		} {
			form := settingsForm(admin, "/source", "offers", "json", "json_url", address)
			if got := problemAt(form.Press("test"), "json_url"); !strings.Contains(got, want) {
				t.Errorf("%s: got %q, want %q", address, got, want)
			}
		}

		// A name that leads to a private address is found out only as it connects. A restored backup does the same.
		rig.Check(t, s.app.Store.UpdateSettings(t.Context(), func(saved map[string]string) error {
			saved["supplier.offers"], saved["supplier.json.url"] = "json", unnamed.URL+"/books/{isbn}"
			return nil
		}))
		s.run("", "supplier", "check", string(rig.ISBN(1))).fails("private network")
		rig.Equal(t, "hosts trusted for covers", len(s.startServer(nil).app.Sources.TrustedHosts), 0)
		rig.Equal(t, "calls", len(unnamed.Calls()), 0)
	})
}

func TestAServerWithoutTheAppKeyStartsAndSaysWhatToEnterAgain(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, keys *rig.Log) {
		s.sourceForm(admin, "/v1", supplierKey).Fill("json_list_url", s.supplier.URL+"/list", "whole_stock", "true").Press("save").Is(http.StatusOK)
		s.shows("/books", "30 books")
		s.stop()

		other := s.startServer(settings{"APP_KEY": "another key, of a good length"})
		other.clock.Advance(2 * config.Day)
		admin = other.signIn("admin@shop.example")
		admin.Get("/admin").Is(http.StatusOK, "Key (A supplier’s API)", "another APP_KEY")
		admin.Get("/admin/settings/source").Is(http.StatusOK, "enter it again")
		saveSettings(admin, "", "shop_name", "Still editable")
		other.run("", "config", "check").fails("supplier.json.headers", "another APP_KEY")
		rig.Equal(t, "logged", other.log.Has("supplier.json.headers"), true)
		rig.Equal(t, "whole_stock stays on", other.app.Settings.InForce().Supplier.WholeStock, true)
		other.Get("/books").Is(http.StatusOK, "30 books")
		other.Get(bookPath(1)).Is(http.StatusOK, "€12.50")
		rig.Equal(t, "calls without the key", keys.Has("/v1 \n"), false)

		saveSettings(admin, "/source", "secret_json_headers", supplierKey)
		admin.Get("/admin").Is(http.StatusOK, "!APP_KEY")
		other.shows("/healthz", `"database":"ok","supplier":"ok"`)
	})
}

func TestACorrectedKeyEndsTheBackOff(t *testing.T) {
	eachKeyedShop(t, func(_ *testing.T, s *shop, admin *rig.Client, _ *rig.Log) {
		s.sourceForm(admin, "/v1", "a-wrong-key").Press("save").Is(http.StatusOK)
		s.publish("Picks", rig.ISBNs(4)...)
		s.shows("/healthz", `"supplier":"failing"`)
		s.sourceForm(admin, "/v1", supplierKey).Press("save").Is(http.StatusOK)
		s.shows("/posts/picks", "€12.50")
	})
}

func TestPollChangesSuitsASourceFromTheAdmin(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, _ *rig.Log) {
		s.sourceForm(admin, "/v1", supplierKey).Fill("json_changes_url", s.supplier.URL+"/changes?since={since}").Press("save").Is(http.StatusOK)
		s.stop()
		s = s.startServer(settings{"cache.yaml": polling})
		s.awaitPoll()
		s.run("", "config", "check").says("The settings are valid")
		refused := settingsForm(s.signIn("admin@shop.example"), "/source", "offers", "none").Press("save")
		rig.Equal(t, "the reason is given", strings.Contains(problemAt(refused, "offers"), "oll_changes needs a source with a feed"), true)
	})
}

func TestAKeyDoesNotTravelThroughALapsedSignIn(t *testing.T) {
	eachKeyedShop(t, func(t *testing.T, s *shop, admin *rig.Client, _ *rig.Log) {
		form := s.sourceForm(admin, "/v1", supplierKey)
		admin.Post("/admin/logout", nil)
		signIn := form.Press("save").Is(http.StatusUnauthorized, "!s3cret")
		back := signIn.Form("main form").Fill("email", "admin@shop.example", "password", password).Press("")
		rig.Equal(t, "the key", problemAt(back, "secret_json_headers"), "What you typed here could not be kept; enter it again.")
		back.Is(http.StatusUnprocessableEntity, "/v1?isbn={isbn}")
	})
}

func TestASavedKeyDoesNotFollowAVariableToANewAddress(t *testing.T) {
	eachKeyedShop(t, func(_ *testing.T, s *shop, _ *rig.Client, _ *rig.Log) {
		s.stop()
		s = s.startServer(settings{"supplier.yaml": "offers: json\njson: { url: \"${BASE}?isbn={isbn}\" }\n", "BASE": s.supplier.URL + "/v1"})
		saveSettings(s.signIn("admin@shop.example"), "/source", "secret_json_headers", supplierKey).Is(http.StatusOK, "${BASE}")
		s.settings["BASE"] = s.supplier.URL + "/v2"
		s.run("", "config", "check").fails("address has changed")
	})
}

func TestAWebShopsOwnWebhookSecretDoesNotKeepTheShopFromStarting(t *testing.T) {
	eachKeyedShop(t, func(_ *testing.T, s *shop, _ *rig.Client, _ *rig.Log) {
		s.stop()
		s = s.startServer(settings{
			"supplier.yaml": "offers: woocommerce\nwoocommerce: { key: a, secret: b, url: " + s.supplier.URL + " }\n", "WEBHOOK_SECRET": "the web shop's own",
		})
		saveSettings(s.signIn("admin@shop.example"), "/source", "secret_woocommerce_key", supplierKey)
		admin := s.startServer(settings{"APP_KEY": "another key, of a good length"}).signIn("admin@shop.example")
		admin.Get("/admin").Is(http.StatusOK, "another APP_KEY")
		saveSettings(admin, "/source", "offers", "none")
	})
}

func TestAnEditOfAFileThatConflictsWithWhatIsSavedIsRejected(t *testing.T) {
	eachShop(t, nil, func(t *testing.T, s *shop) {
		s = s.withLists("", "")
		saveSettings(s.admin(), "/source", "whole_stock", "true")
		s.write("supplier.yaml", strings.ReplaceAll(s.settings["supplier.yaml"], "list_url", "# list_url"))
		s.clock.Eventually(t, "the edit is rejected", func() bool { return s.log.Has("with what is saved in the admin, whole_stock needs") })
		s.shows("/healthz", `"database":"ok","supplier":"ok"`)
	})
}

func TestAnAddressNeedsNoScheme(t *testing.T) {
	t.Parallel()
	s := openShop(t, rig.SQLite(t), nil)
	admin := s.admin()
	saveSettings(admin, "", "buy_url", " www.buy.example/book/{isbn}")
	rig.Equal(t, "the link to buy", s.savedSettings()["site.buy_url"], "https://www.buy.example/book/{isbn}")
	refused := settingsForm(admin, "/source", "json_url", "127.0.0.1:1/books/{isbn}").Press("save")
	rig.Equal(t, "it is guarded like any other", strings.Contains(problemAt(refused, "json_url"), "private network"), true)
}
