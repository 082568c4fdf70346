package bookapi

import (
	"net/http"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/config"
)

func TestALoneBooksTroubleIsNotTheCalls(t *testing.T) {
	wantOwn := func(name string, source Source) {
		if got, err := source.Fetch(t.Context(), []book.ISBN{emma}); err != nil || got[emma].Err == nil {
			t.Errorf("%s gave %+v, %v", name, got, err)
		}
	}
	for _, p := range providers() {
		wantOwn(p.name, p.source(t, func(w http.ResponseWriter, r *http.Request) { writeJSON(w, p.reply(r, shelf()[1:])) }))
	}
	wantOwn("a refused ISBN", oneAtATime().source(t, replying(422, "{}")))
	wantOwn("a record with no ISBN", oneAtATime().source(t, replying(200, `{"isbn": null, "title": "Emma"}`)))
}

func TestABatchRefusedForOneISBNIsSplit(t *testing.T) {
	p, asked := fakeJSON(), []book.ISBN{emma, unknown, persuasion}
	got, err := p.source(t, func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(r.FormValue("isbn"), string(unknown)) {
			w.WriteHeader(http.StatusBadRequest)
		}
		p.serving(shelf())(w, r)
	}).Fetch(t.Context(), asked)
	if wantError(t, got[unknown].Err, "400"); err != nil || got[emma].Book.Price != euros(1250) || got[persuasion].Book.Price != euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = p.source(t, replying(400, "")).Fetch(t.Context(), asked)
	wantError(t, err, "400")
}

func TestAnISBNThatIsASecondBarcode(t *testing.T) {
	shop := func(hasBarcodes bool) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			asked, variant := readGraphQL(r), with(shopifyVariant(shelf()[0]), object{"barcode": "036000291452"})
			if strings.Contains(asked.Query, "barcodes(") {
				if !hasBarcodes || !strings.Contains(r.URL.Path, "/2026-10/") {
					writeJSON(w, object{"errors": []object{{"message": "no such field"}}})
					return
				}
				variant["barcodes"] = object{"nodes": []object{{"value": variant["barcode"]}, {"value": emma}}}
			}
			variants := []object{variant}
			if strings.Contains(asked.Variables.Q, string(persuasion)) {
				variants = append(variants, shopifyVariant(shelf()[1]))
			}
			writeJSON(w, shopifyPage("", variants...))
		}
	}
	asked := []book.ISBN{emma, persuasion, unknown}
	for _, version := range []string{"2026-04", "2026-10"} {
		got, err := fakeShopify().source(t, shop(true), func(s *config.Supplier, _ *Options) { s.Shopify.APIVersion = version }).Fetch(t.Context(), asked)
		if err != nil || len(got) != 2 || got[emma].Book.Price != euros(1250) || got[emma].Book.ISBN != emma {
			t.Errorf("%s gave %+v, %v", version, got, err)
		}
	}
	got, err := fakeShopify().source(t, shop(false)).Fetch(t.Context(), asked)
	if wantError(t, got[emma].Err, "shopify.api_version"); err != nil || got[persuasion].Book.Price != euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAShopifyErrorAboutOneVariantFailsOneBook(t *testing.T) {
	got, err := fakeShopify().source(t, func(w http.ResponseWriter, _ *http.Request) {
		writeJSON(w, with(shopifyPage("", each(shelf(), shopifyVariant)...),
			object{"errors": []object{{"message": "no image", "path": []any{"productVariants", "nodes", 0, "product"}}}}))
	}).Fetch(t.Context(), []book.ISBN{emma, persuasion})
	if wantError(t, got[emma].Err, "no image"); err != nil || got[persuasion].Book.Price != euros(800) {
		t.Errorf("got %+v, %v", got, err)
	}
}
