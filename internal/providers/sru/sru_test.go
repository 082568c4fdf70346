package sru_test

import (
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"shelftalker/app/book"
	"shelftalker/internal/providers/fake"
	"shelftalker/tests/rig"
)

func summary(d book.Details) string {
	return fmt.Sprintf("%s|%s|%s|%d", d.Title, d.Byline(), d.Publisher, d.Year)
}

func lookUp(t *testing.T, p fake.Provider, body string, isbn book.ISBN) string {
	t.Helper()
	switch got, found := fake.FetchOne(t, p.Source(t, fake.Reply(http.StatusOK, body)), isbn); {
	case got.Err != nil:
		return got.Err.Error()
	case !found:
		return "not found"
	default:
		rig.Equal(t, "the offer", got.Book.Offer, book.Offer{})
		rig.Equal(t, "credited", got.Book.BnF != nil, p.Name == "bnf")
		return summary(got.Book.Details)
	}
}

func TestBnFRecords(t *testing.T) {
	for record, want := range map[string]string{
		"010|a0-14-143958-0 (br.)|d45 F\n200|a\u0098Le \u009cpère Goriot [Texte imprimé] /|eroman\n700|aBalzac|bHonoré de|f1799-1850|4070\n210|c[s.n.]|dimpr. 1999": "Le père Goriot: roman|Honoré de Balzac||1999",
		"073|a9780141439587\n200|aAstérix|h3|iLes Goths\n700|aOrmesson|bJean d'\n701|aColette|4070\n702|aTraduit|bPar|4730":                                         "Astérix. 3. Les Goths|Jean d'Ormesson, Colette||0",
		"010|a9780141439587\n200|aAtlas\n702|aDirige|bQui|4651\n214 3|cImprimeur|d2018\n214 0|c[Gallimard]|dDL 2019":                                                "Atlas|Qui Dirige|Gallimard|2019",
		"010|a9780141439587\n200|aLes Goths\n700|aGoscinny|bRené|4690\n701|aUderzo|bAlbert|4440":                                                                    "Les Goths|René Goscinny||0",
		"010|a9780141439587\n200|aContes\n702|aEdite|bQui|4340":                                                                                                     "Contes|Qui Edite||0",
		"010|a9780141439587\n200|aRapport\n710|aFrance|bSénat|4070":                                                                                                 "Rapport|France||0",
		"010|a9780141439686|z9780141439587\n200|aUn autre livre":                                                                                                    "not found",
		"010|a9780141439587\n700|aSans|bTitre":                                                                                                                      "the book's record has no title",
	} {
		rig.Equal(t, record, lookUp(t, fake.BnF(), string(fake.SRUReply(record)), fake.Emma), want)
	}
}

func TestDNBRecords(t *testing.T) {
	for record, want := range map[string]string{
		"020|9 0-14-143958-0\n100|aGoethe, Johann Wolfgang &#152;von&#156;|4aut\n245|a&#152;Die&#156; Ra\u0308uber :|bein Schauspiel /\n264 4|c© 2001\n264 1|bReclam|c[2020]": "Die Räuber: ein Schauspiel|Johann Wolfgang von Goethe|Reclam|2020",
		"020|a9780141439587\n100|aEins, A|4aut\n700|aZwei, B|4aut\n700|aDrei, C|4trl\n700|aVier, D|4aut|tAnderes Werk\n245|aWerke.|nBand 2|pGedichte":                         "Werke. Band 2. Gedichte|A Eins, B Zwei||0",
		"020|a9780141439587\n700|aHerausgeber, H|4edt\n245|a¬Das¬ Lesebuch\n264 1|b[Verlag nicht ermittelbar]":                                                                "Das Lesebuch|H Herausgeber||0",
		"020|a9780141439686\n776|z9780141439587\n245|aDas E-Book":                                                                                                             "not found",
	} {
		rig.Equal(t, record, lookUp(t, fake.DNB(), string(fake.SRUReply(record)), fake.Emma), want)
	}
}

func TestTheBnFIsCreditedWithTheRecordAndItsDate(t *testing.T) {
	p := fake.BnF()
	got, _ := fake.FetchOne(t, p.Source(t, p.Serve(fake.Books())), fake.Emma)
	rig.Equal(t, "credit", got.Book.BnF.URL+got.Book.BnF.Updated.Format(" 2006-01-02"), "https://catalogue.bnf.fr/ark:/12148/cb1 2019-09-12")
	own := book.Details{Title: "Emma", Authors: []string{"Jane Austen"}}
	rig.Equal(t, "credited for nothing", own.Or(got.Book.Details).BnF, nil)
	rig.Equal(t, "credited for a title", book.Details{}.Or(got.Book.Details).BnF, got.Book.BnF)
}

func TestAFaultIsNotTakenForAnUnknownBook(t *testing.T) {
	whole := string(fake.SRUReply("010|a9780141439587\n020|a9780141439587\n200|aEmma\n245|aEmma"))
	for body, want := range map[string]string{
		`<searchRetrieveResponse><diagnostics><diag:diagnostic xmlns:diag="x"><diag:message>Unsupported index</diag:message></diag:diagnostic></diagnostics></searchRetrieveResponse>`: "Unsupported index",
		`<searchRetrieveResponse><numberOfRecords>3</numberOfRecords></searchRetrieveResponse>`:                                                                                        "found 3 records, and sent only 0",
		whole[:len(whole)/2]:                    "not a complete SRU result",
		"<html><body>Maintenance</body></html>": "not a complete SRU result",
		"":                                      "not a complete SRU result",
		strings.Repeat("<a>", 1_000_000):        "not a complete SRU result",
	} {
		for _, p := range fake.Libraries() {
			if got := lookUp(t, p, body, fake.Emma); !strings.Contains(got, want) {
				t.Errorf("%s: %.60s gave %q, want %q", p.Name, body, got, want)
			}
		}
	}
}

func TestRecordedRecords(t *testing.T) {
	for _, c := range []struct {
		name string
		isbn book.ISBN
		want string
	}{
		{"bnf/bnf_ean_any_9782072862014", "9782072862014", "Les contemplations|Victor Hugo|Gallimard|2019"},
		{"bnf/bnf_ean_any_123", "9782378831233", "L'emploi, l'emploi, l'emploi: l'indispensable révolution|Yvon Gattaz|Jacques-Marie Laffont|2020"},
		{"bnf/bnf_ean_any_123", fake.Emma, "not found"},
		{"dnb/dnb_recordid_1214325203", "9789177425366", "Österlandsfärden|Hermann Hesse|Bakhåll|2020"},
		{"dnb/dnb_recordid_1214325203", fake.Emma, "not found"},
	} {
		body, err := os.ReadFile(rig.Sample(t, "samples", c.name+".xml"))
		rig.Check(t, err)
		p := map[string]fake.Provider{"bnf": fake.BnF(), "dnb": fake.DNB()}[c.name[:3]]
		rig.Equal(t, c.name, lookUp(t, p, string(body), c.isbn), c.want)
	}
}
